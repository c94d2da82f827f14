package org.shapefit.core.em;

/** A model of independent cases that knows each one's score, for the empirical information. */
@FunctionalInterface
public interface CaseScores {
    /** Returns one row for each case: the gradient of its log-likelihood. */
    double[][] caseScores(double[] theta);
}
