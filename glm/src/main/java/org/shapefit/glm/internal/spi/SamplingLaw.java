package org.shapefit.glm.internal.spi;

import org.shapefit.core.internal.linalg.SparseRow;

/** The normal law of an estimate when no inequality holds it back, by the model or by the sandwich. */
public interface SamplingLaw {
    /** Returns a linear function of β in coordinates where the estimate is standard normal. */
    double[] whiten(SparseRow row);

    /** Returns the standard error of a linear function of β. */
    double standardError(SparseRow row);

    /**
     * Returns the factor by which an interval or a test must raise that variance, since maximum likelihood understates
     * the variance between few groups; otherwise 1.
     */
    double understatement(SparseRow row);

    /** Returns the ratio of that variance to the model's own; 1 if there is no sandwich, or no variance. */
    double inflation(SparseRow row);

    /** Says whether it is a sandwich: one that was asked for, or that of a quantile whose rows differ in spread. */
    boolean isSandwich();

    /** Returns the degrees of freedom behind that error; infinite if it is known. */
    double degrees();

    /** Returns those behind one function's error, which are fewer if it rests on a random effect's variance or on ρ. */
    double degrees(SparseRow row);

    /** Returns the number of independent units: the clusters, or else the observations. */
    long units();
}
