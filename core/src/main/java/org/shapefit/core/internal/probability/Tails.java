package org.shapefit.core.internal.probability;

import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.descriptive.Quantile;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.shapefit.core.internal.check.Checks;

/** Upper tails and quantiles. Each tail is computed as such, so a small one keeps its relative accuracy. */
public final class Tails {
    private static final Quantile AS_IN_R =
            Quantile.withDefaults().with(Quantile.EstimationMethod.HF7).withCopy(true);

    private Tails() {}

    /** Returns P(χ² ≥ x), where the degrees of freedom may be zero. */
    public static double chiSquare(double x, double degrees) {
        return x <= 0 ? 1 : degrees == 0 || Double.isInfinite(x) ? 0 : RegularizedGamma.Q.value(degrees / 2, x / 2);
    }

    /** Returns P(Beta(a, b) ≥ x), where a or b may be zero. */
    public static double beta(double x, double a, double b) {
        return x <= 0 ? 1 : a == 0 ? 0 : b <= 0 ? 1 : x >= 1 ? 0 : RegularizedBeta.complement(x, a, b);
    }

    /** Returns P(k × F(k, ν) ≥ x); with ν infinite, the χ² tail. */
    public static double scaledF(double x, double k, double nu) {
        return Double.isInfinite(nu) || x <= 0 || k == 0 || Double.isInfinite(x)
                ? chiSquare(x, k)
                : RegularizedBeta.value(nu / (nu + x), nu / 2, k / 2);
    }

    /** Returns the t (with ν infinite, normal) multiplier of a two-sided interval. */
    public static double multiplier(double level, double nu) {
        double tail = (1 - Checks.fraction("level", level)) / 2;
        return Double.isInfinite(nu)
                ? -Normal.quantile(tail)
                : TDistribution.of(nu).inverseSurvivalProbability(tail);
    }

    /** Returns a quantile of a sample, interpolated as R's default (type 7) does. */
    public static double quantile(double[] sample, double p) {
        return AS_IN_R.evaluate(sample, p);
    }

    /** Returns the value that k times F(k, ν) stays below with some chance; for an infinite ν, that of χ². */
    public static double scaledFQuantile(double level, double k, double nu) {
        if (k == 1) {
            return Math.pow(multiplier(level, nu), 2);
        }
        return Double.isInfinite(nu)
                ? ChiSquaredDistribution.of(k).inverseCumulativeProbability(level)
                : k * FDistribution.of(k, nu).inverseCumulativeProbability(level);
    }
}
