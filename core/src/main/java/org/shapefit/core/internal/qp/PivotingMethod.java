package org.shapefit.core.internal.qp;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The fast path for bounds: {@link BlockPivoting} on the Gram matrix, refined, with the hinge algorithm behind it. */
public final class PivotingMethod implements Method {
    /** Up to this condition number, the signs that pivoting reads from the Gram matrix can be trusted. */
    private static final double CONDITION_LIMIT = 1e6;

    private final ScaledProblem problem;
    private final Box box;

    private PivotingMethod(ScaledProblem problem, Box box) {
        this.problem = problem;
        this.box = box;
    }

    /** Returns block pivoting if it suits the problem, and otherwise the hinge algorithm. */
    public static Method of(ScaledProblem problem, double[] typical) {
        Box box = Box.of(problem.set());
        int n = problem.set().dimension();
        Heap.require("an exact solution in " + n + " variables", 4.0 * n * n, "use an iterative solver");
        return box != null && BlockPivoting.suits(problem.objective().matrix(), CONDITION_LIMIT)
                ? new PivotingMethod(problem, box)
                : new ExactMethod(problem, typical);
    }

    @Override
    public Optimum solve(double[] given, @Nullable Answer start) {
        Quadratic objective = problem.objective();
        double[] target = problem.target(given);
        double[] c = objective.linearTerm(target);
        double[][] q = objective.matrix();
        BlockPivoting pivoting = new BlockPivoting(q, box.lower(), box.upper());
        if (!pivoting.solve(
                c, Vectors.of(c.length, j -> start == null ? c[j] / q[j][j] : start.point()[j] / problem.units()[j]))) {
            return new ExactMethod(problem, given)
                    .solve(given, new Answer(pivoting.x, box.multipliers(pivoting.x, pivoting.gradient), 0));
        }
        // One step of refinement is enough at this condition number.
        AccurateVector gradient = new AccurateVector(c.length);
        objective.addGradient(pivoting.x, target, gradient);
        double[] before = pivoting.x.clone();
        pivoting.correct(gradient.values());
        double[] x = box.clip(pivoting.x);
        gradient.add(1, Matrices.combine(Vectors.minus(x, before), q, x.length));
        return problem.certified(new Answer(x, box.multipliers(x, gradient.values()), pivoting.steps), target);
    }
}
