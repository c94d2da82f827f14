package org.shapefit.glm.internal.spi;

import java.util.List;
import java.util.function.Function;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Term;

/** A model and a table, for fits to some of its rows or with more terms. A unit is a cluster, or else a row. */
public interface Subsets {
    /** Returns how many times each unit occurs: a row's count, or 1, or 0 if it has no weight. */
    double[] units();

    /** Returns what must be said of those. */
    List<String> warnings();

    /**
     * Returns the function that fits the model without so many of each unit, and scores those. It is for one thread.
     */
    Function<double[], Scored> folds();

    /** Fits the model to all the rows. */
    GlmFit fit();

    /** Returns the model with some of the candidate terms, on the same rows. */
    Subsets with(List<Term> terms);

    /** Returns the same as {@link #folds} for a family of several quantiles, with the rows scored at each level. */
    Function<double[], List<Scored>> centileFolds();
}
