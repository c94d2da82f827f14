package org.shapefit.isotonic.internal.joint;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The points at which one point's plane is bound by a constraint. If the fitted values change by v, the plane tilts to
 * follow them, and what is left is the residual of the weighted regression of vⱼ − vᵢ on xⱼ − xᵢ. Its sum of squares is
 * the plane's part of the Hessian.
 *
 * @param basis a basis of that regression that is orthonormal under the weights, one row after another
 */
record Contact(int point, int[] others, double[] weights, double[] basis) {
    /** Fewer residual degrees of freedom than this are the rounding of none. */
    private static final double NO_DEGREES = 1e-9;

    /** Says whether that regression leaves any residual; if not, its part of the Hessian is 0. */
    boolean hasResiduals() {
        double degrees = 0;
        for (int k = 0; k < others.length; k++) {
            degrees += 1 - leverage(k);
        }
        return degrees > NO_DEGREES;
    }

    private double leverage(int row) {
        int dimension = basis.length / others.length;
        double squares = 0;
        for (int c = 0; c < dimension; c++) {
            squares += basis[row * dimension + c] * basis[row * dimension + c];
        }
        return weights[row] * squares;
    }

    /** Adds its part of the Hessian times v to a sum, given space for one number for each predictor. */
    void addProduct(double[] v, double[] sum, double[] tilt) {
        int dimension = tilt.length;
        double own = v[point];
        Arrays.fill(tilt, 0);
        for (int k = 0; k < others.length; k++) {
            double rise = weights[k] * (v[others[k]] - own);
            for (int c = 0; c < dimension; c++) {
                tilt[c] += basis[k * dimension + c] * rise;
            }
        }
        double total = 0;
        for (int k = 0; k < others.length; k++) {
            double residual = v[others[k]] - own;
            for (int c = 0; c < dimension; c++) {
                residual -= basis[k * dimension + c] * tilt[c];
            }
            sum[others[k]] += weights[k] * residual;
            total += weights[k] * residual;
        }
        sum[point] -= total;
    }

    /** Adds its part of the Hessian's diagonal, times a factor. */
    void addDiagonal(double[] diagonal, double factor) {
        int dimension = basis.length / others.length;
        double[] tilt = new double[dimension];
        double total = 0;
        for (int k = 0; k < others.length; k++) {
            if (others[k] != point) {
                for (int c = 0; c < dimension; c++) {
                    tilt[c] += weights[k] * basis[k * dimension + c];
                }
                diagonal[others[k]] += factor * weights[k] * Math.max(0, 1 - leverage(k));
                total += weights[k];
            }
        }
        diagonal[point] += factor * Math.max(0, total - Vectors.dot(tilt, tilt));
    }
}
