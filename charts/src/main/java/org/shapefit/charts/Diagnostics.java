package org.shapefit.charts;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.inference.Evaluation;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.internal.Sample;

/** The charts by which a fit is checked against its rows. */
final class Diagnostics {
    /** More quantiles than this would not show in a plot. */
    private static final int MOST_REPEATED = 100_000;

    private final FitView fit;
    private final LocalFit local;
    private final FittedData data;
    private final Frame rows;

    Diagnostics(GlmFit given) {
        fit = Access.get().view(given);
        local = fit.local().orElseThrow();
        data = local.data();
        rows = data.rows();
    }

    /** Draws some values against normal quantiles; of many, an even choice and all in the tails. */
    static Panel againstNormal(double[] values, String label) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        int n = sorted.length;
        int part = Panel.MOST_POINTS / 4;
        int[] shown = IntStream.range(0, n)
                .filter(k -> k < part || k >= n - part || k % (n / part + 1) == 0)
                .toArray();
        return new Panel("normal quantile", label)
                .points(
                        Vectors.of(shown.length, k -> Normal.quantile((shown[k] + 0.5) / n)),
                        Vectors.select(sorted, shown));
    }

    Figure quantiles() {
        double[] own = fit.model().law().isLoss()
                ? Vectors.minus(data.responses(), fit.model().predict(rows))
                : local.devianceResiduals();
        double[] residuals = repeated(own, data.counts());
        double spread = Vectors.norm(residuals) / Math.sqrt(residuals.length);
        double reach = -Normal.quantile(0.5 / residuals.length);
        double[] diagonal = {-reach, reach};
        return againstNormal(Vectors.scaled(spread > 0 ? 1 / spread : 1, residuals), "standardised residual")
                .line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED)
                .figure("Normal QQ plot");
    }

    /** Returns each value as often as its count, or if those are very many, evenly spaced quantiles of them. */
    private static double[] repeated(double[] values, double[] counts) {
        double total = Vectors.sum(counts);
        if (total == values.length) {
            return values;
        }
        Sample sorted = Sample.of(values, values, counts);
        double[] quantiles = new double[(int) Math.min(total, Math.max(values.length, MOST_REPEATED))];
        double below = 0;
        for (int k = 0, row = 0; k < quantiles.length; k++) {
            while (below + sorted.weights()[row] < (k + 0.5) * total / quantiles.length) {
                below += sorted.weights()[row++];
            }
            quantiles[k] = sorted.x()[row];
        }
        return quantiles;
    }

    static Figure reliability(Evaluation evaluation) {
        IsotonicModel curve = evaluation
                .reliability()
                .orElseThrow(() -> new IllegalArgumentException("a reliability diagram needs a binomial model"));
        double[] diagonal = {0, 1};
        return new Panel("predicted probability", "observed share, by isotonic regression")
                .line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED)
                .rug(
                        Arrays.stream(evaluation.predictions())
                                .filter(Double::isFinite)
                                .toArray(),
                        0)
                .line("", curve.breakpoints(), curve.values(), Theme.BLUE, Theme.SOLID)
                .figure("Reliability");
    }

    Figure residuals() {
        double[] mean = fit.model().predict(rows);
        boolean plain = fit.model().law().hasAdditiveErrors();
        double[] residuals = plain ? Vectors.minus(data.responses(), mean) : local.devianceResiduals();
        return new Panel(
                        "fitted " + (fit.model().law().isPartial() ? "ratio" : GlmCharts.responseLabel(fit)),
                        plain ? "residual" : "deviance residual")
                .points(mean, residuals)
                .horizontal(0)
                .figure("Residuals");
    }

    Figure calibration() {
        Checks.require(
                !fit.model().law().isPartial(),
                "the " + fit.model().law().name() + " family predicts ratios, which have no calibration chart");
        Times times = data.times();
        if (times != null) {
            return TimeCalibration.of(fit.model().law(), times, fit.best().etas(rows, null), data.totalWeights());
        }
        return calibration(
                fit.model().predict(rows), data.responses(), data.totalWeights(), GlmCharts.responseLabel(fit));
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
