package org.shapefit.core.em;

import org.shapefit.core.Constraints;

/** A function to maximise, such as a log-likelihood. Its methods must not change their argument. */
@FunctionalInterface
public interface Objective {
    /** Returns the value at a point of the domain. */
    double value(double[] theta);

    /** Says whether a point is in the domain; by default all are. No other method is called outside it. */
    default boolean isInDomain(double[] theta) {
        return true;
    }

    /**
     * Returns the edges of the domain on which the maximum may lie, such as a variance component's zero; by default
     * none. {@link Newton} keeps to them, and so can end exactly on one; {@link Em} finishes with it if there are any.
     */
    default Constraints edges() {
        return Constraints.none(1);
    }
}
