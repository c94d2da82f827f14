package org.shapefit.core.internal.probability;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** The standard normal distribution, with relative accuracy in the tails. */
public final class Normal {
    /** log √(2π). */
    public static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

    private Normal() {}

    /** Returns the density. */
    public static double density(double z) {
        return Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI);
    }

    /** Returns P(Z ≤ z). */
    public static double below(double z) {
        return STANDARD.cumulativeProbability(z);
    }

    /** Returns the z with P(Z ≤ z) = p, or NaN if p is no probability. */
    public static double quantile(double p) {
        return p >= 0 && p <= 1 ? STANDARD.inverseCumulativeProbability(p) + 0.0 : Double.NaN;
    }
}
