package org.shapefit.inference;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.validation.Layouts;

/** The result of {@link Stability#run}. Immutable. */
public final class StabilityResult {
    private final @Nullable PopulationShift score;
    private final Map<String, PopulationShift> variables;
    private final int baselineRows;
    private final int currentRows;
    private final int dropped;
    private final List<String> warnings;

    StabilityResult(
            @Nullable PopulationShift score,
            Map<String, PopulationShift> variables,
            int baselineRows,
            int currentRows,
            int dropped,
            List<String> warnings) {
        this.score = score;
        this.variables = variables;
        this.baselineRows = baselineRows;
        this.currentRows = currentRows;
        this.dropped = dropped;
        this.warnings = warnings;
    }

    /** Returns the shift in the prediction, if there is a model. Rows that it cannot score are the missing values. */
    public Optional<PopulationShift> score() {
        return Optional.ofNullable(score);
    }

    /** Returns the shift in each variable, by its name. */
    public Map<String, PopulationShift> variables() {
        return variables;
    }

    /** Returns the number of the baseline's rows that have a positive weight. */
    public int baselineRows() {
        return baselineRows;
    }

    /** Returns that of the current table's. */
    public int currentRows() {
        return currentRows;
    }

    /**
     * Returns the number of rows in both that were left out, since their weight, count, trials or exposure is unknown.
     */
    public int dropped() {
        return dropped;
    }

    /** Returns sentences on anything that limits trust in the figures. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns each index, as a table. The layout may change. */
    @Override
    public String toString() {
        return Spelling.columns(Layouts.indices(Lists.concat(score().stream().toList(), variables.values())));
    }
}
