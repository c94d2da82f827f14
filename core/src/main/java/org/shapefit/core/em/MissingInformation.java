package org.shapefit.core.em;

/** An EM model that knows the information lost with the missing data, for Louis's standard errors. */
@FunctionalInterface
public interface MissingInformation {
    /** Returns the covariance of the complete-data score, given the observed data. */
    double[][] missingInformation(double[] theta);
}
