package org.shapefit.isotonic.internal;

import java.util.BitSet;
import java.util.function.BiFunction;

/**
 * The componentwise order on points in a plane, numbered by first and then second coordinate. An upper set is cut off
 * by a falling staircase, and one sweep finds the best: a point's loss cancels the gains nearest below it.
 *
 * @param heights each point's rank in the second coordinate
 */
record Staircase(int[] heights, int levels) implements UpperSets {
    @Override
    public int size() {
        return heights.length;
    }

    @Override
    public BiFunction<int[], double[], boolean[]> finder() {
        double[] credit = new double[levels];
        RankSet held = new RankSet(levels);
        return (nodes, gains) -> {
            // For a losing point: the height at which its loss was covered, or −1.
            int[] covered = new int[nodes.length];
            for (int k = 0; k < nodes.length; k++) {
                int height = heights[nodes[k]];
                covered[k] = height;
                if (gains[k] > 0) {
                    credit[height] += gains[k];
                    held.add(height);
                }
                for (double debt = -gains[k]; debt > 0; ) {
                    int at = held.floor(height);
                    covered[k] = at;
                    if (at < 0) {
                        break;
                    }
                    double paid = Math.min(debt, credit[at]);
                    debt -= paid;
                    credit[at] -= paid;
                    if (credit[at] == 0) {
                        held.remove(at);
                    }
                }
            }
            boolean[] upper = new boolean[nodes.length];
            for (int k = nodes.length - 1, step = 0; k >= 0; k--) {
                int height = heights[nodes[k]];
                step = covered[k] < step && step <= height ? height + 1 : step;
                upper[k] = height >= step;
                credit[height] = 0;
                held.remove(height);
            }
            return upper;
        };
    }

    /** A set of small integers with a summary word for every 64 words, so that a search skips empty stretches. */
    private static final class RankSet {
        private final long[] words;
        private final BitSet occupied = new BitSet();

        RankSet(int size) {
            words = new long[size / Long.SIZE + 1];
        }

        void add(int value) {
            words[value >> 6] |= 1L << value;
            occupied.set(value >> 6);
        }

        void remove(int value) {
            words[value >> 6] &= ~(1L << value);
            if (words[value >> 6] == 0) {
                occupied.clear(value >> 6);
            }
        }

        int floor(int value) {
            int word = value >> 6;
            long below = words[word] & (-1L >>> (63 - (value & 63)));
            if (below == 0) {
                word = occupied.previousSetBit(word - 1);
                below = word < 0 ? 0 : words[word];
            }
            return below == 0 ? -1 : (word << 6) + 63 - Long.numberOfLeadingZeros(below);
        }
    }
}
