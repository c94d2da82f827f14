package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.ConvexSet;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;
import org.shapefit.core.em.SurrogateCurvature;
import org.shapefit.core.internal.access.Accelerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Tan's EM for a quadratic: the E-step is T = x − M⁻¹∇f(x) for a diagonal M ≥ Q (3.8), and the M-step projects T in the
 * metric M. Then M(T − x⁺) is normal to the feasible set at x⁺, so its sum with ∇f(x⁺) is the exact residual of the
 * optimality conditions. The method stops on that, never on a small step.
 */
public final class EmMethod implements Method {
    private static final int STEPS_BEFORE_DIAGNOSIS = 50_000;

    /** An x this many times the gradient's terms is probably on an unbounded ray. */
    private static final double FAR = 1e5;

    private final ScaledProblem problem;
    private final FeasibleSet feasible;
    private final Control control;
    private final @Nullable Acceleration acceleration;
    private final UnaryOperator<double[]> product;

    /**
     * Prepares the method.
     *
     * @param information gives M for a design in the user's units
     * @param cholesky whether to work on the Cholesky factor and the Gram matrix, not the design
     * @param acceleration null for Nesterov's momentum, which starts afresh whenever it turns against the problem
     */
    public EmMethod(
            ScaledProblem problem,
            List<ConvexSet> sets,
            Function<Augmentation, double[]> information,
            boolean cholesky,
            @Nullable Acceleration acceleration,
            Control control) {
        this.problem = problem;
        this.control = control;
        this.acceleration = acceleration;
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
        Point now = new Point(x, run.gradient(x), Double.POSITIVE_INFINITY, new double[0]);
        Point before = now;
        int streak = 0;
        boolean diagnosed = !feasible.isPolyhedral() || problem.objective().isBounded() || run.homogeneous;
        double far = FAR * Vectors.largest(run.c);
        Accelerator accelerator =
                acceleration == null ? null : Accelerator.BRIDGE.get().apply(acceleration, run);
        for (int step = 1; step <= control.maxIterations(); step++) {
            double push = accelerator == null ? streak / (streak + 3.0) : 0;
            Point next = run.step(now.beyond(before, push));
            if (push > 0 && now.turnsBack(before, push, next, feasible.metric())) {
                next = run.step(now);
                streak = -1;
            }
            if (accelerator != null && next.residual > control.tolerance()) {
                next = run.improve(accelerator, now, next);
            }
            streak++;
            before = now;
            now = next;
            double[] reached = now.x;
            control.report(step, () -> problem.objective().value(reached, target));
            if (!diagnosed
                    && (step == Math.min(STEPS_BEFORE_DIAGNOSIS, control.maxIterations())
                            || Vectors.largest(reached) > far)) {
                diagnosed = true;
                ExactMethod.diagnose(problem, given);
            }
            if (now.residual <= control.tolerance()) {
                return problem.accepted(new Answer(reached, now.multipliers, step), target, control.tolerance());
            }
        }
        throw control.exhausted("the EM", now.residual);
    }

    /** An iterate, with its gradient and the relative residual of the optimality conditions. */
    private record Point(double[] x, double[] gradient, double residual, double[] multipliers) {
        /** Extrapolates; the gradient is linear, so it needs no product. */
        Point beyond(Point before, double push) {
            return push == 0
                    ? this
                    : new Point(
                            Vectors.step(x, push, Vectors.minus(x, before.x)),
                            Vectors.step(gradient, push, Vectors.minus(gradient, before.gradient)),
                            residual,
                            multipliers);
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

    /** One solve, which is also the EM as the engine's accelerators see it: maximising −f. */
    private final class Run implements MonotoneMap, Score, SurrogateCurvature {
        private final double[] c;
        private final boolean homogeneous;
        private final FeasibleSet.Projector projector = feasible.new Projector();

        Run(double[] c) {
            this.c = c;
            homogeneous = Vectors.largest(c) == 0;
        }

        double[] gradient(double[] x) {
            return Vectors.minus(product.apply(x), c);
        }

        @Override
        public double value(double[] x) {
            return Vectors.dot(x, Vectors.minus(c, gradient(x))) / 2;
        }

        @Override
        public double[] score(double[] x) {
            return Vectors.scaled(-1, gradient(x));
        }

        @Override
        public double[][] curvature(double[] x) {
            return Matrices.of(c.length, j -> Vectors.scaled(feasible.metric()[j], Vectors.unit(c.length, j)));
        }

        @Override
        public double[] update(double[] x) {
            return step(x).x;
        }

        /**
         * Follows each proposal by a step, which makes it feasible; two gradients give the change in f without
         * cancellation.
         */
        Point improve(Accelerator accelerator, Point now, Point plain) {
            Point[] best = {plain};
            accelerator.propose(now.x, plain.x, proposal -> {
                Point offered = Double.isFinite(Vectors.largest(proposal)) ? step(proposal) : now;
                boolean better = Vectors.dot(
                                Vectors.step(offered.gradient, 1, plain.gradient), Vectors.minus(offered.x, plain.x))
                        <= 0;
                best[0] = better ? offered : plain;
                return better;
            });
            return best[0];
        }

        private Point step(double[] x) {
            return step(new Point(x, gradient(x), Double.POSITIVE_INFINITY, new double[0]));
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
            double size = 0;
            for (int j = 0; j < c.length; j++) {
                residual = Math.max(residual, Math.abs(gradient[j] + metric[j] * (expected[j] - x[j])));
                scale = Math.max(scale, Math.abs(c[j]) + Math.abs(gradient[j]));
                size = Math.max(size, Math.abs(x[j]));
            }
            // The size of x counts only as rounding, and only so far: else running off along a flat ray would look like
            // progress.
            scale += homogeneous ? 1e-3 * size : Math.min(1e-3 * size, FAR * scale);
            return new Point(
                    x,
                    gradient,
                    residual / scale,
                    residual <= control.tolerance() * scale ? projector.multipliers() : new double[0]);
        }
    }
}
