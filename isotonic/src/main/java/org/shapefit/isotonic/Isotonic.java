package org.shapefit.isotonic;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.isotonic.internal.BoundedCurvature;
import org.shapefit.isotonic.internal.Criterion;
import org.shapefit.isotonic.internal.Curve;
import org.shapefit.isotonic.internal.OrderedFits;
import org.shapefit.isotonic.internal.Polyline;
import org.shapefit.isotonic.internal.Runs;
import org.shapefit.isotonic.internal.Sample;

/**
 * The exact fit of a curve with a known shape: one free value for each distinct x, and no smoothing. Immutable.
 *
 * <pre>{@code
 * IsotonicFit steps = Isotonic.of(Shape.INCREASING).fit(x, y);
 * double atThreeAndAHalf = steps.predict(3.5);
 * }</pre>
 *
 * <p>Rows may come in any order. Rows with equal x share one fitted value, and a row of weight 0 has no influence.
 * Monotone and unimodal fits take O(n) time; one with curvature takes O(n) for each of some tens of rounds. All use
 * O(n) memory. For several predictors see {@link ComponentwiseIsotonic}, and for any other order
 * {@link OrderedIsotonic}.
 */
public final class Isotonic {
    /**
     * Responses beyond this size, or below its inverse, are rescaled so that weighted sums of squares stay in range.
     */
    private static final double EXTREME = 1e100;

    /** With at least this many rows to a breakpoint, finding each run costs less than predicting each row. */
    private static final int ROWS_PER_STEP = 32;

    /** The shapes among which the best fit is taken; none for unimodal. */
    private final List<Shape> shapes;

    final Criterion criterion;
    private final boolean centred;
    private final Extrapolation extrapolation;

    private Isotonic(List<Shape> shapes, Criterion criterion, boolean centred, Extrapolation extrapolation) {
        boolean curved = shapes.stream().anyMatch(shape -> shape.curvature() != 0);
        Checks.require(
                !(curved && criterion.isQuantile()),
                "an unsmoothed quantile fit must be monotone or unimodal; for curvature, fit a formula with the quantile family");
        Checks.require(!centred || !(curved || shapes.isEmpty()), "only a monotone fit can be centred");
        this.shapes = shapes;
        this.criterion = criterion;
        this.centred = centred;
        this.extrapolation = extrapolation;
    }

    private static Isotonic among(Shape... shapes) {
        return new Isotonic(List.of(shapes), Criterion.SQUARES, false, Extrapolation.KEEP_SHAPE);
    }

    /** Returns the least-squares estimator for a shape. */
    public static Isotonic of(Shape shape) {
        return among(shape);
    }

    /** Returns the estimator that rises or falls, whichever fits better; {@link IsotonicFit#shape} says which. */
    public static Isotonic monotone() {
        return among(Shape.INCREASING, Shape.DECREASING);
    }

    /** Returns the estimator that rises and then falls, about the best mode; {@link IsotonicModel#mode} gives it. */
    public static Isotonic unimodal() {
        return among();
    }

    /**
     * Keeps fitted values and predictions within bounds, which may be infinite.
     *
     * @throws IllegalArgumentException if no value lies between them
     */
    public Isotonic withBounds(double lower, double upper) {
        return new Isotonic(shapes, criterion.withBounds(lower, upper), centred, extrapolation);
    }

    /**
     * Fits a quantile (0.5 for the median) by the check loss, in O(n log n). Of equally good fits it gives the lowest.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1 and the shape has no curvature
     */
    public Isotonic withQuantile(double level) {
        return new Isotonic(shapes, criterion.withQuantile(level), centred, extrapolation);
    }

    /**
     * Gives centred isotonic regression (Oron and Flournoy, 2017): each flat step shrinks to its weighted mean x, so
     * the curve is strictly monotone between the first and last such points. A step on a bound stays flat.
     *
     * @throws IllegalArgumentException unless the shape is monotone without curvature
     */
    public Isotonic withCentring() {
        return new Isotonic(shapes, criterion, true, extrapolation);
    }

    /** Sets the rule for predicting beyond the data. */
    public Isotonic withExtrapolation(Extrapolation rule) {
        return new Isotonic(shapes, criterion, centred, rule);
    }

    /** Fits with equal weights; see {@link #fit(double[], double[], double[])}. */
    public IsotonicFit fit(double[] x, double[] y) {
        return fit(x, y, Vectors.filled(x.length, 1));
    }

    /**
     * Fits with a weight for each row. The arrays are neither changed nor kept.
     *
     * @throws IllegalArgumentException if the lengths differ, a value is not finite, a weight is negative, or no weight
     *     is positive
     */
    public IsotonicFit fit(double[] x, double[] y, double[] weights) {
        Sample given = Sample.of(x, y, weights);
        double size = given.largestResponse();
        double unit = size > EXTREME || size < 1 / EXTREME ? Vectors.powerOfTwo(size) : 1;
        Sample sample = unit == 1 ? given : new Sample(given.x(), Vectors.scaled(1 / unit, given.y()), given.weights());
        Criterion scaled = criterion.scaled(1 / unit);
        List<Polyline> lines = shapes.isEmpty()
                ? List.of(OrderedFits.unimodal(sample, scaled))
                : shapes.stream()
                        .map(shape -> shape.curvature() == 0
                                ? OrderedFits.monotone(sample, shape.direction(), scaled)
                                : BoundedCurvature.fit(sample, shape, scaled))
                        .toList();
        ToDoubleFunction<Polyline> loss =
                line -> scaled.loss(sample.y(), line.at(sample.x(), Extrapolation.CONSTANT), sample.weights());
        int best = lines.size() > 1 && loss.applyAsDouble(lines.get(1)) < (1 - 1e-12) * loss.applyAsDouble(lines.get(0))
                ? 1
                : 0;
        Shape shape = shapes.isEmpty() ? null : shapes.get(best);
        Polyline line = centred ? OrderedFits.centred(lines.get(best), sample, scaled) : lines.get(best);
        Extrapolation beyond = Shapes.beyond(extrapolation, shape == null || shape.curvature() == 0);
        IsotonicModel model = new IsotonicModel(new Curve(unit == 1 ? line : line.scaled(unit), beyond, criterion));
        boolean fewSteps = given.x() == x
                && unit == 1
                && !centred
                && shape != null
                && shape.curvature() == 0
                && line.x().length <= x.length / ROWS_PER_STEP;
        Runs fitted = fewSteps ? Runs.of(line, x) : new Runs(null, model.predict(x));
        return new IsotonicFit(model, shape, fitted, fitted.loss(criterion, y, weights));
    }
}
