package org.shapefit.glm.internal.variance;

import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** A function's gradient and Hessian at a point. */
public record Derivatives(double[] gradient, double[][] hessian) {
    /**
     * Finds them by central differences, given the function of a move from the point, its value there, and the length
     * of a move.
     */
    public static Derivatives of(ToDoubleFunction<double[]> function, int size, double here, double length) {
        double[] up = Vectors.of(size, k -> function.applyAsDouble(Vectors.scaled(length, Vectors.unit(size, k))));
        double[] down = Vectors.of(size, k -> function.applyAsDouble(Vectors.scaled(-length, Vectors.unit(size, k))));
        double[][] hessian = new double[size][size];
        for (int k = 0; k < size; k++) {
            hessian[k][k] = (up[k] - 2 * here + down[k]) / (length * length);
            for (int l = k + 1; l < size; l++) {
                double both = function.applyAsDouble(
                        Vectors.scaled(length, Vectors.step(Vectors.unit(size, k), 1, Vectors.unit(size, l))));
                hessian[k][l] = (both - up[k] - up[l] + here) / (length * length);
            }
        }
        return new Derivatives(Vectors.of(size, k -> (up[k] - down[k]) / (2 * length)), Matrices.mirror(hessian));
    }
}
