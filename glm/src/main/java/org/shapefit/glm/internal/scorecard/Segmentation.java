package org.shapefit.glm.internal.scorecard;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Joins neighbouring cells into bands so that the weighted squares of a profile about its means in the bands are least.
 * Dynamic programming finds the best bands of each number exactly (Fisher, 1958).
 */
final class Segmentation {
    /** An edge moves to a rounder number if that adds less than this share to the squares of its two bands. */
    private static final double ROUNDING_COSTS = 0.1;

    /** Edge k lies below cell k + 1. */
    private final double[] edges;

    private final BitSet fixed;

    /** The squares within cells i to j − 1, at [i][j]; infinite across a fixed edge. */
    private final double[][] squares;

    /** Takes a vector and a weight for each cell, and the edges that must stay. */
    Segmentation(double[][] profile, double[] weights, double[] edges, BitSet fixed) {
        this.edges = edges;
        this.fixed = fixed;
        int cells = profile.length;
        squares = Matrices.of(cells, i -> Vectors.filled(cells + 1, Double.POSITIVE_INFINITY));
        for (int i = 0; i < cells; i++) {
            double[] mean = profile[i].clone();
            double weight = 0;
            double sum = 0;
            for (int j = i; j < cells && (j == i || !fixed.get(j - 1)); j++) {
                if (weights[j] > 0) {
                    double[] away = Vectors.minus(profile[j], mean);
                    double share = weights[j] / (weight + weights[j]);
                    sum += weight * share * Vectors.dot(away, away);
                    Vectors.addScaled(mean, share, away);
                    weight += weights[j];
                }
                squares[i][j + 1] = sum;
            }
        }
    }

    /**
     * Returns the edges of the fewest bands whose squares are within both some limit and a share of those that the
     * fixed edges alone leave, or else of the most bands.
     *
     * @param most bands, not counting those that the fixed edges add
     * @param negligible squares that are always within the limit
     */
    double[] edges(int most, double limit, double share, double negligible, RoundNumbers round) {
        int cells = squares.length;
        double[] best = squares[0];
        List<int[]> starts = new ArrayList<>();
        double enough = Double.NaN;
        while (starts.size() + 1 < Math.min(cells, most + fixed.cardinality())) {
            if (starts.size() == fixed.cardinality()) {
                enough = Math.max(negligible, Math.min(limit, share * best[cells]));
            }
            if (best[cells] <= enough) {
                break;
            }
            best = withOneMore(best, starts);
        }
        int[] bounds = new int[starts.size() + 2];
        bounds[bounds.length - 1] = cells;
        for (int k = starts.size(); k > 0; k--) {
            bounds[k] = starts.get(k - 1)[bounds[k + 1]];
        }
        for (int k = 1; k + 1 < bounds.length; k++) {
            bounds[k] = fixed.get(bounds[k] - 1) ? bounds[k] : rounder(bounds[k - 1], bounds[k], bounds[k + 1], round);
        }
        return Vectors.of(bounds.length - 2, k -> edges[bounds[k + 1] - 1]);
    }

    /** Returns the least squares of the first j cells with one band more, and notes where that band starts. */
    private double[] withOneMore(double[] best, List<int[]> starts) {
        double[] next = Vectors.filled(best.length, Double.POSITIVE_INFINITY);
        int[] start = new int[best.length];
        for (int j = 2; j < best.length; j++) {
            for (int i = j - 1; i > 0 && Double.isFinite(squares[i][j]); i--) {
                if (best[i] + squares[i][j] < next[j]) {
                    next[j] = best[i] + squares[i][j];
                    start[j] = i;
                }
            }
        }
        starts.add(start);
        return next;
    }

    private int rounder(int from, int split, int to, RoundNumbers round) {
        IntToDoubleFunction cost = at -> squares[from][at] + squares[at][to];
        return IntStream.range(from + 1, to)
                .filter(at -> cost.applyAsDouble(at) <= (1 + ROUNDING_COSTS) * cost.applyAsDouble(split))
                .boxed()
                .max(Comparator.<Integer>comparingInt(at -> round.roundness(edges[at - 1]))
                        .thenComparingDouble(at -> -cost.applyAsDouble(at)))
                .orElse(split);
    }
}
