package org.shapefit.isotonic.internal;

import java.io.Serializable;
import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * The pool-adjacent-violators algorithm as a stack of level sets, in linear time. Pooling may happen in any order, so
 * neighbouring ranges of x can be pooled apart, on other threads or machines, and then appended.
 */
public final class Blocks implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A block is four numbers in a row: first x, last x, mean (times the direction) and weight. */
    private static final int WIDTH = 4;

    private final int direction;
    private double[] stack = new double[64 * WIDTH];
    private int top;

    /** Starts an empty fit that rises (direction 1) or falls (−1). */
    public Blocks(int direction) {
        this.direction = direction;
    }

    /** Pools a whole sample on all cores. */
    public static Blocks of(Sample sample, int direction) {
        Blocks all = new Blocks(direction);
        Parallel.mapRanges(sample.size(), 4 * Parallel.CHUNK, (from, to) -> {
                    Blocks part = new Blocks(direction);
                    part.pool(sample, groupStart(sample.x(), from), groupStart(sample.x(), to));
                    return part;
                })
                .forEach(all::append);
        return all;
    }

    /** Returns the first index from i on at which a new x begins. */
    private static int groupStart(double[] x, int i) {
        return i == 0 ? 0 : Vectors.floorIndex(x, x[i - 1]) + 1;
    }

    /** Takes in a range of rows that lies to the right of all so far and splits no tie. */
    private void pool(Sample sample, int from, int to) {
        double[] x = sample.x();
        double[] y = sample.y();
        double[] w = sample.weights();
        double sign = direction;
        for (int i = from; i < to; ) {
            // Sums run from the block's first y, so that a lone point keeps its value and an offset costs no digits.
            int first = i;
            double origin = sign * y[i];
            double sum = 0;
            double weight = w[i];
            for (i++; i < to; i++) {
                double excess = sign * y[i] - origin;
                // A group of ties opens a block of its own, since its first row does not show whether it violates.
                if (x[i] != x[i - 1] && (excess * weight > sum || (i + 1 < to && x[i + 1] == x[i]))) {
                    break;
                }

                sum += w[i] * excess;
                weight += w[i];
            }
            push(x[first], x[i - 1], sum == 0 ? origin : origin + sum / weight, weight);
        }
    }

    /** Takes in the rows at one x, to the right of all so far, by their mean and total weight. */
    public void add(double x, double mean, double weight) {
        push(x, x, direction * mean, weight);
    }

    private void push(double firstX, double lastX, double value, double mass) {
        double first = firstX;
        double mean = value;
        double weight = mass;
        double[] s = stack;
        int t = top;
        while (t > 0 && s[t - 2] >= mean) {
            t -= WIDTH;
            double before = s[t + 3];
            double total = weight + before;
            // Moving from the heavier side loses nothing when the weights are far apart.
            mean = before > weight
                    ? s[t + 2] + (mean - s[t + 2]) * (weight / total)
                    : mean + (s[t + 2] - mean) * (before / total);
            weight = total;
            first = s[t];
        }
        if (t == s.length) {
            s = Arrays.copyOf(s, 2 * t);
            stack = s;
        }
        s[t] = first;
        s[t + 1] = lastX;
        s[t + 2] = mean;
        s[t + 3] = weight;
        top = t + WIDTH;
    }

    /** Takes in the blocks of a range to the right of all so far. */
    public void append(Blocks right) {
        for (int t = 0; t < right.top; t += WIDTH) {
            push(right.stack[t], right.stack[t + 1], right.stack[t + 2], right.stack[t + 3]);
        }
    }

    /** Returns the fit, with a breakpoint at each end of each block. */
    public Polyline curve() {
        int points = 0;
        for (int t = 0; t < top; t += WIDTH) {
            points += stack[t] == stack[t + 1] ? 1 : 2;
        }
        double[] x = new double[points];
        double[] y = new double[points];
        for (int t = 0, k = 0; t < top; t += WIDTH) {
            for (int end = stack[t] == stack[t + 1] ? 1 : 0; end < 2; end++) {
                x[k] = stack[t + end];
                y[k++] = direction * stack[t + 2] + 0.0;
            }
        }
        return new Polyline(x, y);
    }
}
