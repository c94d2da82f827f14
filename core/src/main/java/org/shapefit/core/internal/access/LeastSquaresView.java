package org.shapefit.core.internal.access;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.internal.linalg.Cholesky;

/**
 * What the bootstrap needs of a {@link LeastSquares} problem. The arrays are shared.
 *
 * @param covariance the factor of the errors' covariance, if they have one
 * @param fitted gives Xθ
 */
public record LeastSquaresView(
        double[] y, double[] weights, @Nullable Cholesky covariance, UnaryOperator<double[]> fitted) {
    /** {@link LeastSquares} gives the function that opens a problem. */
    public static final Bridge<Function<LeastSquares, LeastSquaresView>> BRIDGE = new Bridge<>(LeastSquares.class);

    /** Opens a problem. */
    public static LeastSquaresView of(LeastSquares problem) {
        return BRIDGE.get().apply(problem);
    }
}
