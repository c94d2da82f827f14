package org.shapefit.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.qp.Answer;
import org.shapefit.core.internal.qp.ExactMethod;
import org.shapefit.core.internal.qp.Quadratic;
import org.shapefit.core.internal.qp.ScaledProblem;

/**
 * A problem that is scaled and factored once, to be solved for many right-hand sides. Safe to share between threads.
 */
final class PreparedProblem {
    private final ScaledProblem problem;
    private final ExactMethod method;

    PreparedProblem(Quadratic objective, Constraints constraints, double[] typical) {
        problem = new ScaledProblem(objective, constraints.on(objective.units().length));
        method = new ExactMethod(problem, problem.target(typical));
    }

    Solution solve(double[] rightHandSide, @Nullable Solution start) {
        double[] target = problem.target(rightHandSide);
        double[] guess = start == null
                ? null
                : Arrays.copyOf(start.multipliers(), problem.set().size());
        Answer answer = method.solve(target, guess);
        int[] active = problem.certify(answer, target, ScaledProblem.OPTIMAL);
        return new Solution(problem.unscaled(answer), problem.objective().value(answer.point(), target), active);
    }
}
