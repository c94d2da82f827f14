package org.shapefit.inference.internal.shape;

import java.util.Arrays;
import java.util.Optional;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The levels of one large factor beside the curve under test. They are taken out as weighted means within each level,
 * so they add no columns (Frisch, Waugh and Lovell).
 *
 * @param ofRow each row's level
 * @param totals each level's weight
 */
record Groups(int[] ofRow, double[] totals) {
    /** No factor is taken out. */
    static final Groups NONE = new Groups(new int[0], new double[0]);

    /** Returns the levels of a term, if each of its rows is an indicator. */
    static Optional<Groups> of(SparseRow[] rows, int levels, double[] weights) {
        Groups groups = new Groups(new int[rows.length], new double[levels]);
        for (int i = 0; i < rows.length; i++) {
            double[] values = rows[i].value();
            if (Vectors.sum(values) != 1 || Vectors.largest(values) != 1) {
                return Optional.empty();
            }
            groups.ofRow[i] = rows[i].index()[values[0] == 1 ? 0 : values.length - 1];
            groups.totals[groups.ofRow[i]] += weights[i];
        }
        return Optional.of(groups);
    }

    /** Returns the degrees of freedom that they use. */
    int count() {
        return (int) Arrays.stream(totals).filter(total -> total > 0).count();
    }

    /** Returns values less the weighted mean of their level. */
    double[] centred(double[] values, double[] weights) {
        double[] means = new double[totals.length];
        for (int i = 0; i < ofRow.length; i++) {
            means[ofRow[i]] += weights[i] > 0 ? weights[i] / totals[ofRow[i]] * values[i] : 0;
        }
        return ofRow.length == 0
                ? values
                : Vectors.of(values.length, i -> values[i] - (i < ofRow.length ? means[ofRow[i]] : 0));
    }

    /** Returns what the levels leave of a design's X'WX. */
    double[][] within(double[][] gram, SparseRow[] design, double[] weights) {
        SparseRow[] sums = new SparseRow[totals.length];
        Arrays.fill(sums, SparseRow.ZERO);
        for (int i = 0; i < ofRow.length; i++) {
            sums[ofRow[i]] = sums[ofRow[i]].plus(weights[i], design[i], 0);
        }
        double[][] left = Matrices.copy(gram);
        for (int level = 0; level < sums.length; level++) {
            for (int k = 0; k < sums[level].size(); k++) {
                sums[level].addTo(left[sums[level].index()[k]], -sums[level].value()[k] / totals[level]);
            }
        }
        return left;
    }
}
