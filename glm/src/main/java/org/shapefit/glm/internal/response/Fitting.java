package org.shapefit.glm.internal.response;

import java.io.Serializable;

/** A fit in progress, as a law drives it while it estimates its own parameters. */
public interface Fitting {
    /** Minimises a law's penalised deviance over the coefficients, from where they are. */
    void converge(Law law);

    /** Does the same only until a step would gain less than this for a row of mean weight: one stage of a path. */
    void approach(Law law, double gain);

    /** Keeps the present smoothing parameters and information for the finished fit, whatever stages follow. */
    void keepInformation();

    /** Returns the weighted mean of a function of each row, at the present coefficients. */
    double mean(OfFit function);

    /** Returns the share of the rows that the effective degrees of freedom leave over, at least one row. */
    double residualShare();

    /** Returns the spread of the linked responses about the null model. */
    double spread();

    /** Returns the rounding error in a residual. */
    double rounding();

    /** A function of one row's response and linear predictor. */
    @FunctionalInterface
    interface OfFit extends Serializable {
        /** Returns the value. */
        double of(double y, double eta);
    }

    /**
     * Lets the next stages of a path see only the rows whose residuals are now within some reach, if that saves enough.
     * The loss of any other row is taken as the straight line that a law with a sharp corner gives it. Says whether it
     * did.
     */
    boolean setAside(Law sharp, double reach);

    /** Takes those rows back, and says whether their residuals kept their signs, so that the minimum is theirs too. */
    boolean takeBack();
}
