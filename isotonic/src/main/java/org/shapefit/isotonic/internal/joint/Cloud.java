package org.shapefit.isotonic.internal.joint;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The rows of a convex problem, gathered at their distinct points.
 *
 * @param x the points, one array for each predictor
 * @param first where each point's rows begin, and last the number of rows
 */
record Cloud(double[][] x, int[] first, double[] y, double[] weights) {
    /** Gathers rows of positive weight. They are sorted first, so their order changes nothing. */
    static Cloud of(double[][] points, double[] y, double[] weights) {
        int[] order = IntStream.range(0, y.length)
                .filter(row -> weights[row] > 0)
                .boxed()
                .sorted(Comparator.<Integer, double[]>comparing(row -> points[row], Arrays::compare)
                        .thenComparingDouble(row -> y[row])
                        .thenComparingDouble(row -> weights[row]))
                .mapToInt(row -> row)
                .toArray();
        int[] first = Vectors.which(
                order.length + 1,
                k -> k == 0 || k == order.length || !Arrays.equals(points[order[k]], points[order[k - 1]]));
        return new Cloud(
                Matrices.of(points[0].length, c -> Vectors.of(first.length - 1, i -> points[order[first[i]]][c])),
                first,
                Vectors.select(y, order),
                Vectors.select(weights, order));
    }

    /** Returns the number of points. */
    int size() {
        return first.length - 1;
    }

    double weight(int i) {
        return Arrays.stream(weights, first[i], first[i + 1]).sum();
    }

    double[] point(int i) {
        return Vectors.of(x.length, c -> x[c][i]);
    }

    /** Returns the points that pass a test, with their rows. */
    Cloud where(IntPredicate test) {
        int[] kept = Vectors.which(size(), test);
        int[] rows = Arrays.stream(kept)
                .flatMap(i -> IntStream.range(first[i], first[i + 1]))
                .toArray();
        int[] starts = new int[kept.length + 1];
        for (int k = 0; k < kept.length; k++) {
            starts[k + 1] = starts[k] + first[kept[k] + 1] - first[kept[k]];
        }
        return new Cloud(
                Matrices.of(x.length, c -> Vectors.select(x[c], kept)),
                starts,
                Vectors.select(y, rows),
                Vectors.select(weights, rows));
    }
}
