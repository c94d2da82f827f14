package org.shapefit.charts;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.FittedModel;
import org.shapefit.glm.internal.fit.Response;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;

/** The charts of one GLM fit, drawn from the rows that it keeps. */
final class GlmCharts {
    private static final int CURVE_POINTS = 400;
    private static final int SURFACE_POINTS = 80;
    private static final double LEVEL = 0.95;

    private final GlmModel model;
    private final Fit fit;
    private final Frame rows;
    private final Predictor predictor;
    private final Response response;

    GlmCharts(GlmFit given) {
        model = given.model();
        fit = Access.get().fit(given);
        rows = ((LocalRows) fit.problem().rows()).frame();
        predictor = fit.model().predictor();
        response = fit.problem().response();
    }

    private String responseLabel() {
        Expression trials = response.trials();
        return trials == null
                ? response.variable().label()
                : response.variable().label() + " (proportion)";
    }

    /** Draws the mean if it depends on one column, and otherwise each term. */
    Figure overview(@Nullable GlmCharts other) {
        List<String> columns = predictor.columns();
        if (columns.size() != 1) {
            return terms(other);
        }
        Sweep sweep = Sweep.of(predictor, rows, columns.get(0), CURVE_POINTS);
        Panel panel = new Panel(sweep.axis(), Theme.axis(responseLabel(), List.of()));
        Observations.draw(panel, positions(sweep), response.values(rows), response.prior(rows));
        Table grid = Access.get().table(sweep.over(rows));
        boolean banded = curve(
                panel,
                sweep,
                model.predict(grid),
                () -> Bands.of(model).pointwise(grid, LEVEL),
                other == null ? null : other.model.predict(grid));
        return panel.figure(banded ? "Fit with 95% pointwise limits" : "Fit");
    }

    private double[] positions(Sweep sweep) {
        if (!sweep.isFactor()) {
            return rows.numbers(sweep.name());
        }
        return predictor.bases().stream()
                .flatMap(basis -> basis.factors().stream())
                .findFirst()
                .map(factor -> {
                    int[] codes = factor.find(rows);
                    int[] place = factor.labels().stream()
                            .mapToInt(sweep.levels()::indexOf)
                            .toArray();
                    return Vectors.of(codes.length, row -> place[codes[row]]);
                })
                .orElseGet(() -> rows.numbers(sweep.name()));
    }

    /** Draws a curve or a dot for each level, and says whether the model could give it a band. */
    private static boolean curve(
            Panel panel, Sweep sweep, double[] values, Supplier<Band> band, double @Nullable [] other) {
        boolean banded = true;
        try {
            panel.band(sweep.at(), band.get(), sweep.isFactor());
        } catch (IllegalArgumentException none) {
            banded = false;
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
        return IntStream.range(0, predictor.bases().size())
                .filter(t -> !fit.model().alone(t).columns().isEmpty())
                .mapToObj(t -> term(t, other))
                .reduce(Figure::and)
                .orElseGet(this::residuals);
    }

    private Figure term(int index, @Nullable GlmCharts other) {
        Predictor alone = fit.model().alone(index);
        List<String> columns = alone.columns();
        String label = alone.labels().get(0);
        String effect = "effect on "
                + (model.family().link() == Link.IDENTITY
                        ? responseLabel()
                        : model.family().link() + "(" + response.variable().label() + ")");
        if (columns.size() > 1) {
            Sweep x = Sweep.of(alone, rows, columns.get(0), SURFACE_POINTS);
            Sweep y = Sweep.of(alone, rows, columns.get(1), SURFACE_POINTS);
            return new Panel(x.axis(), y.axis())
                    .heat(x.cells(), y.cells(), values(index, x.across(y, rows)), effect)
                    .figure(label + (columns.size() > 2 ? ", others as in the first row" : ""));
        }
        Sweep sweep = Sweep.of(alone, rows, columns.get(0), CURVE_POINTS);
        Frame grid = sweep.over(rows);
        Panel panel = new Panel(sweep.axis(), Theme.axis(effect, List.of()));
        double[] rival = other == null
                ? null
                : IntStream.range(0, other.predictor.bases().size())
                        .filter(t -> other.fit.model().alone(t).columns().equals(columns))
                        .mapToObj(t -> other.values(t, grid))
                        .findFirst()
                        .orElse(null);
        boolean banded = curve(
                panel,
                sweep,
                values(index, grid),
                () -> Bands.of(model).forTerm(label).pointwise(Access.get().table(grid), LEVEL),
                rival);
        return panel.figure(label + (banded ? ", with 95% limits" : ""));
    }

    private double[] values(int term, Frame grid) {
        FittedModel inner = fit.model();
        double centre = inner.centre(term);
        return Arrays.stream(inner.alone(term).evaluate(grid, inner.part(term, inner.beta())))
                .map(value -> value - centre)
                .toArray();
    }

    Figure residuals() {
        double[] mean = fit.model().predict(rows);
        double[] y = response.values(rows);
        double[] prior = response.prior(rows);
        Likelihood family = fit.estimate().family();
        boolean plain = family.law() == Law.GAUSSIAN;
        double[] residuals = Vectors.of(
                y.length,
                i -> plain
                        ? y[i] - mean[i]
                        : Math.signum(y[i] - mean[i])
                                * Math.sqrt(Math.max(0, prior[i] * family.deviance(y[i], mean[i]))));
        return new Panel("fitted " + responseLabel(), plain ? "residual" : "deviance residual")
                .points(mean, residuals)
                .horizontal(0)
                .figure("Residuals");
    }

    Figure calibration() {
        return calibration(fit.model().predict(rows), response.values(rows), response.prior(rows), responseLabel());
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
