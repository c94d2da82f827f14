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
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Response;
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
    private final Likelihood family;
    private final Polyline curve;
    private final double dispersion;
    private final double degrees;
    private final boolean grouped;

    private MonotoneIntervals(Sample sample, int direction, Likelihood family) {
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
        grouped = (family.law() == Law.BINOMIAL ? Vectors.sum(sample.weights()) : sample.size())
                >= (double) GROUPED * points.size();
    }

    /** Prepares the intervals for rows of equal weight; see the other factory. */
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
        Likelihood likelihood = Access.get().likelihood(family);
        Law law = likelihood.law();
        Checks.require(direction.curvature() == 0, "the shape must be increasing or decreasing");
        Checks.require(
                law == Law.GAUSSIAN
                        ? likelihood.loss() == null
                        : !likelihood.quasi() && (law == Law.BINOMIAL || law == Law.POISSON),
                "the family must be Gaussian, binomial or Poisson");
        Sample sample = Sample.of(x, y, weights);
        new Response(new Expression.Name("y"), "weights", null, likelihood)
                .informative(Access.get().frame(Table.of("y", y, "weights", weights)));
        return new MonotoneIntervals(sample, direction.direction(), likelihood);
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
        DoubleUnaryOperator statistic =
                value -> (family.law() != Law.GAUSSIAN && value < 0) || (family.law() == Law.BINOMIAL && value > 1)
                        ? Double.POSITIVE_INFINITY
                        : Math.max(
                                0,
                                Vectors.sum(Vectors.of(n, i -> {
                                            double held = (i < split
                                                            ? direction * (alone[i] - value) < 0
                                                            : i > last && direction * (alone[i] - value) > 0)
                                                    ? alone[i]
                                                    : value;
                                            return held == best[i]
                                                    ? 0
                                                    : points.weights()[i]
                                                            * (deviance(points.y()[i], held)
                                                                    - deviance(points.y()[i], best[i]));
                                        }))
                                        / dispersion);
        double cutoff = grouped
                ? Math.pow(Tails.multiplier(level, degrees), 2)
                : new Polyline(Vectors.of(LEVELS.length, k -> -Math.log1p(-LEVELS[k])), QUANTILES)
                        .at(-Math.log1p(-level), Extrapolation.CONSTANT);
        double estimate = curve.at(x, Extrapolation.CONSTANT);
        double stride = Math.sqrt(dispersion * n / Vectors.sum(points.weights())) / 4;
        return new Interval(
                estimate,
                new EndSearch(statistic, cutoff, estimate, -stride).find(),
                new EndSearch(statistic, cutoff, estimate, stride).find(),
                level);
    }

    private double[] fitted(int from, int to) {
        Sample part = points.slice(from, to);
        return from == to ? new double[0] : Blocks.of(part, direction).curve().at(part.x(), Extrapolation.CONSTANT);
    }

    private double deviance(double y, double mean) {
        return family.law().deviance(y, mean, 1 - mean, Double.NaN);
    }
}
