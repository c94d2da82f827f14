package org.shapefit.core.internal;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, with relative accuracy in the tails. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);

    /** log √(2π). */
    public static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    private Normal() {}

    /** Returns the density. */
    public static double density(double z) {
        return Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI);
    }

    /** Returns P(Z ≤ z). */
    public static double below(double z) {
        return Erf.erfc(-z / ROOT_TWO) / 2;
    }

    /** Returns the z with P(Z ≤ z) = p. */
    public static double quantile(double p) {
        return ROOT_TWO * Erf.erfInv(2 * p - 1);
    }
}
