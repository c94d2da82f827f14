package org.shapefit.isotonic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Dominance;
import org.shapefit.isotonic.internal.Envelope;
import org.shapefit.isotonic.internal.Partitioning;
import org.shapefit.isotonic.internal.Sample;
import org.shapefit.isotonic.internal.UnsmoothedText;
import org.shapefit.isotonic.internal.UpperSets;

/**
 * The exact fit of a function that is monotone in each of several predictors, at any points: a full grid, one with
 * empty cells, or none. Two predictors take about O(n log n); more use minimum cuts on O(n log^(d−1) n) edges.
 * Immutable.
 *
 * <pre>{@code
 * ComponentwiseFit fit = ComponentwiseIsotonic.of(Shape.INCREASING, Shape.DECREASING).fit(points, y);
 * }</pre>
 */
public final class ComponentwiseIsotonic {
    private final int[] directions;
    private final Criterion criterion;

    private ComponentwiseIsotonic(int[] directions, Criterion criterion) {
        this.directions = directions;
        this.criterion = criterion;
    }

    /**
     * Returns the least-squares estimator, with one direction for each predictor.
     *
     * @throws IllegalArgumentException unless each is increasing or decreasing
     */
    public static ComponentwiseIsotonic of(Shape... directions) {
        Checks.require(
                directions.length > 0 && Arrays.stream(directions).allMatch(shape -> shape.curvature() == 0),
                "with several predictors, each shape must be increasing or decreasing");
        return new ComponentwiseIsotonic(
                Arrays.stream(directions).mapToInt(Shape::direction).toArray(), Criterion.SQUARES);
    }

    /** Keeps the values within bounds, as {@link Isotonic#withBounds} does. */
    public ComponentwiseIsotonic withBounds(double lower, double upper) {
        return new ComponentwiseIsotonic(directions, criterion.withBounds(lower, upper));
    }

    /** Fits a quantile, as {@link Isotonic#withQuantile} does. */
    public ComponentwiseIsotonic withQuantile(double level) {
        return new ComponentwiseIsotonic(directions, criterion.withQuantile(level));
    }

    /** Fits with equal weights; see {@link #fit(double[][], double[], double[])}. */
    public ComponentwiseFit fit(double[][] x, double[] y) {
        return fit(x, y, Vectors.filled(x.length, 1));
    }

    /**
     * Fits rows, where {@code x[i]} holds row i's predictors. The arrays are neither changed nor kept.
     *
     * @throws IllegalArgumentException if the lengths differ, a value is not finite, a weight is negative, or no weight
     *     is positive
     */
    public ComponentwiseFit fit(double[][] x, double[] y, double[] weights) {
        int n = Checks.matrix("x", x).length;
        Checks.length("x[0]", x[0], directions.length);
        Checks.finite("y", Checks.length("y", y, n));
        Checks.weights(weights, n);
        int[][] ranks = new int[directions.length][];
        // Ranking the pair (node so far, next rank) numbers the distinct points in lexical order.
        int[] nodes = new int[n];
        for (int c = 0; c < directions.length; c++) {
            int coordinate = c;
            int[] rank = Sample.ranks(Vectors.of(n, i -> directions[coordinate] * x[i][coordinate]));
            int[] before = nodes;
            nodes = Sample.ranks(Vectors.of(n, i -> (double) before[i] * n + rank[i]));
            ranks[c] = rank;
        }
        int[] example = new int[Arrays.stream(nodes).max().orElseThrow() + 1];
        for (int i = 0; i < n; i++) {
            example[nodes[i]] = i;
        }
        UpperSets order = Dominance.of(Arrays.stream(ranks)
                .map(rank -> Arrays.stream(example).map(i -> rank[i]).toArray())
                .toArray(int[][]::new));
        double[] values = Partitioning.fit(order, nodes, y, weights, criterion);
        int[] known = IntStream.range(0, example.length)
                .filter(node -> !Double.isNaN(values[node]))
                .boxed()
                .sorted(Comparator.comparingDouble(node -> values[node]))
                .mapToInt(node -> node)
                .toArray();
        Envelope envelope = new Envelope(
                directions,
                Matrices.of(known.length, k -> x[example[known[k]]].clone()),
                Vectors.select(values, known));
        double[] fitted = Vectors.select(values, nodes);
        IntStream.range(0, n).filter(i -> Double.isNaN(fitted[i])).forEach(i -> fitted[i] = envelope.at(x[i]));
        List<Shape> shapes = Lists.of(directions.length, c -> directions[c] > 0 ? Shape.INCREASING : Shape.DECREASING);
        return new ComponentwiseFit(
                new ComponentwiseModel(envelope),
                fitted,
                criterion.loss(y, fitted, weights),
                UnsmoothedText.of(shapes, criterion));
    }
}
