package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Monotone quantile regression in O(n log n), by dynamic programming on a convex, piecewise linear cost. The least cost
 * of the rows so far, as a function of a cap on the last value, is held as a heap of the points where its slope grows.
 */
final class QuantileSweep {
    /** A weight that cancels to within this share counts as gone, so that ties break alike in any units. */
    private static final double CANCELLED = 1e-11;

    /** For each distinct x: the least cost of the rows up to it, and the lowest last value that reaches that cost. */
    final double[] costs;

    private final double[] best;
    private final double[] keys;
    private final double[] slopes;
    private int size;

    /** Sweeps a sample for a fit that rises from its first row. */
    QuantileSweep(Sample sample, double level) {
        int n = sample.size();
        double[] x = sample.x();
        double[] y = sample.y();
        keys = new double[n];
        slopes = new double[n];
        int groups =
                1 + (int) IntStream.range(1, n).filter(i -> x[i] != x[i - 1]).count();
        costs = new double[groups];
        best = new double[groups];
        double cost = 0;
        for (int g = 0, i = 0; g < groups; g++) {
            double origin = y[i];
            double excess = 0;
            do {
                push(y[i], sample.weights()[i]);
                excess += (1 - level) * sample.weights()[i];
                cost -= (1 - level) * sample.weights()[i] * (y[i] - origin);
            } while (++i < n && x[i] == x[i - 1]);
            double slack = CANCELLED * excess;
            while (size > 1 && slopes[0] <= excess + slack) {
                cost += slopes[0] * (keys[0] - origin);
                excess -= slopes[0];
                pop();
            }
            cost += excess * (keys[0] - origin);
            slopes[0] -= excess;
            costs[g] = cost;
            best[g] = keys[0];
        }
    }

    /** Returns the rising fit to the first groups. */
    double[] values(int groups) {
        double[] values = Arrays.copyOf(best, groups);
        for (int g = groups - 2; g >= 0; g--) {
            values[g] = Math.min(values[g], values[g + 1]);
        }
        return values;
    }

    private void push(double key, double slope) {
        int at = size++;
        for (; at > 0 && keys[(at - 1) / 2] < key; at = (at - 1) / 2) {
            keys[at] = keys[(at - 1) / 2];
            slopes[at] = slopes[(at - 1) / 2];
        }
        keys[at] = key;
        slopes[at] = slope;
    }

    private void pop() {
        size--;
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && keys[child + 1] > keys[child] ? 1 : 0;
            if (keys[child] <= keys[size]) {
                break;
            }
            keys[at] = keys[child];
            slopes[at] = slopes[child];
            at = child;
        }
        keys[at] = keys[size];
        slopes[at] = slopes[size];
    }
}
