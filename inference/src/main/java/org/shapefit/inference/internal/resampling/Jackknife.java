package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.inference.internal.simulation.Replicates;

/**
 * The acceleration of BCa intervals, from the statistic with each row, or for many rows each of some groups, left out.
 */
public final class Jackknife {
    private static final int MOST_GROUPS = 200;

    private final int rows;
    private final UnaryOperator<double[]> ofCounts;
    private double @Nullable [][] values;

    /** Takes the statistic as a function of how many times each row counts. */
    public Jackknife(int rows, UnaryOperator<double[]> ofCounts) {
        this.rows = rows;
        this.ofCounts = ofCounts;
    }

    /** Returns the acceleration of one value. */
    public synchronized double acceleration(int index) {
        if (values == null) {
            int groups = Math.min(rows, MOST_GROUPS);
            values = Parallel.map(
                            groups,
                            g -> Optional.ofNullable(Replicates.orNull(() ->
                                    ofCounts.apply(Vectors.of(rows, i -> i % groups == g ? 0 : 1)))))
                    .stream()
                    .flatMap(Optional::stream)
                    .toArray(double[][]::new);
        }
        double[] own = Arrays.stream(values).mapToDouble(row -> row[index]).toArray();
        double[] influence = Vectors.minus(Vectors.filled(own.length, Vectors.sum(own) / own.length), own);
        double size = Vectors.norm(influence);
        return size > 1e-12 * Vectors.largest(own)
                ? Arrays.stream(influence).map(u -> Math.pow(u / size, 3)).sum() / 6
                : 0;
    }
}
