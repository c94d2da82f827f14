package org.shapefit.glm.internal.response;

/**
 * The responses of a block of rows.
 *
 * @param y the response; with trials, the proportion
 * @param weights the prior weights, times any trials and counts
 * @param second the response's second column, which is the trials; without one, the prior weights
 * @param counts how many observations each row stands for
 */
public record Observations(double[] y, double[] weights, double[] second, double[] counts) {
    /** Returns the number of rows. */
    public int size() {
        return y.length;
    }

    /** Returns the weight of one of the observations that a row stands for. */
    public double weightOfOne(int row) {
        return weights[row] / counts[row];
    }
}
