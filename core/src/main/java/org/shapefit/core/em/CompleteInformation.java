package org.shapefit.core.em;

/** An EM model that knows the information that complete data would have. */
@FunctionalInterface
public interface CompleteInformation {
    /** Returns the expected (Fisher) information of the complete data. */
    double[][] completeInformation(double[] theta);
}
