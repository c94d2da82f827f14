package org.shapefit.glm.internal.spi;

import java.io.Serializable;

/**
 * What a saved model needs to draw bands.
 *
 * @param covariance of the basis coefficients
 * @param cautious the same under lighter smoothing, which also allows for bends that the chosen λ hides
 * @param residualDegrees of the dispersion; infinite if that is known
 */
public record Uncertainty(double[][] covariance, double[][] cautious, double dispersion, double residualDegrees)
        implements Serializable {
    /** A larger model keeps no covariance, which would dwarf the rest of its file. */
    public static final int MOST_COEFFICIENTS = 600;
}
