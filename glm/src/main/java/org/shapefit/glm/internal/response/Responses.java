package org.shapefit.glm.internal.response;

import java.io.Serializable;
import org.shapefit.glm.internal.data.Moments;

/** What a law may ask of all the responses together. */
public interface Responses {
    /** Returns their count, total weight, mean and range. */
    Moments moments();

    /** Returns the sum of a function of each row, in one pass. */
    double sum(OfRow function);

    /** Returns the rows' total weight in each of some classes of the response, in one pass. */
    double[] totals(int count, Classes classes);

    /** Gives a response's class, counted from 0. */
    @FunctionalInterface
    interface Classes extends Serializable {
        /** Returns the class. */
        int of(double y);
    }

    /** A function of one row's {@link Observations}. */
    @FunctionalInterface
    interface OfRow extends Serializable {
        /** Returns the value. */
        double of(double y, double weight, double second);
    }
}
