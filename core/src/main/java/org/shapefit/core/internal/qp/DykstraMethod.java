package org.shapefit.core.internal.qp;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Dykstra's algorithm on the rows of a polyhedron, in the metric Q (Hildreth's method). Each increment is a multiplier
 * and stationarity holds throughout, so it stops when every row is feasible and complementary.
 */
public final class DykstraMethod implements Method {
    private static final int CYCLES_BEFORE_DIAGNOSIS = 20_000;

    private final ScaledProblem problem;
    private final Control control;
    private final double[][] inverse;
    /** Q⁻¹ times each row. */
    private final double[][] moves;

    private final double[] stiffness;

    /** Factors the objective. */
    public DykstraMethod(ScaledProblem problem, Control control) {
        this.problem = problem;
        this.control = control;
        Polyhedron set = problem.set();
        int n = set.dimension();
        Heap.require("Dykstra's algorithm in " + n + " variables", (5.0 * n + set.size()) * n, "use Solver.em()");
        Metric metric = problem.objective().factor(0);
        Checks.require(
                metric.ridge() == 0,
                "Dykstra's algorithm needs a positive definite objective, but this one is singular; use Solver.hinge()");
        inverse = Matrices.gram(metric.columns());
        moves = Matrices.of(set.size(), i -> Matrices.combine(set.rows()[i].dense(n), inverse, n));
        stiffness = Vectors.of(set.size(), i -> set.rows()[i].dot(moves[i]));
    }

    @Override
    public Optimum solve(double[] given, @Nullable Answer start) {
        double[] target = problem.target(given);
        Polyhedron set = problem.set();
        double[] x = new double[set.dimension()];
        double[] multipliers = new double[set.size()];
        restoreStationarity(x, multipliers, target);
        double floor = 1e-3 * Vectors.largest(problem.objective().linearTerm(target)) + Double.MIN_NORMAL;
        double residual = Double.POSITIVE_INFINITY;
        for (int cycle = 1; cycle <= control.maxIterations(); cycle++) {
            for (int i = 0; i < multipliers.length; i++) {
                if (stiffness[i] > 0) {
                    double free = set.rows()[i].dot(x) - multipliers[i] * stiffness[i];
                    double next = (Math.max(set.lower()[i], Math.min(set.upper()[i], free)) - free) / stiffness[i];
                    Vectors.addScaled(x, next - multipliers[i], moves[i]);
                    multipliers[i] = next;
                }
            }
            control.report(cycle, () -> problem.objective().value(x, target));
            residual = residual(x, multipliers, floor);
            if (residual <= control.tolerance()
                    && restoreStationarity(x, multipliers, target) <= control.tolerance()
                    && residual(x, multipliers, floor) <= control.tolerance()) {
                return problem.accepted(new Answer(x, multipliers, cycle), target, control.tolerance());
            }
            if (cycle == Math.min(CYCLES_BEFORE_DIAGNOSIS, control.maxIterations())) {
                ExactMethod.diagnose(problem, given);
            }
        }
        throw control.exhausted("Dykstra's algorithm", residual);
    }

    /** Removes what rounding has added to Qx − c − A'λ, and returns its relative size. */
    private double restoreStationarity(double[] x, double[] multipliers, double[] target) {
        AccurateVector residual = new AccurateVector(x.length);
        problem.objective().addGradient(x, target, residual);
        for (int i = 0; i < multipliers.length; i++) {
            residual.add(-multipliers[i], problem.set().rows()[i]);
        }
        Vectors.addScaled(x, -1, Matrices.times(inverse, residual.values()));
        return Vectors.largest(residual.values()) / (residual.magnitude() + Double.MIN_NORMAL);
    }

    private double residual(double[] x, double[] multipliers, double floor) {
        Polyhedron set = problem.set();
        double worst = 0;
        for (int i = 0; i < multipliers.length; i++) {
            double value = set.rows()[i].dot(x);
            double gap = multipliers[i] == 0
                    ? Math.max(set.lower()[i] - value, value - set.upper()[i])
                    : Math.abs(value - set.bound(i, multipliers[i] > 0 ? 1 : -1));
            worst = Math.max(worst, gap);
        }
        return worst / (Vectors.largest(x) + floor);
    }
}
