package org.shapefit.inference;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Normal;

/** Upper tails and quantiles. Each tail is computed as such, so a small one keeps its relative accuracy. */
final class Tails {
    private Tails() {}

    static double chiSquare(double x, double degrees) {
        return x <= 0 ? 1 : degrees == 0 || Double.isInfinite(x) ? 0 : Gamma.regularizedGammaQ(degrees / 2, x / 2);
    }

    /** Returns P(Beta(a, b) ≥ x), where a or b may be zero. */
    static double beta(double x, double a, double b) {
        return x <= 0 ? 1 : a == 0 ? 0 : b <= 0 ? 1 : x >= 1 ? 0 : Beta.regularizedBeta(1 - x, b, a);
    }

    /** Returns P(k × F(k, ν) ≥ x); with ν infinite, the χ² tail. */
    static double scaledF(double x, double k, double nu) {
        return Double.isInfinite(nu) || x <= 0 || k == 0 || Double.isInfinite(x)
                ? chiSquare(x, k)
                : Beta.regularizedBeta(nu / (nu + x), nu / 2, k / 2);
    }

    /** Returns the t (with ν infinite, normal) multiplier of a two-sided interval. */
    static double multiplier(double level, double nu) {
        Checks.fraction("level", level);
        return nu > 1e7
                ? Normal.quantile((1 + level) / 2)
                : new TDistribution(null, nu, 1e-13).inverseCumulativeProbability((1 + level) / 2);
    }

    /** Returns a quantile of sorted values, interpolated as R's default does. */
    static double quantile(double[] sorted, double p) {
        double place = p * (sorted.length - 1);
        int below = (int) place;
        return below + 1 < sorted.length
                ? sorted[below] + (place - below) * (sorted[below + 1] - sorted[below])
                : sorted[below];
    }
}
