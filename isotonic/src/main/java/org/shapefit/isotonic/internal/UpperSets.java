package org.shapefit.isotonic.internal;

import java.util.function.BiFunction;

/** An order on numbered nodes, known by the one question that isotonic regression asks of it. */
public interface UpperSets {
    /** Returns the number of nodes. */
    int size();

    /**
     * Returns a function for one thread. Given some nodes in rising order of number, which include all that lie between
     * any two of them, and a gain for each, it marks an upper set of theirs with the greatest total gain.
     */
    BiFunction<int[], double[], boolean[]> finder();
}
