package org.shapefit.isotonic.internal;

/**
 * Where a column's values lie and how widely. It is measured on the distinct values, so that neither a few wild ones,
 * such as a code for missing, nor many equal ones upset it.
 *
 * @param middle their median
 * @param interquartile their interquartile range, which is 0 only for a constant
 */
public record Quartiles(double middle, double interquartile, double least, double greatest) {
    /** In a unit below this share of the range, the rounding in a far response would exceed the solvers' tolerances. */
    private static final double FINEST = 1e-7;

    /** Measures some finite values, of which there is at least one. */
    public static Quartiles of(double[] values) {
        double[] sorted = Sample.distinct(values);
        int last = sorted.length - 1;
        return new Quartiles(sorted[last / 2], sorted[last - last / 4] - sorted[last / 4], sorted[0], sorted[last]);
    }

    /** Returns the largest unit in which a solver should measure these values as responses; 0 for a constant. */
    public double responseUnit() {
        return Math.max(interquartile, FINEST * greatest - FINEST * least);
    }
}
