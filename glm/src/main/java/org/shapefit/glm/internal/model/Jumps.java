package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.spi.Covariance;

/** Finds where a fitted spline changes as fast as its knots allow, so that the true curve may jump. */
final class Jumps {
    /** A smaller basis has knots too far apart to tell a jump from a slope. */
    private static final int FEWEST_KNOTS = 12;

    /** A cubic spline needs about this many knot intervals to climb a step. */
    private static final int CLIMB = 2;

    /** A jump makes this share of the curve's whole range within that climb. */
    private static final double MOST_OF_RANGE = 0.5;

    /** The climb takes at most this share of the variable's range; in a sparse tail, knots are far apart. */
    private static final double NARROW = 0.15;

    /** It is also at least this many standard errors, which noise does not reach. */
    private static final double CLEAR = 5;

    private Jumps() {}

    /** Returns the place of a curve's jump, given its coefficients and their covariance. */
    static OptionalDouble find(CurveBasis curve, double[] beta, Covariance covariance) {
        double[] knots = curve.space().breaks();
        SparseRow[] rows = Arrays.stream(knots)
                .mapToObj(x -> curve.at(new double[] {x}, -1))
                .toArray(SparseRow[]::new);
        DoubleSummaryStatistics heights =
                Arrays.stream(rows).mapToDouble(row -> row.dot(beta)).summaryStatistics();
        double largest = MOST_OF_RANGE * (heights.getMax() - heights.getMin());
        OptionalDouble place = OptionalDouble.empty();
        for (int k = 1; knots.length >= FEWEST_KNOTS && k + CLIMB < knots.length - 1; k++) {
            SparseRow climb = rows[k + CLIMB].plus(-1, rows[k], 0);
            double height = Math.abs(climb.dot(beta));
            if (height > largest
                    && knots[k + CLIMB] - knots[k] < NARROW * (knots[knots.length - 1] - knots[0])
                    && height * height > CLEAR * CLEAR * covariance.variance(climb)) {
                largest = height;
                place = OptionalDouble.of(knots[k] / 2 + knots[k + CLIMB] / 2);
            }
        }
        return place;
    }
}
