package org.shapefit.inference.internal.resampling;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.spi.Distribution;

/**
 * The residuals of a fit with additive errors.
 *
 * @param covariance the factor of the errors' covariance, if they have one
 * @param law least squares, or the loss that the fit minimised
 * @param variance that of a row of unit weight, for normal errors
 */
public record Residuals(
        double[] values, double[] weights, @Nullable Whitener covariance, Distribution law, double variance) {
    /** Returns the residuals made alike, by their weights or their covariance. */
    public double[] white() {
        return covariance != null
                ? covariance.forward(values)
                : Vectors.of(values.length, i -> weights[i] > 0 ? Math.sqrt(weights[i]) * values[i] : 0);
    }

    /** Undoes {@link #white} for other errors. */
    double[] coloured(double[] errors) {
        return covariance != null
                ? covariance.coloured(errors)
                : Vectors.of(errors.length, i -> weights[i] > 0 ? errors[i] / Math.sqrt(weights[i]) : 0);
    }
}
