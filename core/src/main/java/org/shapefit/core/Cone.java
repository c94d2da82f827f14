package org.shapefit.core;

import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.qp.QuadraticForm;

/** A polyhedral convex cone, prepared for projection. Immutable, and safe to share between threads. */
public final class Cone {
    private final PreparedProblem problem;

    private Cone(double[][] rows) {
        int n = rows[0].length;
        problem = new PreparedProblem(
                new QuadraticForm(Matrices.identity(n)),
                Constraints.atLeast(rows, new double[rows.length]),
                new double[n]);
    }

    /**
     * Returns the cone of all θ with Aθ ≥ 0, for the matrix A with these rows.
     *
     * @throws IllegalArgumentException if the matrix is empty, ragged or not finite
     */
    public static Cone ofRows(double[][] rows) {
        return new Cone(Checks.matrix("rows", rows));
    }

    /** Returns the point of the cone that is nearest to the given one. */
    public double[] project(double[] point) {
        return problem.solve(point, null).parameters();
    }
}
