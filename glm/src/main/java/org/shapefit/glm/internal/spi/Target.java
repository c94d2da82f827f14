package org.shapefit.glm.internal.spi;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Something to predict, as a monotone function of the linear predictor.
 *
 * @param shifts at some η, the change in η that has the same effect on it as a unit change in each of the law's own
 *     coefficients
 * @param averages whether its average over groups is its value for all their rows together, as a quantile's is not
 */
public record Target(DoubleUnaryOperator value, DoubleFunction<double[]> shifts, boolean averages) {
    /** Takes a mean or a chance. */
    public Target(DoubleUnaryOperator value, DoubleFunction<double[]> shifts) {
        this(value, shifts, true);
    }
}
