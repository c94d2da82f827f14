package org.shapefit.glm.internal.working;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.design.Design;

/**
 * One roughness penalty of a model, on all its basis coefficients.
 *
 * @param root the rows E of ‖Eβ‖², of which the first {@code rank} are independent
 * @param given the user's λ, which is positive, or NaN for an automatic one
 */
public record Penalty(int term, SparseRow[] root, int rank, double given) {
    /** Lists a design's penalties, without those whose λ is 0. */
    public static List<Penalty> of(Design design) {
        List<Penalty> penalties = new ArrayList<>();
        for (int t = 0; t < design.terms().size(); t++) {
            int term = t;
            int first = design.predictor().first(t);
            design.terms()
                    .get(t)
                    .penalties()
                    .filter(own -> own.lambda() != 0)
                    .forEach(own -> penalties.add(new Penalty(
                            term,
                            Arrays.stream(own.roughness().root())
                                    .map(row -> row.shifted(first))
                                    .toArray(SparseRow[]::new),
                            own.roughness().rank(),
                            own.lambda())));
        }
        return List.copyOf(penalties);
    }

    /** Says whether λ is to be chosen. */
    public boolean isAutomatic() {
        return Double.isNaN(given);
    }
}
