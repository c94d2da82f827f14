package org.shapefit.inference.internal.testing;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.inference.internal.mixture.Mixture;

/**
 * The result of one test.
 *
 * @param name the statistic's
 * @param law what the statistic is referred to
 * @param error the p-value's Monte Carlo standard error
 * @param weights of its mixture law, if it has one
 */
public record Verdict(
        String nullHypothesis,
        String alternative,
        String name,
        double statistic,
        String law,
        double pValue,
        double error,
        @Nullable Mixture weights) {
    /** Returns it with the p-value of some samples of the null, of which this many were as extreme as the data. */
    Verdict simulated(long extreme, int samples) {
        double p = (1.0 + (double) extreme) / (1 + samples);
        String drawn = samples + " samples simulated under the null hypothesis";
        double spread = Math.sqrt(p * (1 - p) / samples);
        return new Verdict(nullHypothesis, alternative, name, statistic, drawn, p, spread, null);
    }

    /** Takes a statistic whose law is no mixture, and is not simulated. */
    Verdict(String nullHypothesis, String alternative, String name, double statistic, String law, double pValue) {
        this(nullHypothesis, alternative, name, statistic, law, pValue, 0, null);
    }

    /** Refers a statistic to a mixture whose component with k slack inequalities has the given tail. */
    static Verdict mixed(
            Claim claim, String name, double statistic, String law, Mixture weights, IntToDoubleFunction tail) {
        double p = statistic == 0 ? 1 : Math.min(1, weights.mix(tail));
        double error = statistic == 0 ? 0 : weights.error(tail);
        return new Verdict(claim.tight(), claim.text(), name, statistic, law, p, error, weights);
    }
}
