package org.shapefit.isotonic.internal;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * A stable most-significant-digit sort of rows by x, in linear time. The first levels cut the range of x evenly, which
 * finishes most data; deeper ones cut the range of the bit patterns, which bounds the depth for any data.
 */
final class BucketSort {
    private static final int INSERTION_LIMIT = 32;
    private static final int EVEN_LEVELS = 2;

    /** Up to this many rows stay in cache, and get about one bucket each. */
    private static final int IN_CACHE = 1 << 16;

    /** The buckets of a larger range: few enough that the places being written stay in cache. */
    private static final int WIDE_BUCKETS = 1 << 9;

    private final double low;
    private final double scale;
    private final long lowKey;
    private final int shift;
    private final int buckets;

    private BucketSort(double low, double high, int size, int depth) {
        this.low = low;
        buckets = size > IN_CACHE ? WIDE_BUCKETS : Integer.highestOneBit(size) * 2;
        double even = (buckets - 1) / (high - low);
        scale = depth < EVEN_LEVELS && Double.isFinite(even) ? even : 0;
        lowKey = key(low);
        shift = Math.max(
                0, Long.SIZE - Long.numberOfLeadingZeros(key(high) - lowKey) - Integer.numberOfTrailingZeros(buckets));
    }

    static Sample sorted(Sample rows) {
        Sample result = Sample.ofSize(rows.size());
        sort(rows, result, 0, 0);
        return result;
    }

    /** Sorts bare values, as rows whose three columns are one array. */
    static double[] sorted(double[] values) {
        double[] result = new double[values.length];
        sort(new Sample(values, values, values), new Sample(result, result, result), 0, 0);
        return result;
    }

    /** Returns a long that orders as x does, with −0 equal to 0. */
    private static long key(double x) {
        long bits = Double.doubleToRawLongBits(x + 0.0);
        return bits ^ ((bits >> 63) >>> 1);
    }

    private int bucket(double x) {
        return scale > 0 ? (int) ((x - low) * scale) : (int) ((key(x) - lowKey) >>> shift);
    }

    /** Writes the source's rows, sorted, to the target from the offset on. */
    private static void sort(Sample source, Sample target, int offset, int depth) {
        int n = source.size();
        double[] x = source.x();
        double low = x[0];
        double high = x[0];
        for (double value : x) {
            if (value < low) {
                low = value;
            } else if (value > high) {
                high = value;
            }
        }
        BucketSort level = new BucketSort(low, high, n, depth);
        int[] ends = level.distribute(source, target, offset);
        if (low < high) {
            Parallel.ranges(ends.length, n > IN_CACHE ? 1 : ends.length, (first, last) -> {
                for (int b = first; b < last; b++) {
                    int from = b == 0 ? offset : ends[b - 1];
                    if (ends[b] - from > INSERTION_LIMIT) {
                        sort(part(target, from, ends[b]), target, from, depth + 1);
                    }
                }
                if (n <= IN_CACHE || ends[first] - (first == 0 ? offset : ends[first - 1]) <= INSERTION_LIMIT) {
                    insertionSort(target, first == 0 ? offset : ends[first - 1], ends[last - 1]);
                }
            });
        }
    }

    /** Bare values stay one array. */
    private static Sample part(Sample rows, int from, int to) {
        if (rows.x() != rows.y() || rows.x() != rows.weights()) {
            return rows.slice(from, to);
        }
        double[] values = Arrays.copyOfRange(rows.x(), from, to);
        return new Sample(values, values, values);
    }

    /** Copies the rows to the target in order of bucket, and returns where each bucket ends. */
    private int[] distribute(Sample source, Sample target, int offset) {
        int n = source.size();
        int chunk = n > IN_CACHE ? n / 8 + 1 : n;
        double[] x = source.x();
        List<int[]> places = Parallel.mapRanges(n, chunk, (from, to) -> {
            int[] counts = new int[buckets];
            for (int i = from; i < to; i++) {
                counts[bucket(x[i])]++;
            }
            return counts;
        });
        int[][] next = places.toArray(int[][]::new);
        for (int b = 0, place = offset; b < buckets; b++) {
            for (int[] counts : next) {
                int count = counts[b];
                counts[b] = place;
                place += count;
            }
        }
        Parallel.ranges(n, chunk, (from, to) -> scatter(source, from, to, target, next[from / chunk]));
        return next[next.length - 1];
    }

    private void scatter(Sample source, int from, int to, Sample target, int[] next) {
        for (int i = from; i < to; i++) {
            double x = source.x()[i];
            int place = next[bucket(x)]++;
            target.x()[place] = x;
            target.y()[place] = source.y()[i];
            target.weights()[place] = source.weights()[i];
        }
    }

    private static void insertionSort(Sample rows, int from, int to) {
        double[] x = rows.x();
        double[] y = rows.y();
        double[] w = rows.weights();
        for (int i = from + 1; i < to; i++) {
            double key = x[i];
            if (key < x[i - 1]) {
                double response = y[i];
                double weight = w[i];
                int j = i;
                for (; j > from && key < x[j - 1]; j--) {
                    x[j] = x[j - 1];
                    y[j] = y[j - 1];
                    w[j] = w[j - 1];
                }
                x[j] = key;
                y[j] = response;
                w[j] = weight;
            }
        }
    }
}
