package org.shapefit.benchmarks;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;

/** Answers for the stress study that owe nothing to the GLM fitter. */
final class Oracles {
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** The candidates for each end of a line, and the golden sections that then refine each. */
    private static final int GRID = 12;

    private static final int SECTIONS = 20;

    private Oracles() {}

    /** Returns each row's mean in the monotone fit, by the max-min formula over blocks of distinct x. */
    static double[] pooledMeans(AwkwardData data, int direction) {
        double[] keys = Arrays.stream(data.x())
                .map(x -> direction * x + 0.0)
                .distinct()
                .sorted()
                .toArray();
        int[] place = Arrays.stream(data.x())
                .mapToInt(x -> Arrays.binarySearch(keys, direction * x + 0.0))
                .toArray();
        double[] sums = new double[keys.length];
        double[] exposures = new double[keys.length];
        for (int i = 0; i < place.length; i++) {
            sums[place[i]] += data.weights()[i] * data.y()[i];
            exposures[place[i]] += data.weights()[i] * Math.exp(data.offset()[i]);
        }
        double[] pooled = Vectors.filled(keys.length, Double.NEGATIVE_INFINITY);
        for (int from = 0; from < keys.length; from++) {
            double[] means = new double[keys.length];
            double sum = 0;
            double exposure = 0;
            for (int to = from; to < keys.length; to++) {
                sum += sums[to];
                exposure += exposures[to];
                means[to] = sum / exposure;
            }
            double least = Double.POSITIVE_INFINITY;
            for (int k = keys.length - 1; k >= from; k--) {
                least = Math.min(least, means[k]);
                pooled[k] = Math.max(pooled[k], least);
            }
        }
        return Vectors.of(place.length, i -> pooled[place[i]] * Math.exp(data.offset()[i]));
    }

    /**
     * Returns the deviance of the best line in η that a direct search finds among those whose slope has a sign (or
     * either, for 0). The line is known by its two ends, which are tried on a grid of the linked responses.
     */
    static double bestLine(AwkwardData data, int direction, double size) {
        Link link = data.family().link();
        int n = data.x().length;
        DoubleSummaryStatistics range = Arrays.stream(data.x()).summaryStatistics();
        double width = Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
        DoubleBinaryOperator deviance = (left, right) -> {
            double value = data.deviance(
                    Vectors.of(
                            n,
                            i -> link.mean(data.offset()[i]
                                    + left * ((range.getMax() - data.x()[i]) / width)
                                    + right * ((data.x()[i] - range.getMin()) / width))),
                    size);
            return direction * (right - left) < 0 || Double.isNaN(value) || (range.getMax() == range.getMin())
                    ? Double.POSITIVE_INFINITY
                    : value;
        };
        double[] grid = candidates(data);
        int[] best = {0, 0};
        for (int a = 0; a < grid.length; a++) {
            for (int b = 0; b < grid.length; b++) {
                if (deviance.applyAsDouble(grid[a], grid[b]) < deviance.applyAsDouble(grid[best[0]], grid[best[1]])) {
                    best = new int[] {a, b};
                }
            }
        }
        int left = best[0];
        int right = best[1];
        return least(grid, left, a -> least(grid, right, b -> deviance.applyAsDouble(a, b)));
    }

    private static double[] candidates(AwkwardData data) {
        Link link = data.family().link();
        int n = data.y().length;
        double mean = Vectors.dot(data.weights(), data.y()) / Vectors.sum(data.weights());
        double[] linked = IntStream.range(0, n)
                .mapToDouble(i -> link.apply(data.y()[i]) - data.offset()[i])
                .sorted()
                .toArray();
        Comparator<Integer> byX = Comparator.comparingDouble(i -> data.x()[i]);
        List<Integer> rows = IntStream.range(0, n).boxed().toList();
        return DoubleStream.concat(
                        IntStream.range(0, GRID).mapToDouble(k -> linked[k * (n - 1) / (GRID - 1)]),
                        DoubleStream.of(
                                        mean,
                                        data.y()[Collections.min(rows, byX)],
                                        data.y()[Collections.max(rows, byX)],
                                        0.5)
                                .map(link::apply))
                .filter(Double::isFinite)
                .distinct()
                .sorted()
                .toArray();
    }

    /** Returns the least value found by golden sections between a grid point's neighbours. */
    private static double least(double[] grid, int at, DoubleUnaryOperator function) {
        double low = grid[Math.max(0, at - 1)];
        double high = grid[Math.min(grid.length - 1, at + 1)];
        double inner = low + GOLDEN * (high - low);
        double value = function.applyAsDouble(inner);
        for (int k = 0; k < SECTIONS; k++) {
            double other = low + high - inner;
            double there = function.applyAsDouble(other);
            double loser = there < value ? inner : other;
            inner = there < value ? other : inner;
            value = Math.min(value, there);
            low = loser < inner ? loser : low;
            high = loser > inner ? loser : high;
        }
        return Math.min(value, function.applyAsDouble(grid[at]));
    }
}
