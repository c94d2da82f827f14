package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.ConvexSet;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.SparseRow;
import org.shapefit.core.internal.Vectors;

/**
 * Tan's EM for a quadratic: the E-step is T = x − M⁻¹∇f(x) for a diagonal M ≥ Q (3.8), and the M-step projects T in the
 * metric M. Then M(T − x⁺) is normal to the feasible set at x⁺, so its sum with ∇f(x⁺) is the exact residual of the
 * optimality conditions. The method stops on that, never on a small step.
 */
public final class EmMethod implements Method {
    private static final int STEPS_BEFORE_DIAGNOSIS = 50_000;

    private final ScaledProblem problem;
    private final FeasibleSet feasible;
    private final Control control;
    private final boolean momentum;
    private final UnaryOperator<double[]> product;

    /**
     * Prepares the method.
     *
     * @param information gives M for a design in the user's units
     * @param cholesky whether to work on the Cholesky factor and the Gram matrix, not the design
     * @param momentum whether to extrapolate (Nesterov), starting afresh whenever the objective would rise
     */
    public EmMethod(
            ScaledProblem problem,
            List<ConvexSet> sets,
            Function<Augmentation, double[]> information,
            boolean cholesky,
            boolean momentum,
            Control control) {
        this.problem = problem;
        this.control = control;
        this.momentum = momentum;
        Quadratic objective = problem.objective();
        objective.checkConvex();
        double[] units = problem.units();
        double common = Vectors.largest(objective.units());
        SparseRow[] root = Arrays.stream(cholesky ? objective.choleskyRoot() : objective.root())
                .map(row -> new SparseRow(
                        row.index(), Vectors.of(row.size(), k -> row.value()[k] * (common / units[row.index()[k]]))))
                .toArray(SparseRow[]::new);
        double[] diagonal = information.apply(new Augmentation(root, units.length));
        Checks.require(
                Double.isFinite(Vectors.largest(diagonal)),
                "the working parameter is too large for this design: some columns would never move");
        feasible = new FeasibleSet(
                problem,
                sets,
                Vectors.of(units.length, j -> diagonal[j] > 0 ? diagonal[j] * Math.pow(units[j] / common, 2) : 1));
        double[][] gram = cholesky ? objective.matrix() : null;
        product = gram == null ? objective::times : x -> Matrices.combine(x, gram, x.length);
    }

    @Override
    public Optimum solve(double[] given, @Nullable Answer start) {
        double[] target = problem.target(given);
        Run run = new Run(problem.objective().linearTerm(target));
        double[] x = run.projector.project(
                Vectors.of(run.c.length, j -> start == null ? 0 : start.point()[j] / problem.units()[j]));
        Point now = new Point(x, run.gradient(x), Double.POSITIVE_INFINITY);
        Point before = now;
        int streak = 0;
        for (int step = 1; step <= control.maxIterations(); step++) {
            double push = momentum ? streak / (streak + 3.0) : 0;
            Point next = run.step(now.beyond(before, push));
            if (push > 0 && now.turnsBack(before, push, next, feasible.metric())) {
                next = run.step(now);
                streak = -1;
            }
            streak++;
            before = now;
            now = next;
            double[] reached = now.x;
            control.report(step, () -> problem.objective().value(reached, target));
            if (now.residual <= control.tolerance()) {
                return problem.accepted(
                        new Answer(reached, run.projector.multipliers(), step), target, control.tolerance());
            }
            if (step == Math.min(STEPS_BEFORE_DIAGNOSIS, control.maxIterations())
                    && feasible.isPolyhedral()
                    && !problem.objective().isBounded()) {
                ExactMethod.diagnose(problem, given);
            }
        }
        throw control.exhausted("the EM", now.residual);
    }

    /** An iterate, with its gradient and the relative residual of the optimality conditions. */
    private record Point(double[] x, double[] gradient, double residual) {
        /** Extrapolates; the gradient is linear, so it needs no product. */
        Point beyond(Point before, double push) {
            return push == 0
                    ? this
                    : new Point(
                            Vectors.step(x, push, Vectors.minus(x, before.x)),
                            Vectors.step(gradient, push, Vectors.minus(gradient, before.gradient)),
                            residual);
        }

        /**
         * Says whether the step to the next point went against the pull of the problem (O'Donoghue and Candès, 2015).
         */
        boolean turnsBack(Point before, double push, Point next, double[] metric) {
            double sum = 0;
            for (int j = 0; j < x.length; j++) {
                double move = next.x[j] - x[j];
                sum += metric[j] * (push * (x[j] - before.x[j]) - move) * move;
            }
            return sum > 0;
        }
    }

    private final class Run {
        private final double[] c;
        private final FeasibleSet.Projector projector = feasible.new Projector();

        Run(double[] c) {
            this.c = c;
        }

        double[] gradient(double[] x) {
            return Vectors.minus(product.apply(x), c);
        }

        Point step(Point from) {
            double[] metric = feasible.metric();
            double[] expected = new double[c.length];
            for (int j = 0; j < c.length; j++) {
                expected[j] = from.x[j] - from.gradient[j] / metric[j];
            }
            double[] x = projector.project(expected);
            double[] gradient = gradient(x);
            double residual = 0;
            double scale = Double.MIN_NORMAL;
            for (int j = 0; j < c.length; j++) {
                residual = Math.max(residual, Math.abs(gradient[j] + metric[j] * (expected[j] - x[j])));
                // The size of x itself counts only as rounding: else running off along a flat ray would look like
                // progress.
                scale = Math.max(scale, Math.abs(c[j]) + Math.abs(gradient[j]) + 1e-3 * Math.abs(x[j]));
            }
            return new Point(x, gradient, residual / scale);
        }
    }
}
