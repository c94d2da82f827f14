package org.shapefit.isotonic;

import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.Parallel;
import org.shapefit.core.internal.Vectors;
import org.shapefit.isotonic.internal.Blocks;
import org.shapefit.isotonic.internal.ConvexRegression;
import org.shapefit.isotonic.internal.Polyline;
import org.shapefit.isotonic.internal.Sample;

/**
 * The exact least-squares fit of a curve with a known shape: one free value for each distinct x, and no smoothing.
 * Immutable.
 *
 * <pre>{@code
 * IsotonicFit steps = Isotonic.of(Shape.INCREASING).fit(x, y);
 * double atThreeAndAHalf = steps.predict(3.5);
 * }</pre>
 *
 * <p>Rows may come in any order. Rows with equal x share one fitted value, and a row of weight 0 has no influence. A
 * monotone fit takes O(n) time; one with curvature takes O(n) for each of some tens of rounds. Both use O(n) memory.
 */
public final class Isotonic {
    /** Responses beyond this size, or below its inverse, are rescaled so that weighted sums stay in range. */
    private static final double EXTREME = 1e100;

    private final Shape shape;
    private final Extrapolation extrapolation;

    private Isotonic(Shape shape, Extrapolation extrapolation) {
        this.shape = shape;
        this.extrapolation = extrapolation;
    }

    /** Returns the estimator for a shape. */
    public static Isotonic of(Shape shape) {
        return new Isotonic(shape, Extrapolation.KEEP_SHAPE);
    }

    /** Returns the estimator with another rule for predicting beyond the data. */
    public Isotonic withExtrapolation(Extrapolation rule) {
        return new Isotonic(shape, rule);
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
        Sample sample = Sample.of(x, y, weights);
        double size = Vectors.largest(sample.y());
        double unit = size > EXTREME || size < 1 / EXTREME ? Vectors.powerOfTwo(size) : 1;
        if (unit != 1) {
            sample = new Sample(sample.x(), Vectors.scaled(1 / unit, sample.y()), sample.weights());
        }
        Polyline curve = shape.curvature() == 0
                ? Blocks.of(sample, shape.direction()).curve()
                : ConvexRegression.fit(sample, shape);
        Extrapolation beyond = extrapolation != Extrapolation.KEEP_SHAPE
                ? extrapolation
                : shape.curvature() == 0 ? Extrapolation.CONSTANT : Extrapolation.LINEAR;
        IsotonicModel model = new IsotonicModel(unit == 1 ? curve : curve.scaled(unit), beyond);
        double[] fitted = model.predict(x);
        double loss = Parallel.mapRanges(x.length, Parallel.CHUNK, (from, to) -> {
                    double sum = 0;
                    for (int i = from; i < to; i++) {
                        sum += weights[i] == 0 ? 0 : weights[i] * (y[i] - fitted[i]) * (y[i] - fitted[i]);
                    }
                    return sum;
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        return new IsotonicFit(model, fitted, loss);
    }
}
