package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The one optimiser for variance parameters: Newton's method within a box, damped and with step halving. The criterion
 * is on the scale of a deviance, and each parameter on one where a change of 1 is large.
 */
final class Search {
    /** The step of the differences, whose error is a sixth of its square. */
    private static final double DIFFERENCE = 2e-3;

    /** The shortest step that such differences can justify. None shorter is taken, so that parameters come to rest. */
    private static final double BY_DIFFERENCES = 2e-6;

    /** The same for exact derivatives. */
    private static final double EXACTLY = 1e-12;

    /** The criterion is far from quadratic over a longer step. */
    private static final double LONGEST_STEP = 4;

    /** A step is halved until it is this share of Newton's. */
    private static final double SHORTEST_SHARE = 1e-3;

    /** A slope, or a distance from the end of the range, that counts as zero. */
    private static final double FLAT = 1e-9;

    /** A change in the criterion that its rounding hides, so that the gradient is the better guide. */
    private static final double HIDDEN = 1e-7;

    /** A larger slope at the limit on steps means that the minimum has not been found. */
    private static final double STEEP = 1e-3;

    /** A curvature below minus this shows a saddle, as a standard deviation of zero may be. */
    private static final double SADDLE = 1e-3;

    /** Where Newton's step is a tenth of this or less, a saddle is left by a step of this length. */
    private static final double NUDGE = 0.3;

    private static final int MOST_STEPS = 60;

    private final double[] least;
    private final double[] most;
    private final Function<double[], Trial> criterion;
    private final double resolution;

    /** The largest slope at the last step; 0 once the search has ended by itself. */
    private double slope;

    /** The search ends after a step that promised less than this. */
    private double enough;

    /** The criterion at a point, and the way to its derivatives there. */
    record Trial(double value, Supplier<Derivatives> derivatives) {}

    /** Takes the box, and a criterion that has exact derivatives. */
    Search(double[] least, double[] most, Function<double[], Trial> criterion) {
        this(least, most, criterion, EXACTLY);
    }

    private Search(double[] least, double[] most, Function<double[], Trial> criterion, double resolution) {
        this.least = least;
        this.most = most;
        this.criterion = criterion;
        this.resolution = resolution;
    }

    /** Takes a criterion that has none. Next to a side of the box, the differences are taken a little inside it. */
    static Search byDifferences(double[] least, double[] most, ToDoubleFunction<double[]> function) {
        Function<double[], Trial> criterion = point -> {
            double value = function.applyAsDouble(point);
            double[] centre = Vectors.of(
                    point.length, k -> Math.max(least[k] + DIFFERENCE, Math.min(most[k] - DIFFERENCE, point[k])));
            return new Trial(value, () -> {
                Derivatives inside = Derivatives.of(
                        move -> function.applyAsDouble(Vectors.step(centre, 1, move)),
                        point.length,
                        Arrays.equals(centre, point) ? value : function.applyAsDouble(centre),
                        DIFFERENCE);
                double[] shift = Matrices.times(inside.hessian(), Vectors.minus(point, centre));
                return new Derivatives(Vectors.step(inside.gradient(), 1, shift), inside.hessian());
            });
        };
        return new Search(least, most, criterion, BY_DIFFERENCES);
    }

    /** Lets it end after a step that promises the criterion less than this. Far less is then left to gain. */
    Search until(double gain) {
        enough = gain;
        return this;
    }

    /** Returns the local minimum, which is the start itself if no step was needed. */
    double[] from(double[] start) {
        double[] point = start;
        Trial here = criterion.apply(point);
        for (int count = 0; count < MOST_STEPS; count++) {
            double before = slope;
            // A trial by differences is dear, so the first steps, which know least, are kept short.
            double longest = resolution == BY_DIFFERENCES ? Math.min(LONGEST_STEP, 1.0 + count) : LONGEST_STEP;
            Derivatives found = Double.isFinite(here.value) ? here.derivatives.get() : null;
            double[] step = found == null ? new double[point.length] : newton(point, found, longest);
            boolean hidden = found == null || -Vectors.dot(step, found.gradient()) < HIDDEN;
            if (found != null
                    && resolution == BY_DIFFERENCES
                    && Vectors.largest(step) < NUDGE / 10
                    && Double.isFinite(Vectors.sum(Matrices.diagonal(found.hessian())))) {
                Eigen bends = Eigen.of(found.hessian());
                int lowest = Vectors.whichMin(bends.values());
                double[] way = bends.vectors()[lowest];
                hidden &= bends.values()[lowest] >= -SADDLE;
                step = bends.values()[lowest] < -SADDLE
                        ? Vectors.scaled(-Math.copySign(NUDGE, Vectors.dot(way, found.gradient())), way)
                        : step;
            }
            double length = Vectors.largest(Vectors.minus(within(point, 1, step), point));
            if (length <= resolution || (hidden && before > 0 && slope >= before)) {
                // The gradient is down to its own rounding.
                return ended(point);
            }
            if (length * length <= resolution) {
                // The next step would be about the square of this one.
                return ended(within(point, 1, step));
            }
            double share = 2;
            Trial there;
            do {
                share /= 2;
                if (share <= SHORTEST_SHARE) {
                    return ended(point);
                }
                there = criterion.apply(within(point, share, step));
            } while (!(there.value < here.value + (hidden ? HIDDEN : 0)));
            point = within(point, share, step);
            if (found != null
                    && share == 1
                    && here.value - there.value < enough
                    && -Vectors.dot(step, found.gradient()) < 2 * enough) {
                return ended(point);
            }
            here = there;
        }
        return point;
    }

    private double[] ended(double[] point) {
        slope = 0;
        return point;
    }

    /** Says whether the search reached its limit on steps with the criterion still falling. */
    boolean wasCutShort() {
        return slope > STEEP;
    }

    private double[] within(double[] point, double share, double[] step) {
        return Vectors.of(point.length, k -> Math.max(least[k], Math.min(most[k], point[k] + share * step[k])));
    }

    /** Returns the step of the parameters that do not press on a side, damped until it descends and is not too long. */
    private double[] newton(double[] point, Derivatives at, double longest) {
        int[] moving = Vectors.which(
                point.length,
                k -> Double.isFinite(at.gradient()[k])
                        && (at.gradient()[k] > FLAT
                                ? point[k] > least[k] + FLAT
                                : at.gradient()[k] < -FLAT && point[k] < most[k] - FLAT));
        double[] gradient = Vectors.select(at.gradient(), moving);
        double[][] hessian = Matrices.select(at.hessian(), moving);
        slope = Vectors.largest(gradient);
        double first = slope / Math.pow(LONGEST_STEP, 3);
        for (double damping = 0; slope > 0 && Double.isFinite(damping); damping = Math.max(2 * damping, first)) {
            Cholesky factor = Cholesky.of(Matrices.step(hessian, damping, Matrices.identity(moving.length)));
            double[] step = factor == null ? null : factor.solve(Vectors.scaled(-1, gradient));
            if (step != null && Vectors.largest(step) <= longest) {
                return new SparseRow(moving, step).dense(point.length);
            }
        }
        return new double[point.length];
    }
}
