package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;

/**
 * One of the independent errors, each of variance 1 given the coefficients, in the estimates of the groups'
 * covariances.
 *
 * @param onCoefficients how much of it goes with an error in the coefficients
 * @param changes what one unit of it adds to each random term's covariance
 */
public record VarianceError(SparseRow onCoefficients, List<double[][]> changes) implements Serializable {}
