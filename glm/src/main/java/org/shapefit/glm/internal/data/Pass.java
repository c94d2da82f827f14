package org.shapefit.glm.internal.data;

import java.io.Serializable;

/** A walk over the rows that yields a small result, such that the results of separate parts can be added. */
public interface Pass<S extends Serializable> extends Serializable {
    /** Returns the result for no rows. */
    S empty();

    /** Returns the result with a block of rows added; the argument may be changed and returned. */
    S add(S result, Frame block);

    /** Returns the sum of two results; the first may be changed and returned. */
    S merge(S first, S second);

    /** A pass that adds up a number for each block. */
    @FunctionalInterface
    interface Sum extends Pass<Double> {
        /** Returns one block's number. */
        double of(Frame block);

        @Override
        default Double empty() {
            return 0.0;
        }

        @Override
        default Double add(Double result, Frame block) {
            return result + of(block);
        }

        @Override
        default Double merge(Double first, Double second) {
            return first + second;
        }
    }
}
