package org.shapefit.core;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.access.LeastSquaresView;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Quadratic;
import org.shapefit.core.internal.qp.Regression;
import org.shapefit.core.internal.qp.SparseSumOfSquares;
import org.shapefit.core.internal.qp.SumOfSquares;
import org.shapefit.core.internal.text.Spelling;

/**
 * The problem of minimising ‖y − Xθ‖² under constraints. The design may be wide or of deficient rank, and an
 * ill-conditioned one keeps the digits that the normal equations would lose. Immutable.
 *
 * <pre>{@code
 * Solution best = LeastSquares.of(design, y).subjectTo(Constraints.nonNegative(q)).solve();
 * }</pre>
 */
public final class LeastSquares extends ConvexProblem<LeastSquares> {
    static {
        LeastSquaresView.BRIDGE.give(LeastSquares::view);
    }

    /** The objective with equal weights, which holds the only copy of the design. */
    private final Regression plain;

    private final double @Nullable [] weights;
    private final @Nullable Cholesky covariance;

    private LeastSquares(
            Regression plain,
            double[] y,
            double @Nullable [] weights,
            @Nullable Cholesky covariance,
            Settings settings) {
        super(y, settings);
        this.plain = plain;
        this.weights = weights;
        this.covariance = covariance;
    }

    /**
     * Returns the unconstrained problem, for a design given by rows. The arrays are copied.
     *
     * @throws IllegalArgumentException if the sizes disagree or an entry is not finite
     */
    public static LeastSquares of(double[][] design, double[] y) {
        Regression plain = new SumOfSquares(
                Checks.matrix("design", design), Vectors.filled(design.length, 1), UnaryOperator.identity());
        return new LeastSquares(plain, Checks.vector("y", y, design.length), null, null, Settings.NONE);
    }

    /**
     * Returns the unconstrained problem for a sparse design. One too large to factor is solved through products alone.
     *
     * @throws IllegalArgumentException if the sizes disagree or an entry is not finite
     */
    public static LeastSquares of(SparseMatrix design, double[] y) {
        Regression plain = new SparseSumOfSquares(design.rows, design.columns(), Vectors.filled(design.rows(), 1));
        return new LeastSquares(plain, Checks.vector("y", y, design.rows()), null, null, Settings.NONE);
    }

    /**
     * Minimises Σ w (y − Xθ)². This replaces any covariance.
     *
     * @throws IllegalArgumentException if a weight is negative or not finite, or all are zero
     */
    public LeastSquares withWeights(double[] rowWeights) {
        return new LeastSquares(plain, target, Checks.weights(rowWeights.clone(), target.length), null, settings);
    }

    /**
     * Minimises (y − Xθ)'Σ⁻¹(y − Xθ) for errors with covariance Σ (Meyer 2013, 4.4), in O(m³). This replaces any
     * weights.
     *
     * @throws IllegalArgumentException unless the matrix is m × m, symmetric and positive definite
     */
    public LeastSquares withCovariance(double[][] errors) {
        Checks.require(
                errors.length == target.length,
                "covariance has " + Spelling.count(errors.length, "row") + ", but y has " + target.length);
        return new LeastSquares(
                plain, target, null, Cholesky.require("covariance", Checks.symmetric("covariance", errors)), settings);
    }

    @Override
    LeastSquares with(Settings changed) {
        return new LeastSquares(plain, target, weights, covariance, changed);
    }

    @Override
    Quadratic objective() {
        if (covariance != null) {
            return new SumOfSquares(
                    covariance.forward(plain.design()), Vectors.filled(target.length, 1), covariance::forward);
        }
        return weights == null ? plain : plain.weighted(weights);
    }

    LeastSquaresView view() {
        return new LeastSquaresView(
                target, weights == null ? Vectors.filled(target.length, 1) : weights, covariance, plain::fitted);
    }
}
