package org.shapefit.isotonic.internal.joint;

/**
 * What a jointly convex fit minimises.
 *
 * @param level of the quantile or expectile; one half for least squares
 */
public record JointLoss(boolean isQuantile, double level) {
    /** The sum of squares. */
    public static final JointLoss SQUARES = new JointLoss(false, 0.5);

    /** Returns a residual's loss: the check loss, or its square times twice the weight of its side. */
    public double of(double residual) {
        return isQuantile ? side(residual) * Math.abs(residual) : 2 * side(residual) * residual * residual;
    }

    double side(double residual) {
        return residual > 0 ? level : 1 - level;
    }

    /** Returns the same loss for responses that are multiplied by 1 or −1. */
    JointLoss times(int sign) {
        return sign > 0 ? this : new JointLoss(isQuantile, 1 - level);
    }
}
