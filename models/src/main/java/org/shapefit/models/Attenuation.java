package org.shapefit.models;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Half the Poisson deviance of transmission counts, plus the prior, as a function of the pixels. It is convex, and is
 * minimised within bounds by a projected Newton method (Bertsekas, 1982).
 *
 * @param differences one row for each pair of neighbours
 * @param edge the difference beyond which the prior grows only linearly; infinite for a quadratic one
 */
record Attenuation(
        Compressed rays, double[] counts, double[] blank, Compressed differences, double strength, double edge) {
    /**
     * It has converged when no pixel, with the others held, is further than this many standard errors from its best
     * value.
     */
    private static final double TOLERANCE = 1e-7;

    private static final int MOST_STEPS = 2000;
    private static final int MOST_INNER_STEPS = 200;
    private static final int MOST_HALVINGS = 50;

    /**
     * Beyond its edge the prior has no curvature, so it is given this share of its majoriser's, which keeps a step
     * finite.
     */
    private static final double STIFFENING = 0.05;

    double[] means(double[] theta) {
        double[] lines = rays.times(theta);
        return Vectors.of(lines.length, i -> blank[i] * Math.exp(-lines[i]));
    }

    double deviance(double[] theta) {
        double[] lines = rays.times(theta);
        return 2
                * IntStream.range(0, counts.length)
                        .mapToDouble(i -> {
                            double excess = counts[i] == 0 ? 0 : Math.log(blank[i] / counts[i]) - lines[i];
                            return counts[i] == 0
                                    ? blank[i] * Math.exp(-lines[i])
                                    : counts[i] * (Math.expm1(excess) - excess);
                        })
                        .sum();
    }

    private double prior(double gap) {
        return strength * (Math.abs(gap) <= edge ? gap * gap / 2 : edge * (Math.abs(gap) - edge / 2));
    }

    /**
     * Returns the change in the objective by a move. It is summed as changes, since near the minimum it is far below
     * the objective's rounding.
     */
    private double change(double[] means, double[] gaps, double[] move) {
        double[] lines = rays.times(move);
        double[] widening = differences.times(move);
        double change = 0;
        for (int i = 0; i < lines.length; i++) {
            change += means[i] * Math.expm1(-lines[i]) + counts[i] * lines[i];
        }
        for (int k = 0; k < gaps.length; k++) {
            double after = gaps[k] + widening[k];
            change += Math.max(Math.abs(gaps[k]), Math.abs(after)) <= edge
                    ? strength * widening[k] * (gaps[k] + widening[k] / 2)
                    : Math.min(Math.abs(gaps[k]), Math.abs(after)) > edge && gaps[k] * after > 0
                            ? strength * edge * Math.signum(after) * widening[k]
                            : prior(after) - prior(gaps[k]);
        }
        return change;
    }

    private static double[] diagonal(Compressed matrix, double[] weights) {
        double[] sums = new double[matrix.columns()];
        for (int row = 0; row < weights.length; row++) {
            for (int at = matrix.start()[row]; at < matrix.start()[row + 1]; at++) {
                sums[matrix.index()[at]] += weights[row] * matrix.value()[at] * matrix.value()[at];
            }
        }
        return sums;
    }

    /** Returns the minimiser within some bounds, from a start within them. */
    double[] minimise(double[] start, double[] lower, double[] upper) {
        double[] theta = start;
        int size = theta.length;
        for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
            double[] at = theta;
            double[] means = means(at);
            double[] gaps = differences.times(at);
            double[] score = Vectors.minus(
                    rays.combine(Vectors.minus(means, counts)),
                    differences.combine(Vectors.of(
                            gaps.length, k -> strength * Math.max(-edge, Math.min(edge, gaps[k])))));
            double[] bends = Vectors.of(
                    gaps.length,
                    k -> strength * (Math.abs(gaps[k]) <= edge ? 1 : STIFFENING * edge / Math.abs(gaps[k])));
            double[] diagonal = Vectors.step(diagonal(rays, means), 1, diagonal(differences, bends));
            UnaryOperator<double[]> within =
                    move -> Vectors.of(size, j -> Math.max(lower[j], Math.min(upper[j], at[j] + move[j])));
            double[] alone = Vectors.of(size, j -> diagonal[j] > 0 ? score[j] / diagonal[j] : 0);
            double[] target = within.apply(alone);
            double distance = Vectors.largest(Vectors.of(
                    size,
                    j -> Math.sqrt(diagonal[j]) * Math.max(0, Math.abs(target[j] - at[j]) - 16 * Math.ulp(at[j]))));
            if (distance <= TOLERANCE) {
                return at;
            }
            // A pixel whose own step would end on a bound takes that step. The others take Newton's.
            double[] inverse = Vectors.of(
                    size, j -> diagonal[j] > 0 && target[j] > lower[j] && target[j] < upper[j] ? 1 / diagonal[j] : 0);
            double[] newton = NewtonSystem.solve(
                    move -> Vectors.step(
                            rays.combine(Vectors.product(means, rays.times(move))),
                            1,
                            differences.combine(Vectors.product(bends, differences.times(move)))),
                    residual -> Vectors.product(inverse, residual),
                    score,
                    Math.min(0.1, Math.sqrt(distance)),
                    MOST_INNER_STEPS);
            double[] step = Vectors.of(size, j -> inverse[j] > 0 ? newton[j] : alone[j]);
            int halvings = 0;
            do {
                theta = within.apply(Vectors.scaled(Math.scalb(1.0, -halvings), step));
            } while (!(change(means, gaps, Vectors.minus(theta, at)) < 0) && ++halvings < MOST_HALVINGS);
            if (halvings == MOST_HALVINGS) {
                break;
            }
        }
        throw new SolverException(
                "no optimum was found, since the rays hardly determine the picture; use a stronger smoothing prior");
    }
}
