package org.shapefit.inference;

import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.probability.Tails;

/**
 * Refers the deviances of the three fits (0: all tight, 1: the hypothesis, 2: free) to their laws.
 *
 * @param dispersion from fit 2; 1 if it is known
 * @param degrees the dispersion's; infinite if it is known
 * @param gaussian whether the errors are normal and the model linear, which gives type A its exact beta mixture
 * @param negligible a difference of deviances that is rounding
 */
record MixtureLaws(Hypothesis hypothesis, double dispersion, double degrees, boolean gaussian, double negligible) {
    static final String ANYTHING = "no restriction";

    double gap(double larger, double smaller) {
        return larger - smaller > negligible + 1e-12 * Math.abs(larger) ? larger - smaller : 0;
    }

    double statisticA(double d0, double d1) {
        return gap(d0, d1) == 0 ? 0 : gap(d0, d1) / (gaussian ? d0 : dispersion);
    }

    double statisticB(double d1, double d2) {
        return gap(d1, d2) == 0 ? 0 : gap(d1, d2) / dispersion;
    }

    TestResult typeA(double d0, double d1, MixingWeights weights, int equalities) {
        double statistic = statisticA(d0, d1);
        double nullDegrees = degrees + equalities + weights.values().length - 1;
        return TestResult.mixed(
                hypothesis.tight(),
                hypothesis.text(),
                statistic,
                weights,
                k -> gaussian
                        ? Tails.beta(statistic, k / 2.0, (nullDegrees - k) / 2)
                        : Tails.scaledF(statistic, k, degrees));
    }

    TestResult typeB(double d1, double d2, MixingWeights weights, int equalities) {
        double statistic = statisticB(d1, d2);
        int q = weights.values().length - 1;
        return TestResult.mixed(
                hypothesis.text(),
                ANYTHING,
                statistic,
                weights,
                k -> Tails.scaledF(statistic, equalities + q - k, degrees));
    }

    /** The statistic is F where the dispersion is estimated, and otherwise χ². */
    TestResult equality(double d1, double d2, int equalities) {
        Checks.require(
                equalities > 0,
                "the hypothesis restricts nothing that the model leaves free, so there is nothing to test");
        double statistic = statisticB(d1, d2);
        return new TestResult(
                hypothesis.text(),
                ANYTHING,
                Double.isInfinite(degrees) ? statistic : statistic / equalities,
                Tails.scaledF(statistic, equalities, degrees),
                0,
                null);
    }
}
