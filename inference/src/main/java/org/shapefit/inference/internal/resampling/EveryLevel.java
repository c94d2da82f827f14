package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Draws ordinal responses in which every level occurs. The model has only the levels that the data showed, so the data
 * themselves are a sample given that event, and samples that are to be compared with them must be too.
 */
final class EveryLevel {
    /** This many draws nearly always give such a sample if up to six levels expect one row each. */
    private static final int MOST_DRAWS = 100;

    private EveryLevel() {}

    /** Takes a source of responses, which count the levels from 1. */
    static double[] of(Supplier<double[]> draw, int levels, RandomGenerator random) {
        double[] y = draw.get();
        for (int k = 1; k < MOST_DRAWS && Arrays.stream(y).distinct().count() < levels; k++) {
            y = draw.get();
        }
        int[] counts = new int[levels + 1];
        Arrays.stream(y).forEach(level -> counts[(int) level]++);
        for (int level = 1; level <= levels; level++) {
            if (counts[level] == 0) {
                fill(y, counts, level, random);
            }
        }
        return y;
    }

    /** Moves a row to an empty level from the nearest level that can spare one. */
    private static void fill(double[] y, int[] counts, int empty, RandomGenerator random) {
        int nearest = Vectors.whichMin(
                Vectors.of(counts.length, level -> counts[level] > 1 ? Math.abs(level - empty) : counts.length));
        int[] rows = Vectors.which(y.length, i -> y[i] == nearest);
        y[rows[random.nextInt(rows.length)]] = empty;
        counts[nearest]--;
        counts[empty]++;
    }
}
