package org.shapefit.isotonic.internal;

/**
 * The sum of any range of some numbers, in O(1), as a difference of running totals. What rounding takes from those is
 * kept apart (Knuth's two-sum), so that a light range keeps its digits after a heavy one.
 */
final class RangeSums {
    private final double[] values;
    private final double[] totals;
    private final double[] errors;

    RangeSums(double[] values) {
        this.values = values;
        totals = new double[values.length + 1];
        errors = new double[values.length + 1];
        for (int i = 0; i < values.length; i++) {
            totals[i + 1] = totals[i] + values[i];
            double added = totals[i + 1] - totals[i];
            errors[i + 1] = errors[i] + ((totals[i] - (totals[i + 1] - added)) + (values[i] - added));
        }
    }

    /** Returns the sum from one index up to, but without, another. */
    double of(int from, int to) {
        return to == from + 1 ? values[from] : (totals[to] - totals[from]) + (errors[to] - errors[from]);
    }
}
