package org.shapefit.glm;

/**
 * What a model predicts for a level of a factor that the fit did not see. An unseen group of a random effect is always
 * the population.
 */
public enum Unseen {
    /** Refuse the table, naming the row. This is the default. */
    ERROR,
    /** Give NaN for that row. */
    MISSING,
    /**
     * Average each term over the factor's levels, on the scale of the link and weighted as the fitted rows were. Such a
     * row has no band.
     */
    AVERAGE
}
