package org.shapefit.core;

import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.qp.Quadratic;
import org.shapefit.core.internal.qp.QuadraticForm;

/**
 * The problem of minimising ½θ'Qθ − c'θ under constraints, for a positive semidefinite Q. Immutable.
 *
 * <pre>{@code
 * Solution best = QuadraticProgram.of(q, c).subjectTo(Constraints.between(lower, rows, upper)).solve();
 * }</pre>
 */
public final class QuadraticProgram extends ConvexProblem<QuadraticProgram> {
    private final QuadraticForm form;

    private QuadraticProgram(QuadraticForm form, double[] c, Settings settings) {
        super(c, settings);
        this.form = form;
    }

    /**
     * Returns the unconstrained problem. The arrays are copied.
     *
     * @throws IllegalArgumentException if Q is not symmetric, the sizes disagree or an entry is not finite
     */
    public static QuadraticProgram of(double[][] q, double[] c) {
        return new QuadraticProgram(
                new QuadraticForm(Checks.symmetric("q", q)), Checks.vector("c", c, q.length), Settings.NONE);
    }

    @Override
    QuadraticProgram with(Settings changed) {
        return new QuadraticProgram(form, target, changed);
    }

    @Override
    Quadratic objective() {
        return form;
    }
}
