package org.shapefit.core;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.qp.QuadraticForm;

/**
 * The problem of minimising ½θ'Qθ − c'θ under constraints, for a positive semidefinite Q. Immutable.
 *
 * <pre>{@code
 * Solution best = QuadraticProgram.of(q, c).subjectTo(Constraints.between(lower, rows, upper)).solve();
 * }</pre>
 */
public final class QuadraticProgram {
    private final QuadraticForm form;
    private final double[] c;
    private final Constraints constraints;
    private final @Nullable Solution start;

    private QuadraticProgram(QuadraticForm form, double[] c, Constraints constraints, @Nullable Solution start) {
        this.form = form;
        this.c = c;
        this.constraints = constraints;
        this.start = start;
    }

    /**
     * Returns the unconstrained problem.
     *
     * @throws IllegalArgumentException if Q is not symmetric, the sizes disagree or an entry is not finite
     */
    public static QuadraticProgram of(double[][] q, double[] c) {
        return new QuadraticProgram(
                new QuadraticForm(Checks.symmetric("q", q)),
                Checks.vector("c", c, q.length),
                Constraints.none(q.length),
                null);
    }

    /** Returns the problem with these constraints after any that it already has. */
    public QuadraticProgram subjectTo(Constraints more) {
        return new QuadraticProgram(form, c, constraints.and(more), start);
    }

    /**
     * Returns the problem with a warm start: the solution of a similar one with the same rows. The optimum is the same.
     */
    public QuadraticProgram withStart(Solution similar) {
        return new QuadraticProgram(form, c, constraints, similar);
    }

    /**
     * Finds the optimum, in O(n³) to factor Q and O(n²) for each change of the active set.
     *
     * @throws SolverException if there is none, or it cannot be found in double precision
     */
    public Solution solve() {
        return new PreparedProblem(form, constraints, c).solve(c, start);
    }
}
