package org.shapefit.core.em;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Tells a normal component that is tight from one that has collapsed onto a few rows, where the likelihood is
 * unbounded.
 *
 * @param whole each column's variance in all the data
 * @param floor the least variance allowed in any direction, or 0
 */
record Collapse(double[] whole, double floor) {
    /**
     * A standard deviation below this share of the values is their rounding. So is this share of a variance, left over
     * from the other columns.
     */
    private static final double ROUNDING = 1e-13;

    /**
     * A few rows can by chance have less than this share of the data's variance, so such a component must hold more.
     */
    private static final double TIGHT = 1e-10;

    /** That is this many rows beyond the d that any covariance in d columns fits exactly. */
    private static final double SUPPORT = 2.5;

    /** An eigenvalue that was raised to the floor is found again to about this share of it. */
    private static final double ON_FLOOR = 1e-9;

    boolean isResolved(double variance, double mean, int column) {
        return variance > ROUNDING * ROUNDING * (mean * mean + whole[column]);
    }

    /** Says whether a component is allowed, given how many rows its covariance rests on. */
    boolean isSound(double[] mean, double[][] covariance, double rows) {
        Cholesky factor = Cholesky.skipping(covariance, ROUNDING);
        if (!factor.isWhole()) {
            return false;
        }
        if (floor > 0) {
            double slack = ON_FLOOR * floor + ROUNDING * Vectors.largest(Matrices.diagonal(covariance));
            return Arrays.stream(Eigen.of(covariance).values()).allMatch(value -> value >= floor - slack);
        }
        double[] pivots = Matrices.diagonal(factor.upper());
        return IntStream.range(0, mean.length)
                .allMatch(j -> isResolved(pivots[j] * pivots[j], mean[j], j)
                        && (pivots[j] * pivots[j] > TIGHT * whole[j] || rows > mean.length + SUPPORT));
    }

    /**
     * Returns the most likely covariance above the floor, given the one without it: each eigenvalue is raised to the
     * floor.
     */
    double[][] raised(double[][] covariance) {
        if (!Double.isFinite(Vectors.largest(Matrices.diagonal(covariance)))) {
            return covariance;
        }
        Eigen eigen = Eigen.of(covariance);
        return Matrices.step(
                covariance,
                1,
                Matrices.gram(Matrices.of(
                        covariance.length,
                        k -> Vectors.scaled(Math.sqrt(Math.max(0, floor - eigen.values()[k])), eigen.vectors()[k]))));
    }
}
