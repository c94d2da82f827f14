package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What a saved model needs to draw bands.
 *
 * @param covariance of the basis coefficients
 * @param cautious the same under lighter smoothing, which also allows for bends that the chosen λ hides
 * @param bias the estimated smoothing bias of each coefficient
 * @param dispersion the variance of a new row of unit weight; under a given covariance, that of the mean fitted row
 * @param residualDegrees those behind the population's mean, which rests most on the variances of any random effects
 * @param degrees those behind any other value
 * @param constraints the user's, with the shapes of the terms that they involve; no band passes what they imply
 * @param ofGroups the errors in the covariances of any random effects, if they came from an integrated likelihood
 * @param departures where a band needs more than the covariance
 */
public record Uncertainty(
        Covariance covariance,
        Covariance cautious,
        double[] bias,
        double dispersion,
        double residualDegrees,
        Degrees degrees,
        List<Restriction> constraints,
        List<VarianceError> ofGroups,
        Departures departures)
        implements Serializable {
    /** Returns it for other coefficients, each a combination of these, with the constraints on those. */
    public Uncertainty combined(SparseRow[] rows, List<Restriction> onThose) {
        List<Covariance> nearby = Lists.map(degrees.nearby(), own -> own.combined(rows));
        Degrees moved = new Degrees(degrees.pooled(), degrees.ofDispersion(), nearby);
        return new Uncertainty(
                covariance.combined(rows),
                cautious.combined(rows),
                Vectors.of(rows.length, j -> rows[j].dot(bias)),
                dispersion,
                residualDegrees,
                moved,
                onThose,
                List.of(),
                departures.combined(rows));
    }
}
