package org.shapefit.inference;

import java.util.Optional;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.testing.Verdict;

/** One hypothesis test. Its text states both hypotheses. Immutable. */
public final class TestResult {
    private final Verdict verdict;

    TestResult(Verdict verdict) {
        this.verdict = verdict;
    }

    /** Returns the null hypothesis in words. */
    public String nullHypothesis() {
        return verdict.nullHypothesis();
    }

    /** Returns the alternative in words. */
    public String alternative() {
        return verdict.alternative();
    }

    /** Returns the statistic that {@link ConstrainedTest} defines. */
    public double statistic() {
        return verdict.statistic();
    }

    /** Returns what the statistic is, in words, such as "likelihood ratio". */
    public String statisticName() {
        return verdict.name();
    }

    /** Returns the law that the statistic is referred to, in words, such as "chi-bar-square". */
    public String law() {
        return verdict.law();
    }

    /** Returns the p-value; a statistic of 0 has 1. */
    public double pValue() {
        return verdict.pValue();
    }

    /** Returns the p-value's Monte Carlo standard error; 0 if nothing was simulated. */
    public double monteCarloError() {
        return verdict.error();
    }

    /**
     * Returns the mixing weights, by the number of slack inequalities; empty if the null was simulated, as it is for
     * type B of a spline.
     */
    public Optional<MixingWeights> weights() {
        return Optional.ofNullable(verdict.weights()).map(MixingWeights::new);
    }

    @Override
    public String toString() {
        double pValue = pValue();
        double error = monteCarloError();
        return "p " + (pValue == 0 ? "< 1e-300" : "= " + Spelling.rounded(pValue, 3))
                + (error > 0 ? " (Monte Carlo error " + Spelling.rounded(error, 1) + ")" : "")
                + "\n  H0: " + nullHypothesis() + "\n  H1: " + alternative()
                + "\n  Statistic: " + statisticName() + " = " + Spelling.rounded(statistic(), 4) + "\n  Law: " + law();
    }
}
