package org.shapefit.charts;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Link;
import org.shapefit.glm.RandomEffect;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.inference.internal.access.TermBands;

/** The charts of one GLM fit, drawn from the rows that it keeps. */
final class GlmCharts {
    static final int CURVE_POINTS = 400;
    private static final int SURFACE_POINTS = 80;
    static final double LEVEL = 0.95;

    private final GlmModel model;
    private final FitView fit;
    private final Frame rows;

    GlmCharts(GlmFit given) {
        model = given.model();
        fit = Access.get().view(given);
        rows = fit.rows();
    }

    private String responseLabel() {
        return fit.responseLabel()
                + (fit.hasTrials() ? " (proportion)" : model.levels().isEmpty() ? "" : " (number of the level)");
    }

    /** Draws the mean if it depends on one column, and otherwise each term. */
    Figure overview(@Nullable GlmCharts other) {
        GlmModel mean = model.population();
        Effect predictor = Access.get().view(mean).linearPredictor();
        List<String> columns = predictor.columns();
        if (columns.size() == 2 && other == null && isByLevel(predictor)) {
            return LevelCurves.of(predictor, rows, responseLabel())
                    .withData(fit)
                    .draw(mean::predict, bands(() -> Bands.of(mean)), "Fit");
        }
        if (columns.size() != 1) {
            return terms(other);
        }
        Sweep sweep = Sweep.of(predictor, rows, columns.get(0), CURVE_POINTS);
        Panel panel = new Panel(sweep.axis(), Theme.axis(responseLabel(), List.of()));
        Observations.draw(panel, sweep.positions(), fit);
        Table grid = Access.get().table(sweep.over(rows));
        boolean banded = curve(
                panel,
                sweep,
                mean.predict(grid),
                () -> Bands.of(mean).pointwise(grid, LEVEL),
                other == null ? null : other.model.population().predict(grid));
        return panel.figure(
                (predictor.isRandom() ? "Population fit" : "Fit") + (banded ? " with 95% pointwise limits" : ""));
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
                .filter(t -> !fit.model().terms().get(t).columns().isEmpty())
                .mapToObj(t -> term(t, other))
                .reduce(Figure::and)
                .orElseGet(this::residuals);
    }

    private Figure term(int index, @Nullable GlmCharts other) {
        Effect alone = fit.model().terms().get(index);
        List<String> columns = alone.columns();
        String label = alone.label();
        String effect = "effect on "
                + (model.family().link() == Link.IDENTITY
                        ? responseLabel()
                        : model.family().link() + "(" + fit.responseLabel() + ")");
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
            return new Panel(x.axis(), y.axis())
                    .heat(x.cells(), y.cells(), alone.values(x.across(y, rows)), effect)
                    .figure(label + (columns.size() > 2 ? ", others as in the first row" : ""));
        }
        Sweep sweep = Sweep.of(alone, rows, columns.get(0), CURVE_POINTS);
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
        boolean banded = curve(
                panel,
                sweep,
                alone.values(grid),
                () -> TermBands.of(model, index).pointwise(Access.get().table(grid), LEVEL),
                rival);
        return panel.figure(label + (banded ? ", with 95% limits" : ""));
    }

    /** Draws a random term's predicted effects against normal quantiles. */
    private Figure groups(String label) {
        RandomEffect random = model.randomEffects().values().stream()
                .filter(effect -> effect.label().equals(label))
                .findFirst()
                .orElseThrow();
        double[] effects = random.effects().values().stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        return new Panel("normal quantile", "predicted effect")
                .points(Vectors.of(effects.length, k -> Normal.quantile((k + 0.5) / effects.length)), effects)
                .horizontal(0)
                .figure(random.toString());
    }

    Figure residuals() {
        double[] mean = fit.model().predict(rows);
        boolean plain = fit.model().law().hasAdditiveErrors();
        double[] residuals = plain ? Vectors.minus(fit.responses(), mean) : fit.devianceResiduals(rows);
        return new Panel("fitted " + responseLabel(), plain ? "residual" : "deviance residual")
                .points(mean, residuals)
                .horizontal(0)
                .figure("Residuals");
    }

    /**
     * If the model is right, each row's chance of an event by its own time is uniform, as Kaplan and Meier's estimate
     * then shows.
     */
    private Figure calibrationOfTimes() {
        double[] y = fit.responses();
        double[] weights = fit.weights();
        double[] eta = fit.best().etas(rows, null);
        double[] chances = Vectors.of(
                y.length,
                i -> 1 - fit.model().law().survival(Math.abs(y[i])).value().applyAsDouble(eta[i]));
        int[] order = IntStream.range(0, y.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> chances[i]).thenComparing(i -> y[i] < 0))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] observed = new double[y.length];
        double atRisk = Vectors.sum(weights);
        double lasting = 1;
        for (int k = 0; k < order.length; k++) {
            lasting *= y[order[k]] > 0 ? Math.max(0, 1 - weights[order[k]] / atRisk) : 1;
            atRisk -= weights[order[k]];
            observed[k] = 1 - lasting;
        }
        double[] diagonal = {0, 1};
        return new Panel("predicted chance of an event", "observed (Kaplan-Meier)")
                .line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED)
                .line("", Vectors.select(chances, order), observed, Theme.BLUE, Theme.SOLID)
                .figure("Calibration");
    }

    Figure calibration() {
        if (fit.model().law().isCensored()) {
            return calibrationOfTimes();
        }
        return calibration(fit.model().predict(rows), fit.responses(), fit.weights(), responseLabel());
    }

    static Figure calibration(double[] predicted, double[] observed, double[] weights, String label) {
        double[][] means = Observations.grouped(predicted, observed, weights);
        Bins range = Bins.of(Vectors.concat(means[0], means[1]), 1);
        double[] diagonal = {range.least(), range.greatest()};
        return new Panel("predicted " + label, "observed " + label)
                .line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED)
                .dots(means[0], means[1], Theme.BLUE)
                .figure("Calibration");
    }
}
