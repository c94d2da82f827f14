package org.shapefit.core.internal.qp;

import org.shapefit.core.internal.linalg.Matrices;

/** A quadratic that is a residual sum of squares. */
public interface Regression extends Quadratic {
    /** Returns the design in the user's units, by dense rows. */
    double[][] design();

    /** Returns the objective for the same design with other weights. */
    Regression weighted(double[] weights);

    @Override
    default boolean isBounded() {
        return true;
    }

    /** Returns Xθ. */
    default double[] fitted(double[] theta) {
        return Matrices.times(design(), theta);
    }
}
