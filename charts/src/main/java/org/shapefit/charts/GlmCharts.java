package org.shapefit.charts;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Link;
import org.shapefit.glm.RandomEffect;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.inference.internal.access.TermBands;

/** The charts of one GLM fit, drawn from the rows that it keeps. */
final class GlmCharts {
    static final int CURVE_POINTS = 400;
    private static final int SURFACE_POINTS = 80;
    static final double LEVEL = 0.95;

    /** On a logit or log scale, a value or a band this far out belongs to a separated level. */
    private static final double FAR = 12;

    /** The share of the partial residuals that the axis may leave out at each end. */
    private static final double WILD = 0.005;

    private final GlmFit given;
    private final GlmModel model;
    private final FitView fit;
    private final Frame rows;

    GlmCharts(GlmFit given) {
        this.given = given;
        model = given.model();
        fit = Access.get().view(given);
        rows = fit.local().orElseThrow().data().rows();
    }

    private String responseLabel() {
        return responseLabel(fit);
    }

    static String responseLabel(FitView fit) {
        LocalFit local = fit.local().orElseThrow();
        return local.responseLabel()
                + (local.hasTrials()
                        ? " (proportion)"
                        : fit.model().law().levels().isEmpty() ? "" : " (number of the level)");
    }

    /** Names a loss, since its curve is not the mean. */
    private String loss() {
        return fit.model().law().isLoss() ? " of " + fit.model().law().name() : "";
    }

    /** Draws the mean if it depends on one column, and otherwise each term. */
    Figure overview(@Nullable GlmCharts other) {
        GlmModel mean = model.population();
        Effect predictor = Access.get().view(mean).linearPredictor();
        List<String> columns = predictor.columns();
        // A ratio has no responses to stand beside.
        if (fit.model().law().isPartial()) {
            return terms(other);
        }
        if (columns.size() == 2 && other == null && isByLevel(predictor)) {
            return LevelCurves.of(predictor, rows, responseLabel())
                    .withData(fit)
                    .draw(mean::predict, bands(() -> Bands.of(mean)), "Fit" + loss());
        }
        if (columns.size() != 1) {
            return terms(other);
        }
        Sweep sweep = Sweep.of(predictor, rows, columns.get(0), CURVE_POINTS).withCorners(predictor);
        Panel panel = new Panel(sweep.axis(), Theme.axis(responseLabel(), List.of()));
        Observations.draw(panel, sweep.positions(), fit);
        Table grid = Access.get().table(sweep.over(rows));
        boolean banded = curve(
                panel,
                sweep,
                mean.predict(grid),
                () -> Bands.of(mean).pointwise(grid, LEVEL),
                other == null ? null : other.model.population().predict(grid));
        return panel.figure((predictor.isRandom() ? "Fit for a typical group" : "Fit")
                + loss()
                + (banded ? " with 95% pointwise limits" : ""));
    }

    private boolean isByLevel(Effect effect) {
        return effect.by().flatMap(column -> effect.levels(column, rows)).isPresent();
    }

    private Optional<Bands> bands(Supplier<Bands> source) {
        return fit.model().uncertainty() == null ? Optional.empty() : Optional.of(source.get());
    }

    /** Draws a curve or a dot for each level, and says whether the model could give it a band. */
    private boolean curve(Panel panel, Sweep sweep, double[] values, Supplier<Band> band, double @Nullable [] other) {
        boolean banded = fit.model().uncertainty() != null;
        if (banded) {
            panel.band(sweep.at(), band.get(), sweep.isFactor());
        }
        if (other != null) {
            panel.line("unconstrained", sweep.at(), other, Theme.ORANGE, Theme.DASHED);
        }
        if (other != null || !sweep.isFactor()) {
            panel.line(other == null ? "" : "constrained", sweep.at(), values, Theme.BLUE, Theme.SOLID);
        }
        if (sweep.isFactor()) {
            panel.dots(sweep.at(), values, Theme.BLUE);
        }
        return banded;
    }

    Figure terms(@Nullable GlmCharts other) {
        return IntStream.range(0, fit.model().terms().size())
                .filter(t -> !fit.model().terms().get(t).columns().isEmpty()
                        && !fit.model().terms().get(t).marksGaps())
                .mapToObj(t -> term(t, other))
                .reduce(Figure::and)
                .orElseGet(() -> new Diagnostics(given).residuals());
    }

    private Figure term(int index, @Nullable GlmCharts other) {
        Effect alone = fit.model().terms().get(index);
        List<String> columns = alone.columns();
        String label = alone.label();
        String effect = fit.model().law().isPartial()
                ? "log " + (fit.model().law().hasMatchedSets() ? "odds" : "hazard") + " ratio"
                : "effect on "
                        + (model.family().link() == Link.IDENTITY
                                ? responseLabel()
                                : model.family().link() + "("
                                        + fit.local().orElseThrow().responseLabel() + ")");
        if (alone.isRandom()) {
            return groups(label);
        }
        if (columns.size() == 2 && isByLevel(alone)) {
            return LevelCurves.of(alone, rows, effect)
                    .draw(
                            grid -> alone.values(Access.get().frame(grid)),
                            bands(() -> TermBands.of(model, index)),
                            label + ", without the levels' intercepts");
        }
        Optional<String> number = alone.by().filter(unused -> columns.size() == 2);
        if (columns.size() > 1 && number.isEmpty()) {
            Sweep x = Sweep.of(alone, rows, columns.get(0), SURFACE_POINTS);
            Sweep y = Sweep.of(alone, rows, columns.get(1), SURFACE_POINTS);
            double[] values = alone.values(x.across(y, rows));
            Panel panel = new Panel(x.axis(), y.axis()).heat(x.cells(), y.cells(), values, effect);
            if (!x.isFactor() && !y.isFactor()) {
                double[][] lines = Contours.of(x.at(), y.at(), values);
                panel.line("", lines[0], lines[1], Color.WHITE, Theme.THIN).places(x.positions(), y.positions());
            }
            return panel.figure(label + loss() + (columns.size() > 2 ? ", others as in the first row" : ""));
        }
        Sweep sweep = Sweep.of(alone, rows, columns.get(0), CURVE_POINTS).withCorners(alone);
        Frame grid = number.map(column ->
                        sweep.over(rows).with(column, new Column.Numbers(Vectors.filled(sweep.at().length, 1))))
                .orElseGet(() -> sweep.over(rows));
        Panel panel = new Panel(
                sweep.axis(),
                Theme.axis(
                        effect
                                + number.map(column -> " of one unit of " + column)
                                        .orElse(""),
                        List.of()));
        double[] rival = other == null
                ? null
                : other.fit.model().terms().stream()
                        .filter(term -> term.columns().equals(columns))
                        .map(term -> term.values(grid))
                        .findFirst()
                        .orElse(null);
        double[] partial = number.isPresent() ? new double[0] : partialResiduals(alone);
        if (partial.length > 0) {
            panel.points(sweep.placed(sweep.positions()), sweep.placed(partial));
        }
        double[] values = alone.values(grid);
        Optional<Band> band = bands(() -> TermBands.of(model, index))
                .map(own -> own.pointwise(Access.get().table(grid), LEVEL));
        boolean banded = curve(panel, sweep, values, band::orElseThrow, rival);
        if (fit.best().isSeparated() || partial.length > 0) {
            panel.showing(worthShowing(values, band, partial));
        }
        if (!sweep.isFactor()) {
            panel.rug(sweep.placed(sweep.positions()));
        }
        return panel.figure(label + loss() + (banded ? ", with 95% limits" : ""));
    }

    /**
     * Returns the term plus each row's working residual. Those of binary rows lie on two curves and show nothing, so
     * there are none.
     */
    private double[] partialResiduals(Effect term) {
        Distribution law = fit.model().law();
        double[] y = fit.local().orElseThrow().data().responses();
        if (law.countsCases() || Arrays.stream(y).allMatch(value -> value == 0 || value == 1)) {
            return new double[0];
        }
        double[] own = term.values(rows);
        if (law.link() == Link.IDENTITY) {
            return Vectors.step(own, 1, Vectors.minus(y, fit.model().predict(rows)));
        }
        WorkingRows working = fit.local().orElseThrow().workingRows();
        return Vectors.of(
                own.length, i -> own[i] + (working.weights()[i] > 0 ? working.scores()[i] / working.weights()[i] : 0));
    }

    /**
     * Returns what the axis must hold: the curve and its limits but where they are separated, and all but the wildest
     * residuals.
     */
    private double[] worthShowing(double[] values, Optional<Band> band, double[] partial) {
        double[] lower = band.map(Band::lower).orElse(values);
        double[] upper = band.map(Band::upper).orElse(values);
        double middle = Tails.quantile(values, 0.5);
        boolean separated = fit.best().isSeparated();
        DoubleStream curve = IntStream.range(0, values.length)
                .filter(k -> !separated || (upper[k] - lower[k] < FAR && Math.abs(values[k] - middle) < FAR))
                .mapToObj(k -> DoubleStream.of(lower[k], values[k], upper[k]))
                .flatMapToDouble(own -> own);
        return DoubleStream.concat(
                        curve,
                        partial.length == 0 || separated
                                ? DoubleStream.empty()
                                : DoubleStream.of(Tails.quantile(partial, WILD), Tails.quantile(partial, 1 - WILD)))
                .filter(Double::isFinite)
                .toArray();
    }

    /** Draws a random term's predicted effects against normal quantiles. */
    private Figure groups(String label) {
        return model.randomEffects().values().stream()
                .filter(effect -> effect.label().equals(label))
                .map(GlmCharts::groups)
                .reduce(Figure::and)
                .orElseThrow();
    }

    private static Figure groups(RandomEffect random) {
        return Diagnostics.againstNormal(
                        random.effects().values().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray(),
                        "predicted effect")
                .horizontal(0)
                .figure(random.toString());
    }
}
