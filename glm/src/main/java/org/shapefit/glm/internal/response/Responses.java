package org.shapefit.glm.internal.response;

import java.io.Serializable;
import org.shapefit.glm.internal.data.Moments;

/** What a law may ask of all the responses together. */
public interface Responses {
    /** Returns their count, total weight, mean and range. */
    Moments moments();

    /** Returns the sum of a function of each row, in one pass. */
    double sum(OfRow function);

    /** A function of one row's {@link Observations}. */
    @FunctionalInterface
    interface OfRow extends Serializable {
        /** Returns the value. */
        double of(double y, double weight, double second);
    }
}
