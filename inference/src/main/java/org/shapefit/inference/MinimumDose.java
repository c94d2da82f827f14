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

/**
 * The least dose that differs from the lowest, by step-down tests (Marcus, Peritz and Gabriel, 1976). Each step is the
 * type A test that the doses up to one are all alike, from the highest down, and the steps stop at the first that is
 * not rejected. So the chance of naming a dose that has no effect is at most the level of each test. Immutable.
 */
public final class MinimumDose {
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
        warnings = steps.stream()
                .flatMap(step -> step.warnings().stream())
                .distinct()
                .toList();
    }

    /** Returns, for each dose above the lowest in rising order, the largest p-value from its own step upwards. */
    public Map<String, Double> pValues() {
        return pValues;
    }

    /**
     * Returns the least dose that is shown to have an effect at a level such as 0.05, if there is one.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public Optional<String> dose(double level) {
        Checks.fraction("level", level);
        return pValues.entrySet().stream()
                .filter(step -> step.getValue() <= level)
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
        return Spelling.columns(table);
    }
}
