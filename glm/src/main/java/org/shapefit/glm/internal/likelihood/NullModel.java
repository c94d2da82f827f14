package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The model with one mean for all rows, which gives a fit its scales.
 *
 * @param information the expected information in a row of unit weight
 * @param totalWeight that in all the rows, by which λ means the same in any units and for grouped rows
 * @param spread the root mean square of the linked responses about its η
 */
public record NullModel(double eta, double information, double totalWeight, double spread) implements Serializable {
    /** Sums of squares beyond this, or below its inverse, leave no room for the products that a fit forms. */
    static final double LARGEST_SUM = 1e250;

    /** The rounding in a residual that comes from the fit as a whole, relative to the responses' spread. */
    private static final double FIT_ROUNDING = 1e-14;

    /** Returns the rounding error in a residual. */
    public double rounding() {
        return FIT_ROUNDING * spread + 32 * Vectors.EPSILON * Math.abs(eta) + Math.sqrt(1 / LARGEST_SUM);
    }
}
