package org.shapefit.isotonic;

/** The result of {@link OrderedIsotonic#fit}. Immutable. */
public final class OrderedFit {
    private final double[] values;
    private final double[] fitted;
    private final double loss;

    OrderedFit(double[] values, double[] fitted, double loss) {
        this.values = values;
        this.fitted = fitted;
        this.loss = loss;
    }

    /**
     * Returns each node's value. An empty node gets the midpoint of the range that the order and the other values
     * leave.
     */
    public double[] values() {
        return values.clone();
    }

    /** Returns the fitted values, in the order of the rows. */
    public double[] fitted() {
        return fitted.clone();
    }

    /** Returns the weighted sum of squared residuals, or for a quantile that of the check loss. */
    public double loss() {
        return loss;
    }
}
