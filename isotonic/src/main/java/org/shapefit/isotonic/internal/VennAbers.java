package org.shapefit.isotonic.internal;

import org.shapefit.core.internal.linalg.Vectors;

/**
 * The inductive Venn–Abers predictor (Vovk, Petej and Fedorova, 2015). At a new score, p0 is the isotonic regression of
 * the rows and one more that has this score, the outcome 0 and the weight 1; p1 is the same with the outcome 1.
 *
 * <p>Both are step functions. The k scores cut the line into 2k + 1 pieces: below the first score, at it, between it
 * and the second, and so on. The arrays are shared and never changed.
 *
 * @param scores strictly rising
 * @param p0 its value on each piece
 * @param p1 likewise
 */
public record VennAbers(double[] scores, double[] p0, double[] p1) implements Calibrator {
    /** Fits rows with distinct scores, whose y is the share of events, in O(k log k). */
    public static VennAbers of(Sample rows) {
        int size = rows.size();
        double[] withOne = withHighestOutcome(rows.y(), rows.weights(), 1);
        // Turning both axes round makes the outcome 0 the highest.
        double[] turned =
                withHighestOutcome(Vectors.scaled(-1, Vectors.reversed(rows.y())), Vectors.reversed(rows.weights()), 0);
        double[] withZero = Vectors.of(size, i -> 0 - turned[size - 1 - i]);
        int[] kept = Vectors.which(
                size, i -> i == 0 || i == size - 1 || withZero[i] != withZero[i - 1] || withOne[i] != withOne[i + 1]);

        // Between two scores, a new 0 is always pooled with the score below it, and a new 1 with the score above.
        double[] p0 = new double[2 * kept.length + 1];
        double[] p1 = Vectors.filled(p0.length, 1);
        for (int k = 0; k < kept.length; k++) {
            p0[2 * k + 1] = withZero[kept[k]];
            p0[2 * k + 2] = withZero[kept[k]];
            p1[2 * k] = withOne[kept[k]];
            p1[2 * k + 1] = withOne[kept[k]];
        }
        return new VennAbers(Vectors.select(rows.x(), kept), p0, p1);
    }

    /**
     * Returns, for each row i, the isotonic regression there once a row of weight 1 is added to it, whose outcome is at
     * least every y.
     *
     * <p>Let m(a, b) be the mean of the rows from a to b and the new row. By the max-min formula the answer is the
     * greatest over a ≤ i of the least m(a, b) over b ≥ i. Since the new outcome is the highest, b may as well run over
     * all b ≥ a. So the answer is the running maximum of g(a), the least m(a, b). That is reached at the end of a block
     * of the isotonic regression of the rows from a on, and pooling from the right gives those blocks for every a in
     * turn.
     */
    private static double[] withHighestOutcome(double[] y, double[] weights, double outcome) {
        int size = y.length;
        RangeSums events = new RangeSums(Vectors.product(y, weights));
        RangeSums cases = new RangeSums(weights);
        double[] least = new double[size];
        // Block j holds the rows from edges[j] up to edges[j − 1], and block 1 is the last.
        int[] edges = new int[size + 1];
        edges[0] = size;
        int blocks = 0;
        for (int a = size - 1; a >= 0; a--) {
            while (blocks > 0
                    && mean(events, cases, a, edges[blocks]) >= mean(events, cases, edges[blocks], edges[blocks - 1])) {
                blocks--;
            }
            edges[++blocks] = a;
            // The blocks' means rise, so m falls while the next block lies below it, and from then on rises.
            int low = 0;
            int high = blocks - 1;
            while (low < high) {
                int j = (low + high + 1) >>> 1;
                double pooled = (outcome + events.of(a, edges[j])) / (1 + cases.of(a, edges[j]));
                if (mean(events, cases, edges[j], edges[j - 1]) < pooled) {
                    high = j - 1;
                } else {
                    low = j;
                }
            }
            least[a] = Math.min(outcome, (outcome + events.of(a, edges[low])) / (1 + cases.of(a, edges[low])));
        }
        for (int i = 1; i < size; i++) {
            least[i] = Math.max(least[i], least[i - 1]);
        }
        return least;
    }

    private static double mean(RangeSums events, RangeSums cases, int from, int to) {
        return events.of(from, to) / cases.of(from, to);
    }

    /** Returns the same predictor for scores of the opposite sign. */
    public VennAbers mirrored() {
        return new VennAbers(
                Vectors.map(Vectors.reversed(scores), score -> 0 - score), Vectors.reversed(p0), Vectors.reversed(p1));
    }

    /** Returns the piece that holds a score, which is not NaN, in O(log k). */
    public int piece(double score) {
        int below = Vectors.floorIndex(scores, score);
        return below >= 0 && scores[below] == score ? 2 * below + 1 : 2 * below + 2;
    }

    /** Returns the one probability on a piece: p1 / (1 − p0 + p1), which has the least regret in log loss. */
    public double probability(int piece) {
        return p1[piece] / (1 - p0[piece] + p1[piece]);
    }

    @Override
    public double at(double score) {
        return Double.isNaN(score) ? Double.NaN : probability(piece(score));
    }
}
