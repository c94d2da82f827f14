package org.shapefit.glm.internal.basis;

import java.io.Serializable;
import org.shapefit.glm.internal.data.Pass;

/**
 * One curve, surface or set of levels within a term. Most terms are one part, and a term with {@code by} a factor has
 * one for each level.
 *
 * @param first where its columns begin within the term
 * @param level its level's label; empty if it has none
 * @param multipliers what it is multiplied by in each row of a block: 0 in those of other levels
 */
public record Part(Basis basis, int first, String level, Pass.OfBlock<double[]> multipliers) implements Serializable {
    /** Returns what follows its term's label in its own. */
    public String suffix() {
        return level.isEmpty() ? "" : "[" + level + "]";
    }
}
