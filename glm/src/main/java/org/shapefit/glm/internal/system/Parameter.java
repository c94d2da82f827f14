package org.shapefit.glm.internal.system;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.terms.Block;
import org.shapefit.glm.internal.terms.BuiltTerm;

/** A basis coefficient that is free to move, with the change in β when it rises by 1. */
record Parameter(int column, SparseRow direction) {
    /**
     * Lists the free coefficients of a design's narrow terms.
     *
     * @param hosted whether the design's host carries the intercept, whose own coefficient then stays fixed
     */
    static List<Parameter> of(Design design, boolean hosted) {
        List<Parameter> parameters = new ArrayList<>();
        for (int t = hosted ? 1 : 0; t < design.terms().size(); t++) {
            if (design.structure().wide().get(t)) {
                continue;
            }
            BuiltTerm term = design.terms().get(t);
            int first = design.predictor().first(t);
            Set<Integer> named = new HashSet<>(term.coefficients().values());
            for (Block block : term.blocks()) {
                for (int k = 0; k < block.columns().length; k++) {
                    if (named.contains(block.columns()[k]) || (hosted && t == design.host())) {

                        parameters.add(new Parameter(first + block.columns()[k], block.directions()[k].shifted(first)));
                    }
                }
            }
        }
        return parameters;
    }

    /** Returns the free columns of its wide terms, but for the random ones. */
    static BitSet wideColumns(Design design, boolean hosted) {
        BitSet columns = new BitSet();
        design.structure().wide().stream().forEach(t -> {
            int first = design.predictor().first(t);
            design.terms().get(t).coefficients().values().forEach(column -> columns.set(first + column));
            columns.set(first, columns.get(first) || (hosted && t == design.host()));
        });
        return columns;
    }
}
