package org.shapefit.models;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.shapefit.core.Constraints;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * A regression function near one point: its residuals there, and its derivatives.
 *
 * @param jacobian a row for each parameter
 * @param room the constraints on a step from the point
 */
record Linearisation(double[] residuals, double[][] jacobian, double[] weights, Constraints room) {
    private static final int MOST_STEPS = 200;

    /**
     * Rows on a linear part of the loss get this share of their majoriser's curvature, which steers a step where the
     * others leave it free.
     */
    private static final double STEERING = 1e-3;

    /** The search ends when a step gains less than this share of all so far. */
    private static final double SETTLED = 1e-6;

    /**
     * A share of the curvature that is added to it, so that the corner of a check loss leaves the matrix definite in
     * double precision.
     */
    private static final double RIDGE = 1e-13;

    double[] after(double[] step) {
        return Vectors.minus(residuals, Matrices.combine(step, jacobian, residuals.length));
    }

    /** Returns J'WJ. */
    double[][] gram(double[] rowWeights) {
        double[][] weighted = Matrices.of(jacobian.length, j -> Vectors.product(jacobian[j], rowWeights));
        return Matrices.mirror(Matrices.of(
                jacobian.length,
                j -> Vectors.of(jacobian.length, k -> k < j ? 0 : Vectors.dot(weighted[j], jacobian[k]))));
    }

    /**
     * Returns the step that minimises the loss of the linearised residuals, plus Σ damping × step²/2, by Newton steps
     * with exact searches.
     */
    double[] minimum(ResidualLoss loss, double[] damping) {
        int size = jacobian.length;
        double[] step = new double[size];
        double gained = 0;
        for (int round = 0; round < MOST_STEPS; round++) {
            Parallel.checkInterrupt();
            double[] r = after(step);
            double[] drag = Vectors.product(damping, step);
            double[] score = Vectors.minus(
                    Matrices.times(jacobian, Vectors.of(r.length, i -> weights[i] * loss.slope(r[i]))), drag);
            double[][] curvature = gram(Vectors.of(r.length, i -> weights[i] * loss.curvature(r[i], STEERING)));
            IntStream.range(0, size).forEach(j -> curvature[j][j] += damping[j] + RIDGE * curvature[j][j]);
            double[] direction = room.size() == 0
                    ? Cholesky.skipping(curvature, 0).solve(score)
                    : QuadraticProgram.of(curvature, score)
                            .subjectTo(about(room, step))
                            .solve()
                            .parameters();
            double[] change = Matrices.combine(direction, jacobian, r.length);
            double start = Vectors.dot(drag, direction);
            double bend = Vectors.dot(Vectors.product(damping, direction), direction);
            double length = root(t -> {
                double fall = -start - t * bend;
                for (int i = 0; i < r.length; i++) {
                    fall += weights[i] * loss.slope(r[i] - t * change[i]) * change[i];
                }
                return fall;
            });
            double gain = length * Vectors.dot(score, direction) / 2;
            step = Vectors.step(step, length, direction);
            gained += gain;
            if (!(Vectors.dot(score, direction) > SETTLED * gained) || !(gain > 0)) {
                break;
            }
        }
        return step;
    }

    /** Returns where a falling function reaches 0, or 1 if it has not by then. */
    private static double root(DoubleUnaryOperator fall) {
        double first = fall.applyAsDouble(0);
        if (!(first > 0)) {
            return 0;
        }
        return fall.applyAsDouble(1) / first >= -SETTLED
                ? 1
                : new BrentSolver(1e-10, Double.MIN_NORMAL, 0)
                        .solve(Integer.MAX_VALUE, t -> fall.applyAsDouble(t) / first, 0, 1);
    }

    /** Returns constraints as they bear on a step from a point. */
    static Constraints about(Constraints constraints, double[] point) {
        double[][] rows = constraints.rows();
        double[] values = Matrices.times(rows, point);
        return Constraints.between(
                Vectors.minus(constraints.lower(), values), rows, Vectors.minus(constraints.upper(), values));
    }
}
