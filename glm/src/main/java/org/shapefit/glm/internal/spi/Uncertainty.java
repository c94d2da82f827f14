package org.shapefit.glm.internal.spi;

import java.io.Serializable;

/**
 * What a saved model needs to draw bands.
 *
 * @param covariance of the basis coefficients
 * @param cautious the same under lighter smoothing, which also allows for bends that the chosen λ hides
 * @param dispersion the variance of a new row of unit weight; under a given covariance, that of the mean fitted row
 * @param residualDegrees behind the covariances, for Student's law: the rows less the effective degrees of freedom, the
 *     clusters less one, or infinite if the dispersion is known
 */
public record Uncertainty(Covariance covariance, Covariance cautious, double dispersion, double residualDegrees)
        implements Serializable {}
