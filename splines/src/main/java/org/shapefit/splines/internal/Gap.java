package org.shapefit.splines.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A stretch with no data that is far wider than the data beside it, such as lies before a missing-value code of 999999.
 * A smooth monotone spline could cross it only by arriving flat, which would bend the curve where the data are.
 *
 * @param rank that of {@code from} among the distinct values
 * @param ratio its width over the span of the values beside it
 */
public record Gap(double from, double to, long rank, double ratio) {
    /**
     * A gap is this many times as wide as the nearest quarter of the values. That is about twice the range of evenly
     * spread data, and is reached by tenfold steps of dose but not by chance. It is no whole number, so that round
     * designs do not fall on it and flip with their units.
     */
    private static final double FAR = 7.5;

    /** Fewer values on a side are no measure of the data's spacing. */
    private static final int LEAST_BESIDE = 3;

    /** The ranks read at a time. On Spark each reading is a job. */
    private static final int CELLS = 256;

    /** Returns the most marked gaps, at most this many, in rising order. */
    public static List<Gap> find(DistinctValues x, int most) {
        long[] ranks = ranks(0, x.count() - 1);
        double[] values = x.at(ranks);
        int beside = Math.max(LEAST_BESIDE, values.length / 4);
        List<Gap> gaps = new ArrayList<>();
        for (int k = 0; k + 1 < values.length; k++) {
            int last = values.length - 1;
            double left = k + 1 >= beside ? values[Math.max(0, k - beside)] : Double.NEGATIVE_INFINITY;
            double right = last - k >= beside ? values[Math.min(last, k + 1 + beside)] : Double.POSITIVE_INFINITY;
            if (values.length == LEAST_BESIDE) {
                // With three values, only one spacing can measure the other, so a gap must be far more marked.
                left = k == 1 ? values[1] - FAR * FAR * (values[1] - values[0]) : left;
                right = k == 0 ? values[1] + FAR * FAR * (values[2] - values[1]) : right;
            }
            new Search(x, left, right, gaps).within(ranks[k], ranks[k + 1], values[k], values[k + 1]);
        }
        return gaps.stream()
                .sorted(Comparator.comparingLong((Gap gap) -> -Math.round(1e6 * Math.log(gap.ratio))))
                .limit(most)
                .sorted(Comparator.comparingLong(Gap::rank))
                .toList();
    }

    private static long[] ranks(long first, long last) {
        long cells = Math.max(1, Math.min(CELLS, last - first));
        return LongStream.rangeClosed(0, cells)
                .map(k -> first + (last - first) * k / cells)
                .toArray();
    }

    /** Looks inside one cell, given how far the values beside it reach. A cell that holds a gap looks like one. */
    private record Search(DistinctValues x, double left, double right, List<Gap> found) {
        void within(long first, long last, double from, double to) {
            double ratio = (to - from) / Math.min(from - left, right - to);
            if (!(ratio > FAR)) {
                return;
            }
            if (last == first + 1) {
                found.add(new Gap(from, to, first, ratio));
                return;
            }
            long[] ranks = ranks(first, last);
            double[] values = x.at(ranks);
            for (int k = 0; k + 1 < ranks.length; k++) {
                within(ranks[k], ranks[k + 1], values[k], values[k + 1]);
            }
        }
    }
}
