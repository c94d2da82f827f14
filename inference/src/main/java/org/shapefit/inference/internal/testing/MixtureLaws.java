package org.shapefit.inference.internal.testing;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.inference.internal.mixture.Mixture;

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

    /** The deviances with every inequality tight, under the hypothesis, and free. */
    record Deviances(double tight, double held, double free) {}

    /**
     * Returns the test of the equalities if there is no inequality, and otherwise types A and B. Type B needs degrees
     * of freedom for the dispersion.
     *
     * @param atFree the geometry at the free fit, which is asked for only if it is needed
     * @param weigh finds the weights of some whitened inequalities
     */
    Map<Findings.Kind, Verdict> verdicts(
            Deviances deviances,
            Hypothesis.Geometry atNull,
            Supplier<Hypothesis.Geometry> atFree,
            Function<double[][], Mixture> weigh) {
        Map<Findings.Kind, Verdict> verdicts = new EnumMap<>(Findings.Kind.class);
        if (atNull.inequalities().length == 0) {
            verdicts.put(Findings.Kind.EQUALITY, equality(deviances, atNull.equalities()));
            return verdicts;
        }
        Mixture weights = weigh.apply(atNull.inequalities());
        verdicts.put(Findings.Kind.A, typeA(deviances, weights, atNull.equalities()));
        if (degrees > 0) {
            Hypothesis.Geometry free = atFree.get();
            verdicts.put(
                    Findings.Kind.B,
                    typeB(
                            deviances,
                            free.equals(atNull) ? weights : weigh.apply(free.inequalities()),
                            atNull.equalities()));
        }
        return verdicts;
    }

    private double gap(double larger, double smaller) {
        return larger - smaller > negligible + 1e-12 * Math.abs(larger) ? larger - smaller : 0;
    }

    double statisticA(Deviances d) {
        double gap = gap(d.tight, d.held);
        return gap == 0 ? 0 : gap / (gaussian ? d.tight : dispersion);
    }

    double statisticB(Deviances d) {
        double gap = gap(d.held, d.free);
        return gap == 0 ? 0 : gap / dispersion;
    }

    private Verdict typeA(Deviances deviances, Mixture weights, int equalities) {
        double statistic = statisticA(deviances);
        double nullDegrees = degrees + equalities + weights.inequalities();
        return Verdict.mixed(
                hypothesis.tight(),
                hypothesis.text(),
                statistic,
                weights,
                k -> gaussian
                        ? Tails.beta(statistic, k / 2.0, (nullDegrees - k) / 2)
                        : Tails.scaledF(statistic, k, degrees));
    }

    private Verdict typeB(Deviances deviances, Mixture weights, int equalities) {
        double statistic = statisticB(deviances);
        int q = weights.inequalities();
        return Verdict.mixed(
                hypothesis.text(),
                ANYTHING,
                statistic,
                weights,
                k -> Tails.scaledF(statistic, equalities + q - k, degrees));
    }

    /** The statistic is F where the dispersion is estimated, and otherwise χ². */
    private Verdict equality(Deviances deviances, int equalities) {
        Checks.require(
                equalities > 0,
                "the hypothesis restricts nothing that the model leaves free, so there is nothing to test");
        double statistic = statisticB(deviances);
        return new Verdict(
                hypothesis.text(),
                ANYTHING,
                Double.isInfinite(degrees) ? statistic : statistic / equalities,
                Tails.scaledF(statistic, equalities, degrees),
                0,
                null);
    }
}
