package org.shapefit.inference.internal.shape;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.ShapedCurve;

/**
 * The distinct values of a curve's variable, and linear splines in their ranks. Ranks follow the rows' information, so
 * each spline rests on a like share of it, however skewed the variable or rare the events.
 *
 * @param values the distinct values, rising
 * @param ofRow the position of each row's value among them
 * @param ranks each value's mid-rank, between 0 and 1
 */
record Ranks(double[] values, int[] ofRow, double[] ranks) {
    /** The share of a rank that counts observations alike, which keeps apart those without any information. */
    private static final double EVEN = 0.1;

    /** Ranks the rows that a curve reaches. Any other row is put at the least value. */
    static Ranks of(ShapedCurve curve, double[] weights, double[] counts) {
        int[] reached = curve.reached();
        Ranks own = of(
                Vectors.select(curve.x(), reached),
                Vectors.of(reached.length, k -> weights[reached[k]] * Math.pow(curve.multipliers()[reached[k]], 2)),
                Vectors.select(counts, reached));
        int[] ofRow = new int[weights.length];
        for (int k = 0; k < reached.length; k++) {
            ofRow[reached[k]] = own.ofRow[k];
        }
        return new Ranks(own.values, ofRow, own.ranks);
    }

    private static Ranks of(double[] x, double[] weights, double[] counts) {
        double observations = Vectors.sum(counts);
        double[] values =
                Arrays.stream(x).map(value -> value + 0.0).sorted().distinct().toArray();
        int[] ofRow = Arrays.stream(x)
                .mapToInt(value -> Vectors.floorIndex(values, value))
                .toArray();
        double total = Vectors.sum(weights);
        double[] shares = new double[values.length];
        for (int i = 0; i < x.length; i++) {
            shares[ofRow[i]] += (total > 0 ? (1 - EVEN) * weights[i] / total : 0) + EVEN * counts[i] / observations;
        }
        double[] ranks = new double[values.length];
        double below = 0;
        for (int j = 0; j < ranks.length; j++) {
            ranks[j] = below + shares[j] / 2;
            below += shares[j];
        }
        return new Ranks(values, ofRow, ranks);
    }

    /** Returns the ranks of up to this many of the values, evenly spread and with both ends. */
    double[] knots(int count) {
        return count >= ranks.length ? ranks : Vectors.select(ranks, spread(ranks, count));
    }

    /** Returns the positions of up to this many of some rising numbers, nearest to even steps between their ends. */
    static int[] spread(double[] rising, int count) {
        int last = rising.length - 1;
        return IntStream.range(0, count)
                .map(k -> {
                    double wanted = rising[0] + (rising[last] - rising[0]) * k / (count - 1);
                    int below = Math.max(0, Math.min(last - 1, Vectors.floorIndex(rising, wanted)));
                    return wanted - rising[below] <= rising[below + 1] - wanted ? below : below + 1;
                })
                .distinct()
                .toArray();
    }

    /** Returns each row's linear B-splines on some knots, times its multiplier. */
    SparseRow[] hats(double[] knots, double[] multipliers) {
        return SparseRow.rows(
                ofRow.length,
                i -> multipliers[i] == 0
                        ? SparseRow.ZERO
                        : (knots.length == 1 ? SparseRow.unit(0) : hats(knots, ranks[ofRow[i]])).times(multipliers[i]));
    }

    /** Returns the linear B-splines on some knots, at a rank between the first and the last. */
    static SparseRow hats(double[] knots, double rank) {
        int left = Math.min(knots.length - 2, Vectors.floorIndex(knots, rank));
        double share = (rank - knots[left]) / (knots[left + 1] - knots[left]);
        return new SparseRow(new int[] {left, left + 1}, new double[] {1 - share, share});
    }
}
