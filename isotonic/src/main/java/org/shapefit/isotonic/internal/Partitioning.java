package org.shapefit.isotonic.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Exact isotonic regression under any order, by recursive partitioning (Maxwell and Muckstadt, 1985; Hochbaum and
 * Queyranne, 2003). The nodes whose fit exceeds a threshold are the upper set that gains most by exceeding it; each
 * side is then a problem of its own. Least squares takes the mean as threshold, and the check loss halves the
 * responses.
 */
public final class Partitioning {
    /** A gain below this share of the gains' total size is rounding. */
    private static final double NO_GAIN = 1e-13;

    private final BiFunction<int[], double[], boolean[]> finder;
    /** The rows of each node, as the targets of its edges. */
    private final Graph rows;

    private final double[] y;
    private final double[] weights;
    private final double[] values;
    private final Deque<Part> pending = new ArrayDeque<>();

    /** Nodes whose values lie in a range: of numbers for least squares, of the responses' ranks for the check loss. */
    private record Part(int[] nodes, double low, double high) {}

    private Partitioning(UpperSets order, int[] nodeOfRow, double[] y, double[] weights) {
        finder = order.finder();
        rows = Graph.of(
                order.size(),
                IntStream.range(0, y.length)
                        .filter(i -> weights[i] > 0)
                        .flatMap(i -> IntStream.of(nodeOfRow[i], i))
                        .toArray());
        this.y = y;
        this.weights = weights;
        values = Vectors.filled(order.size(), Double.NaN);
    }

    /** Returns each node's value, or NaN for a node without weight. */
    public static double[] fit(UpperSets order, int[] nodeOfRow, double[] y, double[] weights, Criterion criterion) {
        double unit = Vectors.powerOfTwo(Vectors.largest(Vectors.of(y.length, i -> weights[i] > 0 ? y[i] : 0)));
        Partitioning problem = new Partitioning(
                order,
                nodeOfRow,
                Vectors.of(y.length, i -> weights[i] > 0 ? y[i] / unit : 0),
                Vectors.scaled(1 / Vectors.powerOfTwo(Vectors.largest(weights)), weights));
        int[] all = IntStream.range(0, order.size()).toArray();
        double[] levels = criterion.isQuantile()
                ? Sample.distinct(Vectors.select(problem.y, problem.rows.targets()))
                : new double[0];
        problem.pending.push(
                criterion.isQuantile()
                        ? new Part(all, 0, levels.length - 1)
                        : new Part(all, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        while (!problem.pending.isEmpty()) {
            Parallel.checkInterrupt();
            Part part = problem.pending.pop();
            if (criterion.isQuantile()) {
                problem.splitAtMiddle(part, levels, criterion.quantile());
            } else {
                problem.splitAtMean(part);
            }
        }
        return criterion.clip(Vectors.scaled(unit, problem.values));
    }

    /** Returns, for each node, the weighted sum of a function of its responses. */
    private double[] sums(int[] nodes, DoubleUnaryOperator term) {
        double[] sums = new double[nodes.length];
        for (int k = 0; k < nodes.length; k++) {
            for (int e = rows.starts()[nodes[k]]; e < rows.starts()[nodes[k] + 1]; e++) {
                int row = rows.targets()[e];
                sums[k] += weights[row] * term.applyAsDouble(y[row]);
            }
        }
        return sums;
    }

    private void splitAtMean(Part part) {
        double[] mass = sums(part.nodes, response -> 1);
        double total = Vectors.sum(mass);
        double rough = Vectors.sum(sums(part.nodes, response -> response)) / total;
        // Centring twice keeps the rounding of the mean, times a heavy weight, from outweighing light rows.
        double[] gains = sums(part.nodes, response -> response - rough);
        double rest = Vectors.sum(gains) / total;
        Vectors.addScaled(gains, -rest, mass);
        double mean = Math.max(part.low, Math.min(part.high, rough + rest));
        boolean[] upper = part.nodes.length == 1 ? new boolean[1] : finder.apply(part.nodes, gains);
        double[] sides = new double[2];
        double gain = 0;
        double size = 0;
        for (int k = 0; k < upper.length; k++) {
            sides[upper[k] ? 1 : 0] += mass[k];
            gain += upper[k] ? gains[k] : 0;
            size += Math.abs(gains[k]);
        }
        if (gain > NO_GAIN * size && sides[0] > 0 && sides[1] > 0) {
            split(part, upper, mean, mean);
        } else {
            settle(part, mean);
        }
    }

    private void splitAtMiddle(Part part, double[] levels, double level) {
        if (part.low == part.high) {
            settle(part, levels[(int) part.low]);
            return;
        }
        int middle = (int) (part.low + part.high) / 2;
        // The slight lean picks the lowest of equally good fits.
        split(
                part,
                finder.apply(
                        part.nodes,
                        sums(part.nodes, response -> (response > levels[middle] ? level : level - 1) - 1e-12)),
                middle,
                middle + 1.0);
    }

    private void split(Part part, boolean[] upper, double lowerTop, double upperBottom) {
        int[][] sides = {new int[upper.length], new int[upper.length]};
        int[] sizes = new int[2];
        for (int k = 0; k < upper.length; k++) {
            int side = upper[k] ? 1 : 0;
            sides[side][sizes[side]++] = part.nodes[k];
        }
        if (sizes[0] > 0) {
            pending.push(new Part(Arrays.copyOf(sides[0], sizes[0]), part.low, lowerTop));
        }
        if (sizes[1] > 0) {
            pending.push(new Part(Arrays.copyOf(sides[1], sizes[1]), upperBottom, part.high));
        }
    }

    private void settle(Part part, double value) {
        for (int node : part.nodes) {
            values[node] = rows.starts()[node] < rows.starts()[node + 1] ? value : Double.NaN;
        }
    }
}
