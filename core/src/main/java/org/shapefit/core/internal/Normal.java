package org.shapefit.core.internal;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, with relative accuracy in the tails. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);

    /** log √(2π). */
    public static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    /** Beyond this the tail underflows. */
    private static final int FARTHEST = 39;

    private static final int STEPS = 16;
    private static final double[] MILLS = Vectors.of(FARTHEST * STEPS + 1, k -> tabled((double) k / STEPS));

    private Normal() {}

    /** Returns the density. */
    public static double density(double z) {
        return Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI);
    }

    /** Returns P(Z ≤ z). */
    public static double below(double z) {
        double x = Math.abs(z);
        double tail = x < FARTHEST ? density(x) * mills(x) : Double.isNaN(x) ? x : 0;
        return z == 0 ? 0.5 : z < 0 ? tail : 1 - tail;
    }

    /** Returns Mills' ratio R by its Taylor series about the nearest tabled point, which follows from R' = xR − 1. */
    private static double mills(double x) {
        int nearest = (int) (x * STEPS + 0.5);
        double centre = (double) nearest / STEPS;
        double h = x - centre;
        double before = MILLS[nearest];
        double term = h * (centre * before - 1);
        double rest = term;
        for (int k = 2; k <= 16; k++) {
            double next = (centre * term + h * before) * (h / k);
            before = term;
            term = next;
            rest += next;
        }
        return MILLS[nearest] + rest;
    }

    /** Returns Mills' ratio by its power series near zero, and by Laplace's continued fraction beyond. */
    private static double tabled(double x) {
        double sum = 0;
        if (x < 1) {
            double term = x;
            for (int k = 3; k < 50; k += 2) {
                sum += term;
                term *= x * x / k;
            }
            return 0.5 / density(x) - sum;
        }
        for (int k = 12 + (int) (500 / (x * x)); k > 0; k--) {
            sum = k / (x + sum);
        }
        return 1 / (x + sum);
    }

    /** Returns the z with P(Z ≤ z) = p. */
    public static double quantile(double p) {
        return ROOT_TWO * Erf.erfInv(2 * p - 1);
    }
}
