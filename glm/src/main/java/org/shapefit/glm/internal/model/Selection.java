package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Completion;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model whose terms the data have chosen, where the user asked for that, and what was chosen.
 *
 * @param spec complete, with nothing left to choose
 * @param interactions those that were added
 * @param choices what was chosen, in words
 */
record Selection(ModelSpec spec, Interactions.Found interactions, List<String> choices) {
    /** Completes a model and makes its choices: first the cuts of any bins, and then any interactions. */
    static Selection of(ModelSpec given, Rows rows, List<String> warnings) {
        given.law().checkOneCurve();
        ModelSpec spec = Completion.of(given, rows, warnings);
        List<String> choices = new ArrayList<>();
        List<TermSpec> binned = Lists.filter(spec.formula().terms(), BinSearch::isOpen);
        if (!binned.isEmpty()) {
            spec = Estimation.replaced(spec, BinSearch.terms(spec, rows));
            choices.add("the cuts of " + Spelling.list(Lists.map(binned, TermSpec::label)));
        }
        Interactions.Found found = Interactions.Found.NOTHING;
        if (spec.seeksInteractions()) {
            found = Interactions.of(spec, rows, warnings);
            List<Interactions.Pair> pairs = found.pairs();
            List<TermSpec> terms = Lists.concat(spec.formula().terms(), Lists.map(pairs, Interactions.Pair::term));
            spec = Estimation.replaced(spec, terms).seekingInteractions(false);
            choices.add(pairs.isEmpty() ? "the interactions (none)" : "the interactions");
        }
        return new Selection(PowerSearch.settled(spec, rows), found, choices);
    }

    /** Returns a complete model in which nothing was chosen. */
    static Selection none(ModelSpec spec) {
        return new Selection(spec, Interactions.Found.NOTHING, List.of());
    }

    /** Returns what every p-value and interval must be read with. */
    List<String> caveats() {
        return choices.isEmpty()
                ? List.of()
                : List.of(
                        "These same rows were used to select " + String.join(" and ", choices)
                                + ". P-values, intervals and bands do not allow for that choice, so they may be too sure; for ones that hold, fit the chosen formula to other rows.");
    }
}
