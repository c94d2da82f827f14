package org.shapefit.core.internal.qp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Vectors;

/** The hinge algorithm for any convex quadratic: factors it once, and then solves for any target from any thread. */
public final class ExactMethod {
    /** The ridge of the proximal steps, relative to the curvature or to the gradient over the constraints' extent. */
    private static final double RIDGE = 1e-7;

    private final ScaledProblem problem;
    private final Metric metric;

    /** Factors the problem; the target, a typical one, only sets the size of the ridge for a singular Q. */
    public ExactMethod(ScaledProblem problem, double[] target) {
        this.problem = problem;
        Quadratic objective = problem.objective();
        Polyhedron set = problem.set();
        int n = set.dimension();
        Checks.memory("an exact solution in " + n + " variables", 6.0 * n * n, "use an iterative solver");
        double extent = Arrays.stream(Vectors.concat(set.lower(), set.upper()))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double steepness = extent == 0 ? 0 : Vectors.largest(objective.linearTerm(target)) / extent;
        metric = objective.factor(RIDGE * Math.max(1, steepness));
    }

    /** Solves in the problem's scaled terms, starting from the rows to which the guess gives a multiplier. */
    public Answer solve(double[] target, double @Nullable [] guess) {
        HingeSolver hinge = new HingeSolver(problem.objective(), target, problem.set(), metric);
        hinge.start(guess);
        if (metric.ridge() == 0) {
            hinge.solve(new double[problem.set().dimension()]);
        } else {
            new ProximalSteps(problem.objective(), target, problem.set(), hinge).run();
        }
        return new Answer(hinge.point(), hinge.multipliers(), hinge.steps());
    }
}
