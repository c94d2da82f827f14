package org.shapefit.core.internal;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.LeastSquares;

/**
 * What the bootstrap needs of a {@link LeastSquares} problem. The arrays are shared.
 *
 * @param covariance the factor of the errors' covariance, if they have one
 * @param fitted gives Xθ
 */
public record LeastSquaresView(
        double[] y, double[] weights, @Nullable Cholesky covariance, UnaryOperator<double[]> fitted) {
    /** Opens a problem. */
    public static LeastSquaresView of(LeastSquares problem) {
        return Bridges.load(Source.class, "org.shapefit.core.PackageAccess").view(problem);
    }

    /** Implemented beside {@link LeastSquares}. */
    public interface Source {
        /** Returns the view. */
        LeastSquaresView view(LeastSquares problem);
    }
}
