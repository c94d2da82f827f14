package org.shapefit.core;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.Vectors;
import org.shapefit.core.internal.qp.SumOfSquares;

/**
 * The problem of minimising ‖y − Xθ‖² under constraints. Immutable.
 *
 * <pre>{@code
 * Solution best = LeastSquares.of(design, y).subjectTo(Constraints.nonNegative(q)).solve();
 * }</pre>
 */
public final class LeastSquares {
    private final double[][] design;
    private final double[] y;
    private final Constraints constraints;
    private final @Nullable Solution start;

    private LeastSquares(double[][] design, double[] y, Constraints constraints, @Nullable Solution start) {
        this.design = design;
        this.y = y;
        this.constraints = constraints;
        this.start = start;
    }

    /**
     * Returns the unconstrained problem, for a design given by rows.
     *
     * @throws IllegalArgumentException if the sizes disagree or an entry is not finite
     */
    public static LeastSquares of(double[][] design, double[] y) {
        return new LeastSquares(
                Matrices.copy(Checks.matrix("design", design)),
                Checks.vector("y", y, design.length),
                Constraints.none(design[0].length),
                null);
    }

    /** Returns the problem with these constraints after any that it already has. */
    public LeastSquares subjectTo(Constraints more) {
        return new LeastSquares(design, y, constraints.and(more), start);
    }

    /**
     * Returns the problem with a warm start: the solution of a similar one with the same rows. The optimum is the same.
     */
    public LeastSquares withStart(Solution similar) {
        return new LeastSquares(design, y, constraints, similar);
    }

    /**
     * Finds the optimum, in O(mn²) to factor an m × n design and O(n²) for each change of the active set.
     *
     * @throws SolverException if there is none, or it cannot be found in double precision
     */
    public Solution solve() {
        return new PreparedProblem(
                        new SumOfSquares(design, Vectors.filled(y.length, 1), UnaryOperator.identity()), constraints, y)
                .solve(y, start);
    }
}
