package org.shapefit.glm.internal.spi;

import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What some rows are ranked and banded by.
 *
 * @param rates the prediction for one unit of exposure; NaN where there is none
 * @param exposures the exponential of the offset if that multiplies a rate, and otherwise 1
 * @param hasExposure whether it does
 * @param variables the columns that the model's terms read
 */
public record RankedRows(double[] rates, double[] exposures, boolean hasExposure, List<Variable> variables) {
    /** A prediction that has overflowed is ranked as the greatest number, since only finite ones can be sorted. */
    public RankedRows {
        rates = Vectors.map(rates, rate -> Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, rate)));
    }

    /** Takes predictions that have no exposure. */
    public static RankedRows of(double[] predictions, List<Variable> variables) {
        return new RankedRows(predictions, Vectors.filled(predictions.length, 1), false, variables);
    }
}
