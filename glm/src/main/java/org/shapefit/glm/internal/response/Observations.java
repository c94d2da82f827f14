package org.shapefit.glm.internal.response;

import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Times;

/**
 * The responses of a block of rows.
 *
 * @param y the response; with trials, the proportion
 * @param weights the prior weights, times any trials and counts
 * @param second the response's second column, which is the trials; without one, the prior weights
 * @param counts how many observations each row stands for
 * @param times all that is known of censored times, of which y is only a typical value
 */
public record Observations(
        double[] y,
        double[] weights,
        double[] second,
        double[] counts,
        @Nullable Times times) {
    /** Takes responses that are not censored. */
    public Observations(double[] y, double[] weights, double[] second, double[] counts) {
        this(y, weights, second, counts, null);
    }

    /** Returns the number of rows. */
    public int size() {
        return y.length;
    }

    /** Returns the weight of one of the observations that a row stands for. */
    public double weightOfOne(int row) {
        return weights[row] / counts[row];
    }
}
