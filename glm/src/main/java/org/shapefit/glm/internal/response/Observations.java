package org.shapefit.glm.internal.response;

/**
 * The responses of a block of rows.
 *
 * @param y the response; with trials, the proportion
 * @param weights the prior weights, times any trials
 * @param second the response's second column, which is the trials; without one, the weights
 */
public record Observations(double[] y, double[] weights, double[] second) {
    /** Returns the number of rows. */
    public int size() {
        return y.length;
    }

    /** Returns the same rows with other weights. */
    public Observations withWeights(double[] other) {
        return new Observations(y, other, second);
    }
}
