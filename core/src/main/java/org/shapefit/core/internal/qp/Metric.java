package org.shapefit.core.internal.qp;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The inverse factor of H = Q + ridge × I: a matrix J with J'HJ = I.
 *
 * @param columns the columns of J
 * @param rowNorms the lengths of J's rows, which rotations keep and which measure its rounding error
 */
public record Metric(double[][] columns, double[] rowNorms, double ridge) {
    static Metric of(Cholesky factor, double ridge) {
        double[][] columns = factor.inverseColumns();
        double[] squares = new double[columns.length];
        for (double[] column : columns) {
            for (int j = 0; j < squares.length; j++) {
                squares[j] += column[j] * column[j];
            }
        }
        return new Metric(columns, Vectors.of(squares.length, j -> Math.sqrt(squares[j])), ridge);
    }

    /**
     * Returns the metric of a matrix plus a ridge, or null unless that is positive definite with tr(H⁻¹) below the
     * limit.
     */
    static @Nullable Metric of(double[][] matrix, double ridge, double limit) {
        Cholesky factor =
                Cholesky.of(ridge == 0 ? matrix : Matrices.step(matrix, ridge, Matrices.identity(matrix.length)));
        Metric metric = factor == null ? null : of(factor, ridge);
        return metric != null && metric.inverseTrace() < limit ? metric : null;
    }

    /** Returns tr(H⁻¹), which is within a factor n of the condition number of an equilibrated H. */
    double inverseTrace() {
        return Vectors.dot(rowNorms, rowNorms);
    }
}
