package org.shapefit.isotonic.internal;

import java.io.Serializable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/**
 * What an unsmoothed fit minimises, and the bounds on its values.
 *
 * @param quantile the level of the check loss, or NaN for least squares
 */
public record Criterion(double quantile, double lower, double upper) implements Serializable {
    /** Least squares without bounds. */
    public static final Criterion SQUARES =
            new Criterion(Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** Returns the criterion with the check loss. */
    public Criterion withQuantile(double level) {
        return new Criterion(Checks.fraction("the quantile", level), lower, upper);
    }

    /** Returns the criterion with bounds. */
    public Criterion withBounds(double low, double high) {
        Checks.require(
                low <= high && low < Double.POSITIVE_INFINITY && high > Double.NEGATIVE_INFINITY,
                "no value lies between the bounds " + Spelling.exact(low) + " and " + Spelling.exact(high));
        return new Criterion(quantile, low, high);
    }

    /** Returns the criterion for responses multiplied by a positive factor. */
    public Criterion scaled(double factor) {
        return new Criterion(quantile, lower * factor, upper * factor);
    }

    /** Says whether the loss is the check loss. */
    public boolean isQuantile() {
        return !Double.isNaN(quantile);
    }

    /** Returns the nearest value within the bounds. */
    public double clip(double value) {
        return value < lower ? lower : value > upper ? upper : value;
    }

    /** Returns the nearest values within the bounds: the same array if there are no bounds. */
    public double[] clip(double[] values) {
        return Double.isInfinite(lower) && Double.isInfinite(upper)
                ? values
                : Vectors.of(values.length, i -> clip(values[i]));
    }

    /** Returns the weighted loss. */
    public double loss(double[] y, double[] fitted, double[] weights) {
        return Parallel.mapRanges(y.length, Parallel.CHUNK, (from, to) -> {
                    double sum = 0;
                    for (int i = from; i < to; i++) {
                        double residual = y[i] - fitted[i];
                        sum += weights[i] == 0
                                ? 0
                                : weights[i]
                                        * residual
                                        * (!isQuantile() ? residual : residual < 0 ? quantile - 1 : quantile);
                    }
                    return sum;
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }
}
