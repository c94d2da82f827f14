package org.shapefit.inference.internal.profile;

import org.jspecify.annotations.Nullable;

/**
 * The hypothesis row'θ = value.
 *
 * @param curved the hypothesis that is meant, if this is only its tangent at the estimate
 */
public record Equation(double[] row, double value, @Nullable EqualMeans curved) {
    /** Takes a linear hypothesis. */
    public Equation(double[] row, double value) {
        this(row, value, null);
    }
}
