package org.shapefit.glm.internal.working;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.design.Design;

/**
 * The elimination of a working model's wide variables, with all that it depends on.
 *
 * @param gram X'WX on the variables, which is kept only if other variances may be tried on it
 * @param prior for each column, the strength of any wide penalty on it
 */
record Eliminated(Key key, Variables variables, @Nullable Compressed gram, double[] prior, Elimination elimination) {
    /**
     * What decides the variables and their matrix.
     *
     * @param free the wide columns that may move
     * @param named the columns whose variables stay in the core
     */
    record Key(
            CrossProducts products, Coordinates coordinates, BitSet free, Map<Integer, BitSet> knots, BitSet named) {}

    /** Takes an earlier elimination with the same key, if there is one. */
    static Eliminated of(Key key, double[] prior, Problem problem, WorkingModel model, @Nullable Eliminated like) {
        Design design = problem.design();
        Variables variables = like != null
                ? like.variables
                : Variables.of(key.coordinates.asParameters(), design, key.free, key.knots);
        Compressed gram = like != null && like.gram != null ? like.gram : variables.gram(model);
        BitSet kept = new BitSet();
        kept.set(0, key.coordinates.size());
        key.named.stream()
                .forEach(column ->
                        Arrays.stream(variables.loadings().row(column).index()).forEach(kept::set));
        boolean random = Vectors.largest(prior) > 0;
        // The values of a curve that needs its shape are given no errors, so they need no pivots.
        return new Eliminated(
                key,
                variables,
                random ? gram : null,
                prior,
                variables.eliminate(
                        random ? gram.plusDiagonal(Vectors.select(prior, variables.columns())) : gram,
                        model,
                        kept,
                        problem.fewestKnots().size()
                                == design.structure().wide().cardinality()));
    }
}
