package org.shapefit.isotonic.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Fitted values in the order of the rows. A staircase on sorted rows is kept as its runs, and written out only on
 * demand.
 *
 * @param ends where each value's run ends; null if there is a value for each row
 */
public record Runs(int @Nullable [] ends, double[] values) {
    /** Returns the runs of a staircase, on whose slopes none of these rising x lies. */
    public static Runs of(Polyline steps, double[] x) {
        return new Runs(
                Arrays.stream(steps.x())
                        .mapToInt(corner -> Vectors.floorIndex(x, corner) + 1)
                        .toArray(),
                steps.y());
    }

    /** Returns a new array with each row's value. */
    public double[] expanded() {
        int[] limits = ends;
        if (limits == null) {
            return values.clone();
        }
        double[] all = new double[limits[limits.length - 1]];
        Parallel.ranges(all.length, Parallel.CHUNK, (from, to) -> {
            for (int k = runOf(limits, from), i = from; i < to; i = limits[k++]) {
                Arrays.fill(all, i, Math.min(to, limits[k]), values[k]);
            }
        });
        return all;
    }

    private static int runOf(int[] limits, int row) {
        return Math.abs(Arrays.binarySearch(limits, row) + 1);
    }

    /** Returns the loss of some responses. */
    public double loss(Criterion criterion, double[] y, double[] weights) {
        int[] limits = ends;
        if (limits == null || criterion.isQuantile()) {
            return criterion.loss(y, limits == null ? values : expanded(), weights);
        }
        return Parallel.mapRanges(y.length, Parallel.CHUNK, (from, to) -> {
                    double sum = 0;
                    for (int k = runOf(limits, from), i = from; i < to; k++) {
                        double level = values[k];
                        for (int end = Math.min(to, limits[k]); i < end; i++) {
                            sum += weights[i] * (y[i] - level) * (y[i] - level);
                        }
                    }
                    return sum;
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }
}
