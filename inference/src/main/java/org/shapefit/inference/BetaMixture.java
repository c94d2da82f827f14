package org.shapefit.inference;

import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.probability.Tails;

/**
 * The law Σ w[k] Beta(k/2, (ν − k)/2) of the type A statistic (D₀ − D₁)/D₀ for normal errors of unknown variance.
 * Immutable.
 */
public final class BetaMixture {
    private final MixingWeights weights;
    private final double degrees;

    private BetaMixture(MixingWeights weights, double degrees) {
        this.weights = weights;
        this.degrees = degrees;
    }

    /**
     * Returns the law for ν residual degrees of freedom under the null hypothesis.
     *
     * @throws IllegalArgumentException if ν is less than the number of inequalities
     */
    public static BetaMixture of(MixingWeights weights, double nullDegrees) {
        Checks.require(
                Checks.finite("nullDegrees", nullDegrees) >= weights.values().length - 1,
                "there are fewer residual degrees of freedom than inequalities");
        return new BetaMixture(weights, nullDegrees);
    }

    /** Returns P(X ≥ x), the p-value of a statistic. It is 1 at 0, and keeps its relative accuracy in the tail. */
    public double survival(double x) {
        return x <= 0 ? 1 : weights.mixture.mix(k -> Tails.beta(x, k / 2.0, (degrees - k) / 2));
    }

    /**
     * Returns the least x that is exceeded with a chance of at most alpha.
     *
     * @throws IllegalArgumentException unless alpha is strictly between 0 and 1
     */
    public double criticalValue(double alpha) {
        return survival(1) > alpha ? 1 : ChiBarSquare.critical(this::survival, alpha, 1);
    }
}
