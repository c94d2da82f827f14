package org.shapefit.charts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.CentileFit;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.Bands;
import org.shapefit.inference.BootstrapResult;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.Gains;
import org.shapefit.inference.PopulationShift;
import org.shapefit.inference.Profile;
import org.shapefit.inference.RatioTable;
import org.shapefit.isotonic.CalibrationFit;
import org.shapefit.isotonic.ComponentwiseModel;
import org.shapefit.isotonic.IsotonicModel;
import org.shapefit.isotonic.JointlyConvexModel;

/**
 * Draws fits and their uncertainty. Above 5,000 rows, points become a density. Each method throws
 * {@link IllegalArgumentException} for a name that it cannot find, or arrays that do not match.
 *
 * <pre>{@code
 * Charts.fit(fit).and(Charts.residuals(fit)).write(Path.of("fit.png"));
 * }</pre>
 */
public final class Charts {
    private Charts() {}

    /**
     * Draws the data with the fitted mean and its 95% band if the model reads one column, and otherwise its
     * {@link #terms}. A model that {@link Bands} refuses is drawn without one, and its title names none.
     */
    public static Figure fit(GlmFit fit) {
        return new GlmCharts(fit).overview(null);
    }

    /**
     * Draws the data with the curves of some centiles: in one panel if they read one column, and in one for each level
     * if the other of two is a factor. Otherwise each column has a panel without the data, in which the others are at
     * their medians or commonest labels.
     */
    public static Figure fit(CentileFit fit) {
        return new CentileCharts(fit).draw();
    }

    /** Draws two columns of a table with an unsmoothed curve, as it predicts. */
    public static Figure fit(IsotonicModel model, Table table, String x, String y) {
        return IsotonicCharts.curve(model, table, x, y);
    }

    /** Draws a heat map of an unsmoothed function over its first two predictors, which are columns of the table. */
    public static Figure fit(ComponentwiseModel model, Table table, List<String> x, String y) {
        return IsotonicCharts.surface(model::predict, table, x, y, false);
    }

    /** Draws a jointly convex or concave function with its contours and the rows, or in one predictor as a curve. */
    public static Figure fit(JointlyConvexModel model, Table table, List<String> x, String y) {
        return x.size() == 1
                ? IsotonicCharts.curve(model, table, x.get(0), y)
                : IsotonicCharts.surface(model::predict, table, x, y, true);
    }

    /**
     * Draws each term on the scale of the link: a curve or levels with 95% limits, a rug and partial residuals, or for
     * two columns a heat map with contours and the rows.
     */
    public static Figure terms(GlmFit fit) {
        return new GlmCharts(fit).terms(null);
    }

    /** Draws what {@link #fit(GlmFit)} does, with another fit of the same columns dashed beside it. */
    public static Figure comparison(GlmFit constrained, GlmFit unconstrained) {
        return new GlmCharts(constrained).overview(new GlmCharts(unconstrained));
    }

    /**
     * Draws ratios on a log axis, with their band: a curve or a dot for each level, in a colour for each of several
     * curves.
     */
    public static Figure ratios(RatioTable ratios) {
        return RatioCharts.of(ratios);
    }

    /** Draws residuals against fitted values; deviance residuals, unless the family is Gaussian. */
    public static Figure residuals(GlmFit fit) {
        return new Diagnostics(fit).residuals();
    }

    /** Draws the standardised deviance residuals against normal quantiles. */
    public static Figure quantiles(GlmFit fit) {
        return new Diagnostics(fit).quantiles();
    }

    /** Draws a binomial model's reliability curve against the diagonal, with a rug of its predictions. */
    public static Figure reliability(Evaluation evaluation) {
        return Diagnostics.reliability(evaluation);
    }

    /**
     * Draws a calibration's probability against the score, with a rug of the scores and any Venn–Abers interval. If the
     * scores are probabilities, that is their reliability diagram, and has the diagonal.
     */
    public static Figure reliability(CalibrationFit fit) {
        return IsotonicCharts.reliability(fit);
    }

    /** Draws the share of the response captured against the share taken; for a binomial, also the non-events and KS. */
    public static Figure gains(Gains gains) {
        return ValidationCharts.gains(gains);
    }

    /** Draws the lift in each band, and cumulatively. The response must be events, counts or amounts. */
    public static Figure lift(ActualExpected bands) {
        return ValidationCharts.lift(bands);
    }

    /** Draws the actual and the expected rate in each band; of more than 30, in the largest. */
    public static Figure actualAgainstExpected(ActualExpected bands) {
        return ValidationCharts.actualAgainstExpected(bands);
    }

    /**
     * Draws all that applies to an evaluation of its {@link #reliability(Evaluation) reliability}, {@link #gains},
     * {@link #lift} and {@link #actualAgainstExpected}.
     *
     * @param byPrediction from {@link Evaluation#byPrediction}
     */
    public static Figure validation(Evaluation evaluation, ActualExpected byPrediction) {
        List<Figure> figures = new ArrayList<>();
        if (evaluation.brierScore().isPresent()) {
            figures.add(reliability(evaluation));
        }
        evaluation.gains().ifPresent(gains -> figures.add(gains(gains).and(lift(byPrediction))));
        figures.add(actualAgainstExpected(byPrediction));
        return figures.stream().reduce(Figure::and).orElseThrow();
    }

    /** Draws each band's share of the two tables; of more than 30, the largest. */
    public static Figure stability(PopulationShift shift) {
        return ValidationCharts.stability(shift);
    }

    /** Draws the mean response against the mean prediction, in groups of like predictions. */
    public static Figure calibration(GlmFit fit) {
        return new Diagnostics(fit).calibration();
    }

    /** Draws the calibration of any finite predictions, such as those for rows held out. */
    public static Figure calibration(double[] predicted, double[] observed) {
        return Diagnostics.calibration(
                Checks.finite("predicted", predicted),
                Checks.vector("observed", observed, predicted.length),
                Vectors.filled(predicted.length, 1),
                "mean");
    }

    /** Draws a profile likelihood with its cut-off and interval. It costs about 60 fits. */
    public static Figure profile(Profile profile, double level) {
        return InferenceCharts.profile(profile, level);
    }

    /** Draws a histogram of one statistic's replicates, with its percentile interval. */
    public static Figure bootstrap(BootstrapResult result, String name, double level) {
        return InferenceCharts.bootstrap(result, name, level);
    }

    /** Draws how fast named runs, each a {@link Maximum#trace}, near the best value that any reached. */
    public static Figure convergence(Map<String, double[]> traces) {
        return InferenceCharts.convergence(traces);
    }

    /**
     * Draws the survival curve of each of a few rows, by a Cox, Weibull or lognormal model.
     *
     * @param label the column that names each curve
     * @throws IllegalArgumentException for another family, or more rows than there are colours
     */
    public static Figure survival(GlmModel model, Table table, String label) {
        Frame rows = Access.get().frame(table);
        return SurvivalCharts.of(
                Access.get().view(model),
                rows,
                Lists.of(rows.size(), row -> String.valueOf(rows.column(label).label(row))));
    }

    /** Draws those of the fitted rows at the 10th, 50th and 90th centiles of the prediction. */
    public static Figure survival(GlmFit fit) {
        return SurvivalCharts.of(Access.get().view(fit));
    }
}
