package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.AllowedSolution;
import org.apache.commons.math3.analysis.solvers.BracketingNthOrderBrentSolver;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.UnboundedException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * Linear constraints and one quadratic inequality g ≤ 0, exactly. For a multiplier μ the hinge algorithm minimises f +
 * μg; g at that minimum falls as μ grows, and its root is the optimum.
 */
public final class QuadricMethod implements Method {
    /** The search covers multipliers from e^−REACH to e^REACH times the ratio of the two curvatures. */
    private static final double REACH = 90;

    private static final double STRIDE = 3;
    private static final double ON_BOUNDARY = 1e-10;

    private final ScaledProblem problem;
    private final Polyhedron set;
    private final Quadric quadric;
    private final double[][] q;

    /** Prepares the method; the polyhedron is the problem's, in the user's units. */
    public QuadricMethod(ScaledProblem problem, Polyhedron set, Quadric quadric) {
        quadric.checkDimension(set.dimension());
        problem.objective().checkConvex();
        this.problem = problem;
        this.set = set;
        this.quadric = quadric;
        q = problem.objective().userMatrix();
    }

    @Override
    public Optimum solve(double[] given, @Nullable Answer start) {
        double[] target = problem.target(given);
        double[] units = problem.units();
        Optimum free = unconstrained(given);
        if (free != null && quadric.excess(free.answer().point()) <= 0) {
            return free;
        }
        double[] scaled = problem.objective().linearTerm(target);
        double[] c = Vectors.of(units.length, j -> scaled[j] / units[j]);
        double[][] p = quadric.curvature();
        double[] pull = Vectors.step(quadric.linear(), 1, Matrices.times(p, quadric.centre()));
        double ratio = Vectors.largest(Matrices.diagonal(q)) / Vectors.largest(Matrices.diagonal(p));
        double unit = ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
        DoubleFunction<Optimum> at = log -> {
            double multiplier = unit * Math.exp(log);
            double[] linear = Vectors.step(c, multiplier, pull);
            return new ExactMethod(new ScaledProblem(new QuadraticForm(Matrices.step(q, multiplier, p)), set), linear)
                    .solve(linear, free == null ? null : free.answer());
        };
        DoubleUnaryOperator excess =
                log -> quadric.excess(at.apply(log).answer().point());
        double log = 0;
        boolean outside = excess.applyAsDouble(log) > 0;
        double stride = outside ? STRIDE : -STRIDE;
        while (Math.abs(log) < REACH && (excess.applyAsDouble(log + stride) > 0) == outside) {
            log += stride;
        }
        if (Math.abs(log) < REACH) {
            log = new BracketingNthOrderBrentSolver(1e-16, 1e-15, 0, 3)
                    .solve(
                            500,
                            excess::applyAsDouble,
                            Math.min(log, log + stride),
                            Math.max(log, log + stride),
                            AllowedSolution.BELOW_SIDE);
        }
        Optimum found = at.apply(log);
        double[] theta = found.answer().point();
        // A set with no interior has no multiplier, but the path still ends at its one point.
        boolean touches = Vectors.norm(Vectors.minus(quadric.project(theta), theta))
                <= ON_BOUNDARY
                        * Vectors.norm(Vectors.concat(
                                theta, free == null ? theta : free.answer().point()));
        if (quadric.excess(theta) > ON_BOUNDARY && !touches) {
            throw new InfeasibleException(
                    "infeasible constraints: no point of the convex set meets rows "
                            + Spelling.list(
                                    Arrays.stream(found.activeRows()).boxed().toList()) + " (rows count from 0)",
                    found.activeRows());
        }
        return new Optimum(
                found.answer(),
                problem.objective().value(Vectors.of(units.length, j -> theta[j] / units[j]), target),
                found.activeRows());
    }

    /** Returns the optimum without the inequality, or null if only the inequality bounds the problem. */
    private @Nullable Optimum unconstrained(double[] given) {
        try {
            return new ExactMethod(problem, given).solve(given, null);
        } catch (UnboundedException unbounded) {
            return null;
        }
    }
}
