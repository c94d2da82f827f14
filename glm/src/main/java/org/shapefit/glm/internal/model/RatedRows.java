package org.shapefit.glm.internal.model;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.scoring.Averages;
import org.shapefit.glm.internal.scoring.Unbounded;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * A fit's rows as a rating table weighs them.
 *
 * @param frame with its gaps filled and marked
 * @param exposure each row's weight times any trials and counts, and times the exposure that an offset stands for
 * @param finite the same, but 0 in a row that is not among the {@link FiniteRows}
 */
public record RatedRows(Fit fit, Frame frame, double[] exposure, double[] finite) {
    /**
     * The option by which a model's provenance says that it is a scorecard's, and its value for the model of points.
     */
    private static final String OPTION = "scorecard";

    private static final String POINTS = "points";

    /** Says whether a model predicts a scorecard's points, and not its response. */
    static boolean predictsPoints(FittedModel model) {
        FitRecord record = model.provenance();
        return record != null && POINTS.equals(record.options().get(OPTION));
    }

    /** Weighs the rows of a fit in memory. */
    public static RatedRows of(Fit fit) {
        Frame frame = fit.estimate().likelihood().rows().inMemory("scorecards");
        FittedModel model = fit.model();
        double[] scale = Exposure.isOffset(model.law())
                ? Vectors.map(model.predictor().offset(frame), Math::exp)
                : Vectors.filled(frame.size(), 1);
        double[] finite = new double[frame.size()];
        Pass.OfBlock<double[]> weights = fit.separation.finite().weights(fit.estimate());
        Parallel.ranges(
                finite.length,
                Rows.BLOCK,
                (from, to) -> System.arraycopy(weights.apply(frame.block(from, to)), 0, finite, from, to - from));
        return new RatedRows(
                fit,
                frame,
                Vectors.product(scale, fit.spec.outcome().read(frame).weights()),
                Vectors.product(scale, finite));
    }

    /** Returns a model's η in each row. */
    public double[] etas(FittedModel model) {
        return model.predictor().evaluate(frame, model.beta());
    }

    /** Returns the mean of some values over the finite rows' exposure. */
    public double mean(double[] values) {
        return Vectors.dot(finite, values) / Vectors.sum(finite);
    }

    /** Returns the sum of the rows' deviances at some η. */
    public double deviance(double[] eta) {
        Law law = fit.model().law();
        Observations observed = fit.spec.outcome().read(frame);
        return law.comparisons(frame, observed)
                .map(sets -> 2 * Vectors.sum(sets.at(eta).losses()))
                .orElseGet(() -> Vectors.dot(
                        observed.weights(), Vectors.of(eta.length, i -> law.deviance(observed, i, law.clip(eta[i])))));
    }

    /** Returns a model with other terms and coefficients, centred on these rows. It has no bands of uncertainty. */
    public FittedModel model(
            String formula,
            Law law,
            Predictor predictor,
            double[] beta,
            Unbounded unbounded,
            Map<String, Double> named) {
        Rows rows = fit.estimate().likelihood().rows();
        Pass.OfBlock<double[]> weights = fit.separation.finite().weights(fit.estimate());
        double[] means = predictor.means(rows, weights).orElseThrow();
        // Only the model of points has a law of its own.
        boolean points = !law.equals(fit.model().law());
        return new FittedModel(
                formula,
                law,
                predictor,
                beta,
                means,
                unbounded,
                Averages.areNeeded(predictor, means)
                        ? AveragesPass.of(predictor, beta, means, means, rows, weights)
                        : null,
                Collections.unmodifiableMap(named),
                points ? Double.NaN : fit.dispersion(),
                Lazy.of(null),
                Unseen.ERROR,
                Lazy.of(Objects.requireNonNull(fit.model().provenance()).with(OPTION, points ? POINTS : "bands")));
    }
}
