package org.shapefit.inference.internal.resampling;

import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Tails;

/**
 * What makes a percentile interval allow for an estimated variance: Hesterberg's (2015) expanded percentiles, which are
 * those of the normal law at Student's quantile.
 *
 * @param factor by which the replicates are known to scatter too little
 * @param degrees behind their scatter
 */
public record Widening(double factor, double degrees) {
    /** The plain percentiles. */
    public static final Widening NONE = new Widening(1, Double.POSITIVE_INFINITY);

    /** A percentile needs this many replicates beyond it; what lies further out is reached by stretching. */
    private static final double TAIL = 5;

    /** Returns the factor that gives residuals back the variance which the fit took from them. */
    public static double inflation(double rows, double parameters) {
        return Math.sqrt(rows / Math.max(1, rows - parameters));
    }

    /** Returns the normal quantile whose percentile is wanted. */
    public double wanted(double level) {
        return factor * Tails.multiplier(level, Math.max(1, degrees));
    }

    /** Returns the furthest quantile towards it that this many replicates can show. */
    public double reached(double level, int replicates) {
        double plain = Tails.multiplier(level, Double.POSITIVE_INFINITY);
        return Math.min(wanted(level), Math.max(plain, -Normal.quantile(Math.min(0.5, TAIL / replicates))));
    }
}
