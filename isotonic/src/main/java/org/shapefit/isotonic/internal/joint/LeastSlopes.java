package org.shapefit.isotonic.internal.joint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Chooses the planes that carry a fit beyond its points. At a corner many planes pass under the other points. The least
 * steep is taken, so that no prediction depends on the path by which the fitted values were found.
 */
final class LeastSlopes {
    /**
     * The pulls of the slopes towards 0 that are tried in turn. A steep plane needs a weaker one to clear its
     * neighbours.
     */
    private static final double[] PULLS = {1e-6, 1e-8, 1e-10, 1e-12, 1e-14};

    /** The updates of the multipliers at each. */
    private static final int ROUNDS = 8;

    /** A plane may pass over a point by this multiple of the fitted values' own error. */
    private static final double LEEWAY = 3;

    /** It may always do so by this much, in standard units, since the weakest pulls magnify rounding. */
    private static final double LEAST_LEEWAY = 1e-7;

    private LeastSlopes() {}

    /** Returns the planes, in the units of the points. */
    static Planes of(double[][] x, JointSolver.Solution fit, double[] lower, double[] upper) {
        double tolerance = Math.max(LEAST_LEEWAY, LEEWAY * fit.error());
        double[] theta = fit.theta();
        double[] equal = Vectors.filled(theta.length, 1);
        double[][] slopes = new double[theta.length][];
        Parallel.ranges(theta.length, JointSolver.TASK, (from, to) -> {
            double[] room = new double[theta.length];
            for (int i = from; i < to; i++) {
                double[] found = least(new Support(x, equal, i, lower, upper), theta, tolerance, room)
                        .orElse(fit.slopes()[i]);
                slopes[i] = Vectors.of(x.length, c -> Math.max(lower[c], Math.min(upper[c], found[c])) + 0.0);
            }
        });
        double[] heights =
                Vectors.of(theta.length, i -> theta[i] - Vectors.dot(slopes[i], Vectors.of(x.length, c -> x[c][i])));
        int[] kept = distinct(x, heights, slopes, tolerance);
        double[] origin = new double[x.length];
        return new Planes(
                1,
                origin,
                Vectors.select(heights, kept),
                Matrices.of(kept.length, k -> slopes[kept[k]]),
                tolerance,
                origin,
                origin);
    }

    /**
     * Runs the method of multipliers on the slopes alone. It fails only where rounding leaves no room for any plane.
     */
    private static Optional<double[]> least(Support support, double[] theta, double tolerance, double[] room) {
        for (double pull : PULLS) {
            for (int round = 0; round < ROUNDS; round++) {
                support.settle(theta, 1 / pull, pull, room);
                Errors errors = new Errors();
                support.addErrors(errors, 1 / pull);
                if (errors.largest() <= tolerance) {
                    return Optional.of(support.slopes());
                }
                support.update(1 / pull);
            }
        }
        return Optional.empty();
    }

    /** Returns the planes from the least steep, without those that match an earlier one out to the furthest points. */
    private static int[] distinct(double[][] x, double[] heights, double[][] slopes, double tolerance) {
        double[] reach = Vectors.of(x.length, c -> Vectors.largest(x[c]));
        List<Integer> kept = new ArrayList<>();
        IntStream.range(0, heights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Vectors.norm(slopes[i])))
                .forEachOrdered(i -> {
                    if (kept.stream()
                            .noneMatch(k -> Math.abs(heights[i] - heights[k]) <= tolerance
                                    && Vectors.largest(Vectors.product(reach, Vectors.minus(slopes[i], slopes[k])))
                                            <= tolerance)) {
                        kept.add(i);
                    }
                });
        return kept.stream().mapToInt(i -> i).toArray();
    }
}
