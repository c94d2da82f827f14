package org.shapefit.glm.internal.working;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.glm.internal.design.Design;

/** The elimination of a working model's wide variables, with all that it depends on. */
record Eliminated(Key key, Variables variables, Elimination elimination) {
    /**
     * What decides an elimination.
     *
     * @param free the wide columns that may move
     * @param named the columns whose variables stay in the core
     */
    record Key(
            CrossProducts products, Coordinates coordinates, BitSet free, Map<Integer, BitSet> knots, BitSet named) {}

    static Eliminated of(Key key, Problem problem, WorkingModel model) {
        Design design = problem.design();
        Variables variables = Variables.of(key.coordinates.asParameters(), design, key.free, key.knots);
        BitSet kept = new BitSet();
        kept.set(0, key.coordinates.size());
        key.named.stream()
                .forEach(column ->
                        Arrays.stream(variables.loadings().row(column).index()).forEach(kept::set));
        // The values of a curve that needs its shape are given no errors, so they need no pivots.
        return new Eliminated(
                key,
                variables,
                variables.eliminate(
                        model,
                        kept,
                        problem.fewestKnots().size()
                                == design.structure().wide().cardinality()));
    }
}
