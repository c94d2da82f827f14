package org.shapefit.splines.internal;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The splines of a space that are straight on some stretches. Such a stretch is one interval with a corner at each end,
 * and its inner coefficients are <em>tied</em> to the two outer ones. Rows of conditions and of roughness involve only
 * the coefficients that are not tied.
 */
public record CurveSpace(SplineSpace splines, List<Stretch> straight) {
    /** A closed interval of x. */
    public record Stretch(double from, double to) {
        boolean contains(double left, double right) {
            return from <= left && right <= to;
        }
    }

    /** Returns the coefficient that is the curve's value at the start of a straight stretch. */
    int firstCoefficient(Stretch stretch) {
        return splines.firstFunctionAt(stretch.from);
    }

    /** Returns the coefficients that are not tied. */
    public int[] untied() {
        BitSet tied = new BitSet();
        straight.forEach(
                stretch -> tied.set(firstCoefficient(stretch) + 1, firstCoefficient(stretch) + splines.degree()));
        return IntStream.range(0, splines.size()).filter(j -> !tied.get(j)).toArray();
    }

    /** Returns, for each untied coefficient, the change in all coefficients when it rises by 1. */
    public SparseRow[] directions() {
        int[] untied = untied();
        SparseRow[] directions = new SparseRow[untied.length];
        for (int k = 0; k < untied.length; k++) {
            int own = untied[k];
            int before = k == 0 ? 1 : own - untied[k - 1];
            int after = k == untied.length - 1 ? 1 : untied[k + 1] - own;
            int[] columns = IntStream.range(own - before + 1, own + after).toArray();
            directions[k] = new SparseRow(
                    columns,
                    Vectors.of(
                            columns.length,
                            j -> 1 - (double) Math.abs(columns[j] - own) / (columns[j] < own ? before : after)));
        }
        return directions;
    }
}
