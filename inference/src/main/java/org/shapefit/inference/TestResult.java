package org.shapefit.inference;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/** One hypothesis test. Its text states both hypotheses. Immutable. */
public final class TestResult {
    private final String nullHypothesis;
    private final String alternative;
    private final double statistic;
    private final double pValue;
    private final double error;
    private final @Nullable MixingWeights weights;

    TestResult(
            String nullHypothesis,
            String alternative,
            double statistic,
            double pValue,
            double error,
            @Nullable MixingWeights weights) {
        this.nullHypothesis = nullHypothesis;
        this.alternative = alternative;
        this.statistic = statistic;
        this.pValue = pValue;
        this.error = error;
        this.weights = weights;
    }

    /** Refers a statistic to a mixture whose component with k slack inequalities has the given tail. */
    static TestResult mixed(
            String nullHypothesis,
            String alternative,
            double statistic,
            MixingWeights weights,
            IntToDoubleFunction tail) {
        return new TestResult(
                nullHypothesis,
                alternative,
                statistic,
                statistic == 0 ? 1 : Math.min(1, weights.mix(tail)),
                statistic == 0 ? 0 : weights.error(tail),
                weights);
    }

    /** Returns the null hypothesis in words. */
    public String nullHypothesis() {
        return nullHypothesis;
    }

    /** Returns the alternative in words. */
    public String alternative() {
        return alternative;
    }

    /** Returns the statistic that {@link ConstrainedTest} defines. */
    public double statistic() {
        return statistic;
    }

    /** Returns the p-value; a statistic of 0 has 1. */
    public double pValue() {
        return pValue;
    }

    /** Returns the p-value's Monte Carlo standard error; 0 if nothing was simulated. */
    public double monteCarloError() {
        return error;
    }

    /** Returns the mixing weights, by the number of slack inequalities; empty if the null was simulated. */
    public Optional<MixingWeights> weights() {
        return Optional.ofNullable(weights);
    }

    @Override
    public String toString() {
        return "H0: " + nullHypothesis + "; against H1: " + alternative + ". Statistic "
                + Spelling.rounded(statistic, 4) + ", p "
                + (pValue == 0 ? "< 1e-300" : "= " + Spelling.rounded(pValue, 3))
                + (error > 0 ? " (Monte Carlo error " + Spelling.rounded(error, 1) + ")." : ".");
    }
}
