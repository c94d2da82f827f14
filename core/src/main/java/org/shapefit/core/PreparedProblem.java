package org.shapefit.core;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Answer;
import org.shapefit.core.internal.qp.Method;

/**
 * A {@link ConvexProblem} that is factored once, to be solved for many right-hand sides. Safe to share between threads.
 */
public final class PreparedProblem {
    private final Method method;
    private final int dimension;

    PreparedProblem(Method method, int dimension) {
        this.method = method;
        this.dimension = dimension;
    }

    /** Solves for another c, or for least squares another y. It throws as {@link ConvexProblem#solve} does. */
    public Solution solve(double[] rightHandSide) {
        return solve(rightHandSide, (Answer) null);
    }

    /** Solves from the solution for a similar right-hand side. */
    public Solution solve(double[] rightHandSide, Solution start) {
        return solve(rightHandSide, start.answer);
    }

    Solution solve(double[] rightHandSide, @Nullable Answer start) {
        if (start != null) {
            Checks.length("the start", start.point(), dimension);
        }
        Method.Optimum optimum = method.solve(rightHandSide, start);
        if (!Double.isFinite(Vectors.largest(optimum.answer().point()))) {
            throw new SolverException("the optimum is too large for a double; rescale the problem");
        }
        return new Solution(optimum.answer(), optimum.objective(), optimum.activeRows());
    }
}
