package org.shapefit.inference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.inference.internal.profile.EndSearch;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.internal.Blocks;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Polyline;
import org.shapefit.isotonic.internal.Sample;

/**
 * Likelihood ratio intervals for an unsmoothed monotone curve at a point (Banerjee and Wellner, 2001). The statistic
 * has one limit law for every curve with a non-zero slope there, so they need no smoothing and no estimate of the
 * slope. Immutable.
 *
 * <pre>{@code
 * Interval atTwo = MonotoneIntervals.of(Shape.INCREASING, Family.binomial(), dose, dead).at(2, 0.95);
 * }</pre>
 */
public final class MonotoneIntervals {
    /** Quantiles of the limit law, from {@code benchmarks/run ratio-law}. */
    private static final double[] LEVELS = {0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995};

    private static final double[] QUANTILES = {0.280, 0.432, 0.649, 0.985, 1.605, 2.262, 2.952, 3.867, 4.583};

    /** With this many rows to a distinct x, the design is a set of groups and the law is nearer the χ². */
    private static final int GROUPED = 5;

    private final Sample points;
    private final int direction;
    private final Distribution family;
    private final Polyline curve;
    private final double dispersion;
    private final double degrees;
    private final boolean grouped;

    private MonotoneIntervals(Sample sample, int direction, Distribution family) {
        this.direction = direction;
        this.family = family;
        points = sample.withoutTies();
        curve = Blocks.of(sample, direction).curve();
        // Each level of a monotone fit uses about 1.5 degrees of freedom (Meyer and Woodroofe, 2000), if it is free to
        // choose its ends.
        double used = Math.min(
                points.size(),
                1.5 * (double) Arrays.stream(curve.y()).distinct().count());
        degrees = family.hasKnownDispersion() ? Double.POSITIVE_INFINITY : sample.size() - used;
        dispersion = family.hasKnownDispersion()
                ? 1
                : Criterion.SQUARES.loss(sample.y(), curve.at(sample.x(), Extrapolation.CONSTANT), sample.weights())
                        / degrees;
        Checks.require(
                degrees >= 1 && dispersion > 0,
                "the monotone fit follows nearly every row, so the variance cannot be estimated");
        grouped = (family.takesTrials() ? Vectors.sum(sample.weights()) : sample.size())
                >= (double) GROUPED * points.size();
    }

    /** Takes rows of equal weight; see {@link #of(Shape, Family, double[], double[], double[])}. */
    public static MonotoneIntervals of(Shape direction, Family family, double[] x, double[] y) {
        return of(direction, family, x, y, Vectors.filled(x.length, 1));
    }

    /**
     * Prepares the intervals. A binomial response is a proportion, and its weight is its trials.
     *
     * @throws IllegalArgumentException unless the shape is increasing or decreasing, the family is Gaussian, binomial
     *     or Poisson, and the rows are as {@link Isotonic#fit} and the family want them
     */
    public static MonotoneIntervals of(Shape direction, Family family, double[] x, double[] y, double[] weights) {
        // The statistic is on the scale of the mean, so the link does not matter.
        Distribution law = Access.get().law(family.withLink(Link.IDENTITY));
        Checks.require(direction.curvature() == 0, "the shape must be increasing or decreasing");
        Checks.require(
                law.isLeastSquares()
                        || (law.hasKnownDispersion()
                                && law.ownParameters() == 0
                                && family.size().isEmpty()),
                "the family must be Gaussian, binomial or Poisson");
        Sample sample = Sample.of(x, y, weights);
        for (int row = 0; row < y.length; row++) {
            String fault = weights[row] > 0 ? law.fault(y[row]) : null;
            if (fault != null) {
                throw new IllegalArgumentException(
                        "row index " + row + ": the response 'y' is " + Spelling.exact(y[row]) + ", but " + fault);
            }
        }
        return new MonotoneIntervals(sample, direction.direction(), law);
    }

    /**
     * Returns the interval for the curve at x, in O(n). If the rows average five or more to a distinct x, the cut-off
     * is the χ² or F quantile, which suits groups and is otherwise cautious.
     *
     * @throws IllegalArgumentException if x is outside the data, or the level is not from 0.5 to 0.995
     */
    public Interval at(double x, double level) {
        int n = points.size();
        Checks.require(
                x >= points.x()[0] && x <= points.x()[n - 1],
                "x is " + Spelling.exact(x) + ", outside the data's range");
        Checks.require(level >= LEVELS[0] && level <= LEVELS[LEVELS.length - 1], "the level must be from 0.5 to 0.995");
        int last = Vectors.floorIndex(points.x(), x);
        int split = points.x()[last] == x ? last : last + 1;
        double[] alone = Vectors.concat(
                Vectors.concat(fitted(0, split), Arrays.copyOfRange(points.y(), split, last + 1)), fitted(last + 1, n));
        double[] best = curve.at(points.x(), Extrapolation.CONSTANT);
        // With the value given, each side is its own monotone fit, clipped at that value.
        DoubleUnaryOperator statistic = value -> {
            double rise = family.clip(value) == value ? 0 : Double.POSITIVE_INFINITY;
            for (int i = 0; i < n && Double.isFinite(rise); i++) {
                double above = direction * (alone[i] - value);
                double held = (i < split ? above < 0 : i > last && above > 0) ? alone[i] : value;
                double y = points.y()[i];
                rise += held == best[i]
                        ? 0
                        : points.weights()[i] * (family.deviance(y, held) - family.deviance(y, best[i]));
            }
            return Math.max(0, rise / dispersion);
        };
        double cutoff = grouped
                ? Math.pow(Tails.multiplier(level, degrees), 2)
                : new Polyline(Vectors.of(LEVELS.length, k -> -Math.log1p(-LEVELS[k])), QUANTILES)
                        .at(-Math.log1p(-level), Extrapolation.CONSTANT);
        double estimate = curve.at(x, Extrapolation.CONSTANT);
        double stride = Math.sqrt(dispersion * n / Vectors.sum(points.weights())) / 4;
        // Between two rows the statistic is flat from the one's value to the other's.
        double reach = 2
                * Arrays.stream(points.y())
                        .map(y -> Math.abs(y - estimate))
                        .max()
                        .orElseThrow();
        return new Interval(
                estimate,
                new EndSearch(statistic, cutoff, estimate, -stride, reach).find(),
                new EndSearch(statistic, cutoff, estimate, stride, reach).find(),
                level);
    }

    private double[] fitted(int from, int to) {
        Sample part = points.slice(from, to);
        return from == to ? new double[0] : Blocks.of(part, direction).curve().at(part.x(), Extrapolation.CONSTANT);
    }
}
