package org.shapefit.glm.internal.response;

import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.basis.Run;
import org.shapefit.glm.internal.basis.SparseDesign;

/**
 * How the rows of a block involve a law's own coefficients α. Each row's information is that of two rows of least
 * squares. The first is its ordinary one, with up to two neighbouring α added to its predictors. The second involves
 * those α alone.
 *
 * @param first for each row, the first of the two α
 * @param shares the first working row's entries in them, two for each row
 * @param contrast the second working row's entries, which are the same in every row
 * @param weights the second working row's
 */
public record Border(int[] first, double[] shares, double[] contrast, double[] weights, double[] scores) {
    Border(int rows, double... contrast) {
        this(new int[rows], new double[2 * rows], contrast, new double[rows], new double[rows]);
    }

    /** Returns the second working row that begins at some column. */
    public SparseRow secondRow(int column) {
        return SparseRow.of(contrast).shifted(column);
    }

    /** Writes the first working rows' entries into the last run of a design, which has room for them. */
    public void fill(SparseDesign design) {
        Run own = design.runs().get(design.runs().size() - 1);
        for (int i = 0; i < first.length; i++) {
            own.places()[i] = first[i];
            for (int k = 0; k < contrast.length; k++) {
                own.values()[k][i] = shares[2 * i + k];
            }
        }
    }
}
