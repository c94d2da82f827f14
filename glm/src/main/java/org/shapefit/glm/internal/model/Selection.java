package org.shapefit.glm.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Completion;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model whose terms the data have chosen, where the user asked for that, and what was chosen.
 *
 * @param spec complete, with nothing left to choose
 * @param pairs the interactions that were added; null if none were sought
 */
record Selection(ModelSpec spec, @Nullable List<Interactions.Pair> pairs) {
    /** Completes a model and makes its choices. */
    static Selection of(ModelSpec given, Rows rows, List<String> warnings) {
        ModelSpec spec = Completion.of(given, rows, warnings);
        if (!spec.seeksInteractions()) {
            return none(PowerSearch.settled(spec, rows));
        }
        List<Interactions.Pair> pairs = Interactions.of(spec, rows);
        List<TermSpec> terms = Lists.concat(spec.formula().terms(), Lists.map(pairs, Interactions.Pair::term));
        return new Selection(
                PowerSearch.settled(Estimation.replaced(spec, terms).seekingInteractions(false), rows), pairs);
    }

    /** Returns a complete model in which nothing was chosen. */
    static Selection none(ModelSpec spec) {
        return new Selection(spec, null);
    }

    /** Returns what every p-value and interval must be read with. */
    List<String> caveats() {
        return pairs == null
                ? List.of()
                : List.of(
                        (pairs.isEmpty()
                                        ? "Interactions were sought in these same rows, and none was chosen."
                                        : "The interactions were chosen from these same rows.")
                                + " P-values, intervals and bands do not allow for that choice, so they may be too sure; for ones that hold, fit the chosen formula to other rows.");
    }
}
