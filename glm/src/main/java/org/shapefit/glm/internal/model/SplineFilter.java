package org.shapefit.glm.internal.model;

/**
 * The Kalman filter of a cubic smoothing spline, which is an integrated random walk observed with noise (Wecker and
 * Ansley, 1983). It whitens any series in time proportional to its length. The walk starts at 0 with slope 0, so a
 * caller takes out a straight line by regression.
 */
final class SplineFilter {
    /** The distance from each point to the next. */
    private final double[] gaps;

    /** One over the standard deviation of each point's prediction error. */
    private final double[] scales;

    /** What a unit of that error adds to the next point's level, and to its slope. */
    private final double[] toLevel;

    private final double[] toSlope;
    private final double logDeterminant;

    /** Takes rising points, their precisions, and the variance that the slope gains in a unit of x. */
    SplineFilter(double[] x, double[] precisions, double roughness) {
        int n = x.length;
        gaps = new double[n];
        scales = new double[n];
        toLevel = new double[n];
        toSlope = new double[n];
        // The variances of the predicted level and slope, and their covariance.
        double level = 0;
        double slope = 0;
        double both = 0;
        double logs = 0;
        for (int j = 0; j < n; j++) {
            double gap = j + 1 < n ? x[j + 1] - x[j] : 0;
            double growth = 1 + level * precisions[j];
            double precision = precisions[j] / growth;
            logs += Math.log(growth);
            gaps[j] = gap;
            scales[j] = Math.sqrt(precision);
            toSlope[j] = both * precision;
            toLevel[j] = level * precision + gap * toSlope[j];
            slope -= both * toSlope[j];
            both /= growth;
            level /= growth;
            level += gap * (2 * both + gap * (slope + roughness * gap / 3));
            both += gap * (slope + roughness * gap / 2);
            slope += roughness * gap;
        }
        logDeterminant = logs;
    }

    /** Returns the log determinant of the series' covariance, less that of the noise alone. */
    double logDeterminant() {
        return logDeterminant;
    }

    /** Returns a series' standardised prediction errors. */
    double[] whiten(double[] series) {
        double[] white = new double[series.length];
        double level = 0;
        double slope = 0;
        for (int j = 0; j < white.length; j++) {
            double error = series[j] - level;
            white[j] = scales[j] * error;
            level += gaps[j] * slope + toLevel[j] * error;
            slope += toSlope[j] * error;
        }
        return white;
    }

    /**
     * Returns the inner product of a whitened series with each whitened unit step, where step j is 1 from point j on.
     * One sweep backwards gives them all (de Jong and Penzer, 1998).
     */
    double[] withSteps(double[] white) {
        double[] products = new double[white.length];
        double level = 0;
        double slope = 0;
        for (int j = white.length - 1; j >= 0; j--) {
            products[j] = scales[j] * white[j] + (1 - toLevel[j]) * level - toSlope[j] * slope;
            slope += gaps[j] * level;
            level = products[j];
        }
        return products;
    }

    /** Returns the squared length of each whitened unit step. */
    double[] stepSquares() {
        double[] squares = new double[gaps.length];
        double level = 0;
        double slope = 0;
        double both = 0;
        for (int j = squares.length - 1; j >= 0; j--) {
            double kept = 1 - toLevel[j];
            double first = kept * level - toSlope[j] * both;
            double second = kept * both - toSlope[j] * slope;
            squares[j] = scales[j] * scales[j] + kept * first - toSlope[j] * second;
            slope += gaps[j] * (2 * both + gaps[j] * level);
            both = gaps[j] * first + second;
            level = squares[j];
        }
        return squares;
    }
}
