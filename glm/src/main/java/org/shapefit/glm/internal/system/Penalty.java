package org.shapefit.glm.internal.system;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.terms.Block;

/**
 * One roughness penalty of a model, on all its basis coefficients.
 *
 * @param part which of the term's parts it acts on, whose columns run from {@code first} up to {@code end}
 * @param root the rows E of ‖Eβ‖², of which the first {@code rank} are independent
 * @param given the user's λ, which is positive, or NaN for an automatic one
 */
public record Penalty(int term, int part, int first, int end, SparseRow[] root, int rank, double given) {
    /** Lists a design's penalties, without those whose λ is 0. */
    public static List<Penalty> of(Design design) {
        List<Penalty> penalties = new ArrayList<>();
        for (int t = 0; t < design.terms().size(); t++) {
            int first = design.predictor().first(t);
            List<Block> blocks = design.terms().get(t).blocks();
            for (int part = 0; part < blocks.size(); part++) {
                int[] columns = blocks.get(part).columns();
                for (Block.Penalty own : Lists.filter(blocks.get(part).penalties(), given -> given.lambda() != 0)) {
                    SparseRow[] root = SparseRow.shifted(own.roughness().root(), first);
                    int end = first + columns[columns.length - 1] + 1;
                    int rank = own.roughness().rank();
                    penalties.add(new Penalty(t, part, first + columns[0], end, root, rank, own.lambda()));
                }
            }
        }
        return List.copyOf(penalties);
    }

    /** Says whether λ is to be chosen. */
    public boolean isAutomatic() {
        return Double.isNaN(given);
    }

    boolean actsOn(Parameter parameter) {
        return parameter.column() >= first && parameter.column() < end;
    }
}
