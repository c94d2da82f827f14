package org.shapefit.core.internal.qp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Vectors;

/** The hinge algorithm for any convex quadratic: factors it once, and then solves for any target from any thread. */
public final class ExactMethod implements Method {
    /** Above this many variables, a failed iterative method does not ask the exact one for the reason. */
    private static final int MOST_DIAGNOSED = 2000;

    /** The ridge of the proximal steps, relative to the curvature or to the gradient over the constraints' extent. */
    private static final double RIDGE = 1e-7;

    private final ScaledProblem problem;
    private final Metric metric;

    /** Factors the problem; the user's c or y, a typical one, only sets the size of the ridge for a singular Q. */
    public ExactMethod(ScaledProblem problem, double[] typical) {
        this.problem = problem;
        Quadratic objective = problem.objective();
        Polyhedron set = problem.set();
        int n = set.dimension();
        Heap.require("an exact solution in " + n + " variables", 6.0 * n * n, "use an iterative solver");
        double extent = Arrays.stream(Vectors.concat(set.lower(), set.upper()))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double slope = Vectors.largest(objective.linearTerm(problem.target(typical)));
        boolean linear = Vectors.largest(objective.units()) == 0 && slope > 0;
        metric = objective.factor(RIDGE
                * (extent == 0 ? (linear ? slope : 1) : Math.max(linear ? 0 : 1, Math.min(1e250, slope / extent))));
    }

    @Override
    public Optimum solve(double[] given, @Nullable Answer start) {
        double[] target = problem.target(given);
        return problem.certified(
                solveScaled(
                        target,
                        start == null
                                ? null
                                : Arrays.copyOf(
                                        start.multipliers(), problem.set().size())),
                target);
    }

    /**
     * Returns numbers with the signs of the multipliers, from a guess at those, for a caller that checks them itself.
     */
    public double[] signs(double[] given, double[] guess) {
        return solveScaled(
                        problem.target(given),
                        Arrays.copyOf(guess, problem.set().size()))
                .multipliers();
    }

    private Answer solveScaled(double[] target, double @Nullable [] guess) {
        HingeSolver hinge = new HingeSolver(problem.objective(), target, problem.set(), metric);
        hinge.start(guess);
        if (metric.ridge() == 0) {
            hinge.solve(new double[problem.set().dimension()]);
        } else {
            new ProximalSteps(problem.objective(), target, problem.set(), hinge).run();
        }
        return new Answer(hinge.point(), hinge.multipliers(), hinge.steps());
    }

    /** Throws the error that names the fault if a problem is infeasible or unbounded. */
    static void diagnose(ScaledProblem problem, double[] given) {
        if (problem.set().dimension() <= MOST_DIAGNOSED) {
            new ExactMethod(problem, given).solve(given, null);
        }
    }
}
