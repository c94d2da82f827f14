package org.shapefit.models;

import java.util.stream.IntStream;

/**
 * A loss that is quadratic about a residual of 0 and may go on linearly. Its derivative is curvature × residual, held
 * within a slope on each side. That covers least squares, expectiles, Huber's loss, and the check loss with its corner
 * rounded.
 *
 * @param below the curvature for negative residuals
 * @param least the derivative's lower limit, which is negative
 */
record ResidualLoss(double below, double above, double least, double most) {
    static ResidualLoss expectile(double level) {
        return new ResidualLoss(2 * (1 - level), 2 * level, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    static ResidualLoss huber(double corner) {
        return new ResidualLoss(1, 1, -corner, corner);
    }

    /** The check loss is multiplied by a typical residual, so that like the others it is in squared units. */
    static ResidualLoss check(double level, double rounding, double typical) {
        return new ResidualLoss(typical / rounding, typical / rounding, (level - 1) * typical, level * typical);
    }

    private double bend(double residual) {
        return residual < 0 ? below : above;
    }

    double slope(double residual) {
        return Math.max(least, Math.min(most, bend(residual) * residual));
    }

    double value(double residual) {
        double slope = slope(residual);
        return slope * (residual - slope / (2 * bend(residual)));
    }

    /**
     * Returns the curvature; on the linear parts, a share of that of the quadratic which majorises the loss (Lange et
     * al., Example 2).
     */
    double curvature(double residual, double share) {
        double slope = slope(residual);
        return slope == least || slope == most ? share * slope / residual : bend(residual);
    }

    double sum(double[] residuals, double[] weights) {
        return IntStream.range(0, residuals.length)
                .mapToDouble(i -> weights[i] * value(residuals[i]))
                .sum();
    }
}
