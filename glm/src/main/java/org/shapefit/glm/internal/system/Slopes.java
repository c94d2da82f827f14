package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.NullModel;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The coefficients that a ridge or lasso penalises: those of terms that are one number, or one product of numbers.
 *
 * @param columns their basis columns
 * @param deviations the standard deviation of each of those columns, under the prior weights
 */
public record Slopes(int[] terms, int[] columns, double[] deviations) {
    /** Those of a model that has neither penalty. */
    static final Slopes NONE = new Slopes(new int[0], new int[0], new double[0]);

    /** Finds them. The opening pass has the columns' squares, but their means only if there is an intercept. */
    static Slopes of(Design design, Likelihood likelihood) {
        Predictor predictor = design.predictor();
        WorkingModel opening = likelihood.opening();
        Outcome outcome = likelihood.responses().outcome();
        double[] means = predictor
                .means(likelihood.rows(), block -> outcome.read(block).weights())
                .orElseThrow();
        IntToDoubleFunction deviation = t -> {
            int column = predictor.first(t);
            return Math.sqrt(opening.diagonal()[column] / opening.weight() - means[column] * means[column]);
        };
        int[] terms = Vectors.which(
                design.terms().size(), t -> design.terms().get(t).isSlope() && deviation.applyAsDouble(t) > 0);
        return new Slopes(
                terms,
                Arrays.stream(terms).map(predictor::first).toArray(),
                Arrays.stream(terms).mapToDouble(deviation).toArray());
    }

    /** Returns the penalties that add λ times the total prior weight times each standardised slope's square. */
    List<Penalty> ridge(double lambda, NullModel base) {
        // A penalty's strength is λ times the total working weight, which has the null model's information in it.
        return Lists.of(terms.length, k -> {
            SparseRow root = SparseRow.unit(columns[k]).times(deviations[k] / Math.sqrt(base.information()));
            return new Penalty(terms[k], 0, columns[k], columns[k] + 1, new SparseRow[] {root}, 1, lambda);
        });
    }
}
