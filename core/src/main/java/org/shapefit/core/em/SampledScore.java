package org.shapefit.core.em;

import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What draws of the missing data show of the observed data's likelihood at one point (Louis, 1982).
 *
 * @param score the mean of the complete-data scores, which estimates the observed score
 * @param missing their covariance: the missing information
 * @param complete the mean complete-data information
 */
record SampledScore(double[] score, double[][] missing, double[][] complete, int draws) {
    /** Takes the mean complete-data log-likelihood, and the function that gives each draw's. */
    static SampledScore of(Objective mean, double[] theta, UnaryOperator<double[]> values) {
        double[][] scores = Matrices.transpose(Derivatives.jacobian(mean, Driver.checked(mean, theta), values));
        Scatter scatter = Scatter.of(scores, Vectors.filled(scores.length, 1));
        return new SampledScore(
                scatter.mean(), scatter.covariance(), Derivatives.information(mean, theta), scores.length);
    }

    double[][] observed() {
        return Matrices.step(complete, -1, missing);
    }

    /** Returns the length of a Newton step, in the metric of an information with this inverse. */
    double distance(double[][] inverse) {
        return Math.sqrt(Math.max(0, SparseRow.of(score).square(inverse)));
    }

    /** Returns the root mean square of what the draws alone add to that length. */
    double noise(double[][] inverse) {
        return Math.sqrt(Math.max(0, Matrices.traceOfProduct(inverse, missing)) / draws);
    }

    /** Returns the noise of that step in each parameter. */
    double[] errors(double[][] inverse) {
        return Uncertainty.roots(Matrices.scaled(1.0 / draws, Matrices.sandwich(inverse, missing)));
    }
}
