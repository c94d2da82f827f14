package org.shapefit.core.internal.linalg;

/** The covariance V of some errors, through a factor with LL' = V. */
public interface Whitener {
    /** Returns L⁻¹v, whose entries are independent and alike if v has the covariance V. */
    double[] forward(double[] values);

    /** Returns Lv. */
    double[] coloured(double[] values);

    /** Returns V⁻¹v. */
    double[] solve(double[] values);

    /** Returns log det V. */
    double logDeterminant();

    /** Returns the mean of V's diagonal. */
    double meanVariance();
}
