package org.shapefit.inference;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.probability.Tails;

/** The law Σ w[k] χ²_k of a likelihood ratio statistic under inequalities. Immutable. */
public final class ChiBarSquare {
    private final MixingWeights weights;

    private ChiBarSquare(MixingWeights weights) {
        this.weights = weights;
    }

    /** Returns the law with these weights: a type A test's, or {@link MixingWeights#reversed} for type B. */
    public static ChiBarSquare of(MixingWeights weights) {
        return new ChiBarSquare(weights);
    }

    /** Returns P(X ≥ x), the p-value of a statistic. It is 1 at 0, and keeps its relative accuracy in the tail. */
    public double survival(double x) {
        return x <= 0 ? 1 : weights.mixture.mix(k -> Tails.chiSquare(x, k));
    }

    /**
     * Returns the least x that is exceeded with a chance of at most alpha.
     *
     * @throws IllegalArgumentException unless alpha is strictly between 0 and 1
     */
    public double criticalValue(double alpha) {
        return critical(this::survival, alpha, 1e4 + 10.0 * weights.values().length);
    }

    static double critical(DoubleUnaryOperator survival, double alpha, double most) {
        double least = 1e-300;
        return survival.applyAsDouble(least) <= Checks.fraction("alpha", alpha)
                ? 0
                : new BrentSolver(1e-14, least, 0).solve(2000, x -> survival.applyAsDouble(x) - alpha, least, most);
    }
}
