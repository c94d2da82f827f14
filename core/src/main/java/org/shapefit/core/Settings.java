package org.shapefit.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.qp.Answer;
import org.shapefit.core.internal.qp.Budget;
import org.shapefit.core.internal.qp.ChangeOfVariables;
import org.shapefit.core.internal.qp.DykstraMethod;
import org.shapefit.core.internal.qp.EmMethod;
import org.shapefit.core.internal.qp.ExactMethod;
import org.shapefit.core.internal.qp.Method;
import org.shapefit.core.internal.qp.PivotingMethod;
import org.shapefit.core.internal.qp.Polyhedron;
import org.shapefit.core.internal.qp.Quadratic;
import org.shapefit.core.internal.qp.Quadric;
import org.shapefit.core.internal.qp.QuadricMethod;
import org.shapefit.core.internal.qp.ScaledProblem;
import org.shapefit.core.internal.qp.SparseSumOfSquares;

/**
 * All of a {@link ConvexProblem} but its objective, and the choice of method that follows from it.
 *
 * @param tolerance NaN for the default
 * @param maxIterations 0 for the default
 */
record Settings(
        Constraints constraints,
        List<ConvexSet> sets,
        Solver solver,
        @Nullable Answer start,
        double tolerance,
        int maxIterations,
        @Nullable IterationListener listener) {
    static final Settings NONE =
            new Settings(Constraints.none(1), List.of(), Solver.automatic(), null, Double.NaN, 0, null);

    /** A sparse design is factored when that takes fewer multiplications than this. */
    private static final double FACTORED_WORK = 1e10;

    /** Curved sets are solved exactly up to this many variables. */
    private static final int EXACT_SETS = 400;

    Method method(Quadratic given, double[] typical) {
        int n = given.units().length;
        Polyhedron rows = constraints.on(n);
        boolean large =
                given instanceof SparseSumOfSquares && (double) Math.max(typical.length, n) * n * n > FACTORED_WORK;
        Method.Control control = new Method.Control(
                Double.isNaN(tolerance) ? (large ? 1e-8 : 1e-12) : tolerance,
                maxIterations > 0 ? maxIterations : large ? 100_000 : 1_000_000,
                listener);
        if (solver instanceof FastEm em) {
            ChangeOfVariables.Factory factory = (problem, target) ->
                    new EmMethod(problem, sets, em::information, em.cholesky, em.acceleration, control);
            Checks.require(!em.boxReduction || sets.isEmpty(), "the reduction to a box needs linear constraints only");
            Quadratic objective = em.cholesky ? given.dense() : given;
            return em.boxReduction
                    ? ChangeOfVariables.toBox(objective, rows, typical, factory)
                    : factory.of(new ScaledProblem(objective, rows), typical);
        }
        boolean automatic = solver.kind == Solver.Kind.AUTOMATIC;
        if (solver.kind == Solver.Kind.DYKSTRA && sets.isEmpty()) {
            return new DykstraMethod(new ScaledProblem(given.dense(), rows), control);
        }
        boolean iterative =
                solver.kind == Solver.Kind.DYKSTRA || (automatic && (large || (n > EXACT_SETS && !sets.isEmpty())));
        Method exact = iterative ? null : exact(given.dense(), rows, typical);
        if (exact != null) {
            return exact;
        }
        Checks.require(
                iterative || automatic,
                "the solver " + solver
                        + " takes linear constraints and at most one built-in curved set; use Solver.automatic()");
        boolean tall = !large && typical.length > n;
        return new EmMethod(
                new ScaledProblem(tall ? given.dense() : given, rows),
                sets,
                design -> design.information(1),
                tall,
                null,
                control);
    }

    /** Returns an exact method, or null if there is none for these sets. */
    private @Nullable Method exact(Quadratic objective, Polyhedron rows, double[] typical) {
        Polyhedron all = rows;
        List<ConvexSet> curved = new ArrayList<>();
        for (ConvexSet set : sets) {
            if (set instanceof Budget budget && budget.kind() != Budget.Kind.L1_BALL) {
                all = all.and(budget.rows(rows.dimension()));
            } else {
                curved.add(set);
            }
        }
        Method method;
        if (curved.isEmpty()) {
            ScaledProblem problem = new ScaledProblem(objective, all);
            method = solver.kind == Solver.Kind.HINGE
                    ? new ExactMethod(problem, typical)
                    : PivotingMethod.of(problem, typical);
        } else if (curved.size() == 1 && curved.get(0) instanceof Budget ball) {
            method = ChangeOfVariables.inL1Ball(objective, all, ball.total(), typical);
        } else if (curved.size() == 1 && curved.get(0) instanceof Quadric quadric) {
            method = new QuadricMethod(new ScaledProblem(objective, all), all, quadric);
        } else {
            return null;
        }
        return sets.isEmpty() ? method : ChangeOfVariables.withinRows(rows.size(), method);
    }
}
