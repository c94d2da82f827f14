package org.shapefit.glm.internal.spi;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Something to predict, as a monotone function of the linear predictor.
 *
 * @param shifts at some η, the change in η that has the same effect on it as a unit change in each of the law's own
 *     coefficients
 */
public record Target(DoubleUnaryOperator value, DoubleFunction<double[]> shifts) {}
