package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.testing.Findings;
import org.shapefit.inference.internal.testing.Verdict;

/**
 * The least dose that differs from the lowest, by step-down tests (Marcus, Peritz and Gabriel, 1976). Each step is the
 * type A test that the doses up to one are all alike, from the highest down, and the steps stop at the first that is
 * not rejected. So the chance of naming a dose that has no effect is at most the level of each test. Immutable.
 *
 * <p>All this assumes the order. If the response turns back at high doses, the order pools them with the peak, and the
 * steps can name a dose that is too high, or miss every effect. So no dose is named if the data refute the order.
 */
public final class MinimumDose {
    /** The level of the type B test at which the order counts as refuted. */
    private static final double REFUTED = 0.05;

    private final double orderPValue;
    private final String lowest;
    private final Map<String, Double> pValues;
    private final List<String> warnings;

    MinimumDose(List<String> doses, List<Findings> steps) {
        lowest = doses.get(0);
        Map<String, Double> adjusted = new LinkedHashMap<>();
        List<Double> own = Lists.map(
                steps,
                step -> Objects.requireNonNull(step.verdicts().get(Findings.Kind.A))
                        .pValue());
        for (int k = 1; k < doses.size(); k++) {
            adjusted.put(doses.get(k), Collections.max(own.subList(k - 1, own.size())));
        }
        pValues = Collections.unmodifiableMap(adjusted);
        Verdict order = steps.get(steps.size() - 1).verdicts().get(Findings.Kind.B);
        orderPValue = order == null ? Double.NaN : order.pValue();
        List<String> ofSteps =
                steps.stream().flatMap(step -> step.warnings().stream()).toList();
        warnings = Lists.union(isOrderRefuted() ? List.of(refutation()) : List.<String>of(), ofSteps);
    }

    private String refutation() {
        return "The data refute the order of the doses (type B p "
                + (orderPValue == 0 ? "< 1e-300" : "= " + Spelling.rounded(orderPValue, 3))
                + "), which the step-down tests assume, so no minimum effective dose is established."
                + " Compare each dose with the lowest as a plain factor, or fit an umbrella order.";
    }

    /** Returns the type B p-value of the order over all doses; NaN if the model leaves nothing to test it with. */
    public double orderPValue() {
        return orderPValue;
    }

    /** Says whether that p-value is at most 0.05. {@link #dose} then names none, and {@link #warnings} says why. */
    public boolean isOrderRefuted() {
        return orderPValue <= REFUTED;
    }

    /** Returns, for each dose above the lowest in rising order, the largest p-value from its own step upwards. */
    public Map<String, Double> pValues() {
        return pValues;
    }

    /**
     * Returns the least dose that is shown to have an effect at a level such as 0.05, if there is one and the order is
     * not refuted.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public Optional<String> dose(double level) {
        Checks.fraction("level", level);
        return pValues.entrySet().stream()
                .filter(step -> step.getValue() <= level && !isOrderRefuted())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Returns sentences on anything that limits trust in the p-values. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the steps as a table. The layout may change. */
    @Override
    public String toString() {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Dose", "p against " + lowest)));
        pValues.forEach((dose, p) -> table.add(List.of(dose, Spelling.rounded(p, 3))));
        return Spelling.columns(table)
                + (isOrderRefuted() ? "These p-values assume the order of the doses, which the data refute.\n" : "");
    }
}
