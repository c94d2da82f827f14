package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Rows in rising order of x, all with positive weight. The arrays may be the caller's own, so they are neither changed
 * nor kept beyond the fit.
 */
public record Sample(double[] x, double[] y, double[] weights) {
    /** Weights beyond this size, or below its inverse, are rescaled so that their sums and products stay in range. */
    private static final double EXTREME = 1e30;

    /** What one pass over some rows found. */
    private record Survey(boolean finite, boolean sorted, double lightest, double heaviest) {
        static Survey of(double[] x, double[] y, double[] weights, int from, int to) {
            double poison = 0;
            boolean sorted = true;
            double lightest = Double.POSITIVE_INFINITY;
            double heaviest = 0;
            double previous = x[Math.max(0, from - 1)];
            for (int i = from; i < to; i++) {
                double w = weights[i];
                // Zero times anything is zero, unless that is infinite or NaN.
                poison += 0 * x[i] + 0 * y[i] + 0 * w;
                sorted &= x[i] >= previous;
                previous = x[i];
                if (w < lightest) {
                    lightest = w;
                }
                if (w > heaviest) {
                    heaviest = w;
                }
            }
            return new Survey(poison == 0, sorted, lightest, heaviest);
        }

        Survey and(Survey other) {
            return new Survey(
                    finite && other.finite,
                    sorted && other.sorted,
                    Math.min(lightest, other.lightest),
                    Math.max(heaviest, other.heaviest));
        }
    }

    /** Checks a user's rows, leaves out those of weight 0 and sorts the rest. Only the weights' ratios are kept. */
    public static Sample of(double[] x, double[] y, double[] weights) {
        Checks.require(x.length > 0, "x is empty, so there is nothing to fit");
        Checks.length("y", y, x.length);
        Checks.length("weights", weights, x.length);
        Survey survey =
                Parallel.mapRanges(x.length, Parallel.CHUNK, (from, to) -> Survey.of(x, y, weights, from, to)).stream()
                        .reduce(Survey::and)
                        .orElseThrow();
        if (!survey.finite || survey.lightest < 0 || survey.heaviest == 0) {
            Checks.finite("x", x);
            Checks.finite("y", y);
            Checks.weights(weights, x.length);
        }
        boolean extreme = survey.heaviest > EXTREME || survey.heaviest < 1 / EXTREME;
        double[] w = extreme ? Vectors.scaled(1 / Vectors.powerOfTwo(survey.heaviest), weights) : weights;
        Sample sample = new Sample(x, y, w);
        if (extreme || survey.lightest == 0) {
            int[] kept = IntStream.range(0, x.length).filter(i -> w[i] > 0).toArray();
            sample = new Sample(Vectors.select(x, kept), Vectors.select(y, kept), Vectors.select(w, kept));
        }
        return survey.sorted ? sample : BucketSort.sorted(sample);
    }

    /** Sorts rows that are known to be sound. The weights keep their scale, so parts of one table can be compared. */
    public static Sample sorted(double[] x, double[] y, double[] weights) {
        return BucketSort.sorted(new Sample(x, y, weights));
    }

    static Sample ofSize(int size) {
        return new Sample(new double[size], new double[size], new double[size]);
    }

    /** Returns the number of rows. */
    public int size() {
        return x.length;
    }

    /** Returns the largest size of a response. */
    public double largestResponse() {
        return Collections.max(Parallel.mapRanges(y.length, Parallel.CHUNK, (from, to) -> {
            double largest = 0;
            for (int i = from; i < to; i++) {
                if (Math.abs(y[i]) > largest) {
                    largest = Math.abs(y[i]);
                }
            }
            return largest;
        }));
    }

    /** Returns a copy of a range of rows. */
    public Sample slice(int from, int to) {
        return new Sample(
                Arrays.copyOfRange(x, from, to),
                Arrays.copyOfRange(y, from, to),
                Arrays.copyOfRange(weights, from, to));
    }

    /** Returns a copy with one row for each distinct x, which has the group's mean and total weight. */
    public Sample withoutTies() {
        Sample merged = ofSize(size());
        int k = -1;
        for (int i = 0; i < x.length; i++) {
            if (k >= 0 && x[i] == merged.x[k]) {
                merged.weights[k] += weights[i];
                merged.y[k] += (y[i] - merged.y[k]) * (weights[i] / merged.weights[k]);
            } else {
                k++;
                merged.x[k] = x[i];
                merged.y[k] = y[i];
                merged.weights[k] = weights[i];
            }
        }
        return k + 1 == size() ? merged : merged.slice(0, k + 1);
    }

    /** Returns the distinct values of a finite array, in rising order. */
    public static double[] distinct(double[] values) {
        double[] sorted = values.length == 0 ? values : BucketSort.sorted(values);
        // Values without a tie or a zero, which may have a sign, need not be moved.
        int count = 0;
        while (count < sorted.length && sorted[count] != 0 && (count == 0 || sorted[count] != sorted[count - 1])) {
            count++;
        }
        for (int i = count; i < sorted.length; i++) {
            if (count == 0 || sorted[i] != sorted[count - 1]) {
                sorted[count++] = sorted[i] + 0.0;
            }
        }
        return count == sorted.length ? sorted : Arrays.copyOf(sorted, count);
    }

    /** Returns the rows in falling order of x. */
    Sample reversed() {
        return new Sample(Vectors.reversed(x), Vectors.reversed(y), Vectors.reversed(weights));
    }

    /** Returns each value's rank among the distinct values. */
    public static int[] ranks(double[] values) {
        IntervalFinder finder = new IntervalFinder(distinct(values), values.length);
        return Arrays.stream(values).mapToInt(finder::floorIndex).toArray();
    }
}
