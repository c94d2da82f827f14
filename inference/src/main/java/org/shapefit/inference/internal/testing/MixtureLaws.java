package org.shapefit.inference.internal.testing;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.inference.internal.mixture.Mixture;

/**
 * Refers the deviances of the three fits (0: all tight, 1: the hypothesis, 2: free) to their laws.
 *
 * @param dispersion from fit 2; 1 if it is known
 * @param degrees the dispersion's; infinite if it is known
 * @param negligible a difference of deviances that is rounding
 * @param groups if each fit has its own variances, the number of normal group means whose likelihood ratio would be
 *     like this one; otherwise infinite
 */
record MixtureLaws(
        Hypothesis hypothesis, double dispersion, double degrees, Form form, double negligible, double groups) {
    /** A difference of deviances below this share of them is rounding. */
    private static final double ROUNDING = 1e-12;

    /** What the deviances are. */
    enum Form {
        /** Sums of squares of normal errors, which give type A its exact beta mixture. */
        NORMAL,
        /** Deviances, which are about χ² once divided by the dispersion. */
        SCALED,
        /** Squared distances in a covariance that is known but for one factor. */
        WALD,
        /** Squared distances in a covariance that was itself estimated in every direction. */
        SANDWICH
    }

    static final String ANYTHING = "no restriction";

    MixtureLaws(Hypothesis hypothesis, double dispersion, double degrees, Form form, double negligible) {
        this(hypothesis, dispersion, degrees, form, negligible, Double.POSITIVE_INFINITY);
    }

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
            Mixture polar = free.equals(atNull) ? weights : weigh.apply(free.inequalities());
            verdicts.put(Findings.Kind.B, typeB(deviances, polar, atNull.equalities()));
        }
        return verdicts;
    }

    /** Returns the laws for a covariance whose estimate rests on these degrees of freedom. */
    MixtureLaws on(double fewer, double asGroups) {
        return new MixtureLaws(hypothesis, dispersion, fewer, Form.SCALED, negligible, asGroups);
    }

    private double gap(double larger, double smaller) {
        return larger - smaller > negligible + ROUNDING * Math.abs(larger) ? larger - smaller : 0;
    }

    double statisticA(Deviances d) {
        double gap = gap(d.tight, d.held);
        return gap == 0 ? 0 : gap / (form == Form.NORMAL ? d.tight : dispersion);
    }

    double statisticB(Deviances d) {
        double gap = gap(d.held, d.free);
        return gap == 0 ? 0 : gap / dispersion;
    }

    /**
     * Returns the tail of a component on k dimensions. Under a sandwich it is Hotelling's. The ratio for G group means
     * is −G log(1 − E), where E is the share of their sum of squares that the larger fit explains.
     *
     * @param unused the dimensions of the free fit that the larger fit leaves to its variances
     */
    private double tail(double statistic, int k, int unused) {
        if (Double.isFinite(groups)) {
            return Tails.beta(-Math.expm1(-statistic / groups), k / 2.0, (degrees + unused) / 2);
        }
        double left = form == Form.SANDWICH ? degrees - Math.max(0, k - 1) : degrees;
        return Tails.scaledF(form == Form.SANDWICH ? statistic * left / degrees : statistic, k, left);
    }

    private String name() {
        return form == Form.SANDWICH
                ? "robust Wald"
                : form == Form.WALD
                        ? "Wald"
                        : Double.isInfinite(degrees) ? "likelihood ratio" : "scaled likelihood ratio";
    }

    private String family() {
        return form == Form.SANDWICH ? "Hotelling's" : Double.isFinite(groups) ? "Wilks's" : "F";
    }

    private String mixture() {
        return Double.isInfinite(degrees)
                ? "chi-bar-square"
                : "mixture of " + family() + " laws on " + Spelling.rounded(degrees) + " degrees of freedom";
    }

    private Verdict typeA(Deviances deviances, Mixture weights, int equalities) {
        double statistic = statisticA(deviances);
        double nullDegrees = degrees + equalities + weights.inequalities();
        Claim claim = new Claim(hypothesis.text(), hypothesis.tight());
        if (form == Form.NORMAL) {
            IntToDoubleFunction beta = k -> Tails.beta(statistic, k / 2.0, (nullDegrees - k) / 2);
            return Verdict.mixed(claim, "E-bar-square", statistic, "mixture of beta laws", weights, beta);
        }
        return Verdict.mixed(
                claim,
                name(),
                statistic,
                mixture(),
                weights,
                k -> tail(statistic, k, equalities + weights.inequalities() - k));
    }

    private Verdict typeB(Deviances deviances, Mixture weights, int equalities) {
        double statistic = statisticB(deviances);
        int q = weights.inequalities();
        Claim claim = new Claim(ANYTHING, hypothesis.text());
        return Verdict.mixed(claim, name(), statistic, mixture(), weights, k -> tail(statistic, equalities + q - k, 0));
    }

    /** The statistic is F where the dispersion is estimated, and otherwise χ². */
    private Verdict equality(Deviances deviances, int equalities) {
        Checks.require(
                equalities > 0,
                "the hypothesis restricts nothing that the model leaves free, so there is nothing to test");
        double statistic = statisticB(deviances);
        double p = tail(statistic, equalities, 0);
        if (Double.isInfinite(degrees)) {
            String law = "chi-square on " + equalities + " degrees of freedom";
            return new Verdict(hypothesis.text(), ANYTHING, name(), statistic, law, p);
        }
        String name = form == Form.SANDWICH || form == Form.WALD ? name() + " F" : "F";
        String law = family() + " on " + equalities + " and " + Spelling.rounded(degrees) + " degrees of freedom";
        return new Verdict(hypothesis.text(), ANYTHING, name, statistic / equalities, law, p);
    }
}
