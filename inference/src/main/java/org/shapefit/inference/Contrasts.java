package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.testing.ContrastTesting;

/**
 * Dose groups compared with their control by a single-step multiple contrast test, from
 * {@link ConstrainedTest#contrasts}. The chance that any true null is rejected, or that any limit is wrong, is at most
 * 1 less the level. Estimates and limits are on the scale of the link. Immutable.
 */
public final class Contrasts {
    /** Which contrasts. */
    public enum Type {
        /** Each group less the control. */
        DUNNETT,
        /** The highest dose less the control, then the two highest averaged by their sizes, and so on. */
        WILLIAMS;

        /**
         * Returns the type with this name, such as {@code williams}.
         *
         * @throws IllegalArgumentException if there is none
         */
        public static Type parse(String name) {
            return Spelling.constant(Type.class, "type of contrasts", name);
        }
    }

    /**
     * One contrast.
     *
     * @param label such as "20 vs 0", or "20 to 80 vs 0" for an average
     * @param estimate infinite if a group has no events, and NaN if the data then say nothing of it
     * @param standardError NaN if the estimate is not finite
     * @param pValue adjusted for all the contrasts
     * @param monteCarloError the p-value's
     * @param lower the simultaneous limit; −∞ for a decreasing term
     * @param upper the simultaneous limit; +∞ for an increasing term
     */
    public record Comparison(
            String label,
            double estimate,
            double standardError,
            double statistic,
            double pValue,
            double monteCarloError,
            double lower,
            double upper) {}

    private final Type type;
    private final double level;
    private final ContrastTesting.Outcome outcome;

    Contrasts(Type type, double level, ContrastTesting.Outcome outcome) {
        this.type = type;
        this.level = level;
        this.outcome = outcome;
    }

    /** Returns the contrasts: Dunnett's in the order of the groups, and Williams's from the highest dose down. */
    public List<Comparison> comparisons() {
        return outcome.comparisons();
    }

    /** Returns the least adjusted p-value, which tests that all the groups are alike. */
    public double pValue() {
        return strongest().pValue();
    }

    /** Returns the Monte Carlo standard error of that p-value. */
    public double monteCarloError() {
        return strongest().monteCarloError();
    }

    private Comparison strongest() {
        return Collections.min(comparisons(), Comparator.comparingDouble(Comparison::pValue));
    }

    /** Returns 1 if the tests seek effects above the control's, −1 if below, and 0 if they are two-sided. */
    public int direction() {
        return outcome.direction();
    }

    /** Returns what the statistics are: "t", "z" or "signed root of the likelihood ratio". */
    public String statisticName() {
        return outcome.statisticName();
    }

    /** Returns the degrees of freedom of the multivariate t law; infinite if it is normal. */
    public double degrees() {
        return outcome.degrees();
    }

    /** Returns the size that a statistic must reach to be significant at the level of the limits. */
    public double criticalValue() {
        return outcome.critical();
    }

    /** Returns sentences on the method. */
    public List<String> notes() {
        return List.copyOf(outcome.findings().notes());
    }

    /** Returns sentences on anything that limits trust in the p-values and limits. */
    public List<String> warnings() {
        return List.copyOf(outcome.findings().warnings());
    }

    /** Returns the contrasts as a table, with the notes and warnings. The layout may change. */
    @Override
    public String toString() {
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("Contrast", "Estimate", "Std. error", "Statistic", "Adjusted p", "Lower", "Upper"));
        for (Comparison one : comparisons()) {
            table.add(List.of(
                    one.label,
                    shown(one.estimate),
                    shown(one.standardError),
                    shown(one.statistic),
                    shownP(one.pValue),
                    shown(one.lower),
                    shown(one.upper)));
        }
        String side =
                direction() == 0 ? "two-sided" : direction() > 0 ? "one-sided, for a rise" : "one-sided, for a fall";
        String law = Double.isInfinite(degrees()) ? "normal" : "t on " + shown(degrees()) + " degrees of freedom";
        return (type == Type.DUNNETT ? "Dunnett's" : "Williams's") + " contrasts on the scale of the link, " + side
                + "\n"
                + Spelling.columns(table)
                + "Least adjusted p: " + shownP(pValue()) + " (Monte Carlo error "
                + Spelling.rounded(monteCarloError(), 1) + ")\n"
                + "Statistic: " + statisticName() + "; law: multivariate " + law + "\n"
                + "The limits hold together at " + Spelling.rounded(100 * level) + "%, with the critical value "
                + shown(criticalValue()) + ".\n"
                + notes().stream().map(note -> "Note: " + note + "\n").collect(Collectors.joining())
                + Spelling.warnings(warnings());
    }

    private static String shown(double value) {
        return Double.isNaN(value) ? "-" : Spelling.rounded(value, 4);
    }

    private static String shownP(double p) {
        return p == 0 ? "< 1e-300" : Spelling.rounded(p, 3);
    }
}
