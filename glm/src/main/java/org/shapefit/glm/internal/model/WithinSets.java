package org.shapefit.glm.internal.model;

import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.response.Comparisons;
import org.shapefit.glm.internal.spi.WorkingRows;

/** Rows that are compared within sets, as generalised least squares sees them. */
final class WithinSets {
    /** The working residuals are found to this share of the scores, which no test can tell from exact. */
    private static final double ACCURACY = 1e-8;

    /** The weights are so near the information that a few dozen iterations do. */
    private static final int MOST_ITERATIONS = 500;

    private WithinSets() {}

    /** Returns the product with the information in η. */
    static UnaryOperator<double[]> precision(Comparisons.Shares shares, double[] weights) {
        return values -> Vectors.minus(Vectors.product(weights, values), shares.absorbed(values));
    }

    /**
     * Returns the rows with the working residuals whose product with that information is the scores, by conjugate
     * gradients.
     */
    static WorkingRows of(Comparisons.Shares shares, WorkingRows rows) {
        double[] weights = rows.weights();
        UnaryOperator<double[]> precision = precision(shares, weights);
        double floor = Vectors.EPSILON * Vectors.largest(weights);
        double[] scales = Vectors.map(weights, weight -> weight > floor ? 1 / weight : 0);
        double[] residuals = new double[weights.length];
        double[] left = rows.scores().clone();
        double[] direction = Vectors.product(scales, left);
        double energy = Vectors.dot(direction, left);
        double enough = ACCURACY * ACCURACY * Math.max(energy, Vectors.sum(weights));
        for (int count = 0; count < MOST_ITERATIONS && energy > enough; count++) {
            double[] image = precision.apply(direction);
            double length = energy / Vectors.dot(direction, image);
            Vectors.addScaled(residuals, length, direction);
            Vectors.addScaled(left, -length, image);
            double[] scaled = Vectors.product(scales, left);
            double next = Vectors.dot(scaled, left);
            direction = Vectors.step(scaled, next / energy, direction);
            energy = next;
        }
        return new WorkingRows(rows.design(), weights, Vectors.product(weights, residuals), rows.counts());
    }
}
