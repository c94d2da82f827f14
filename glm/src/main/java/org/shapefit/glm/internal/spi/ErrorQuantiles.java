package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import org.shapefit.core.internal.probability.Normal;

/**
 * The law of some errors, as the normal quantile plot of their residuals.
 *
 * @param reach the normal score of the largest of n residuals, Φ⁻¹(n / (n + 1))
 * @param values the quantiles, in standard deviations, at equally spaced normal scores from −reach to reach
 */
public record ErrorQuantiles(double reach, double[] values) implements Serializable {
    /** Says whether there were enough residuals to show the quantile at a probability. */
    public boolean reaches(double probability) {
        return Math.abs(Normal.quantile(probability)) <= reach;
    }

    /**
     * Returns the quantile at a probability. Beyond the residuals the plot goes on at the slope of its outer half on
     * that side, or at the normal law's if that is steeper.
     */
    public double at(double probability) {
        int last = values.length - 1;
        double score = Normal.quantile(probability);
        if (Math.abs(score) >= reach) {
            int end = score < 0 ? 0 : last;
            double slope = Math.abs(values[end] - values[score < 0 ? last / 4 : last - last / 4]) / (reach / 2);
            return values[end] + Math.max(1, slope) * (score - Math.copySign(reach, score));
        }
        double position = last * (score + reach) / (2 * reach);
        int below = Math.min(last - 1, (int) position);
        return values[below] + (position - below) * (values[below + 1] - values[below]);
    }
}
