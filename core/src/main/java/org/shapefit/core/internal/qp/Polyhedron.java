package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** The set lower ≤ Aθ ≤ upper. The arrays are shared and never changed. */
public record Polyhedron(int dimension, SparseRow[] rows, double[] lower, double[] upper) {
    /** Returns the number of rows. */
    public int size() {
        return rows.length;
    }

    /** Says whether a row's two bounds coincide. */
    public boolean isEquality(int i) {
        return lower[i] == upper[i];
    }

    /** Returns the lower bound for side 1 and the upper for side −1. */
    public double bound(int i, int side) {
        return side > 0 ? lower[i] : upper[i];
    }

    /** Returns the size of the numbers that a row compares at x, on one side. */
    public double magnitude(int i, int side, double[] x) {
        return rows[i].absoluteDot(x) + Math.abs(bound(i, side));
    }

    /** Returns the side whose bound is nearer to the row's value, or more violated by it. */
    public int nearerSide(int i, double value) {
        return value - lower[i] <= upper[i] - value ? 1 : -1;
    }

    /** Returns the same set for the variables θ/units, with rows of about unit length; fills in the rows' factors. */
    Polyhedron rescaled(double[] units, double[] rowFactors) {
        SparseRow[] scaled = new SparseRow[size()];
        for (int i = 0; i < scaled.length; i++) {
            double[] value = Vectors.product(rows[i].value(), Vectors.select(units, rows[i].index()));
            rowFactors[i] = 1 / Vectors.powerOfTwo(Vectors.norm(value));
            scaled[i] = new SparseRow(rows[i].index(), Vectors.scaled(rowFactors[i], value));
        }
        return new Polyhedron(
                dimension, scaled, Vectors.product(lower, rowFactors), Vectors.product(upper, rowFactors));
    }

    /** Returns the exception that names these rows as being in conflict. */
    static InfeasibleException conflict(IntStream conflicting) {
        int[] rows = conflicting.distinct().sorted().toArray();
        String list = Spelling.list(Arrays.stream(rows).boxed().toList());
        return new InfeasibleException(
                "infeasible constraints: "
                        + (rows.length == 1 ? "row " + list + " cannot hold" : "rows " + list + " cannot hold together")
                        + " (rows count from 0)",
                rows);
    }

    /** Throws if a row cannot hold even on its own. */
    public void checkEachRow() {
        for (int i = 0; i < rows.length; i++) {
            boolean empty = rows[i].size() == 0 && (lower[i] > 0 || upper[i] < 0);
            if (empty
                    || lower[i] > upper[i]
                    || lower[i] == Double.POSITIVE_INFINITY
                    || upper[i] == Double.NEGATIVE_INFINITY) {
                throw conflict(IntStream.of(i));
            }
        }
    }

    /** Returns these rows followed by the other's. */
    public Polyhedron and(Polyhedron other) {
        return new Polyhedron(
                dimension,
                Stream.of(rows, other.rows).flatMap(Arrays::stream).toArray(SparseRow[]::new),
                Vectors.concat(lower, other.lower),
                Vectors.concat(upper, other.upper));
    }

    /** Returns the values at x of the first rows in a list. */
    double[] values(int[] list, int count, double[] x) {
        int dense = 0;
        while (dense < count && rows[list[dense]].size() == x.length) {
            dense++;
        }
        return dense == count
                ? Matrices.times(Matrices.of(count, k -> rows[list[k]].value()), x)
                : Vectors.of(count, k -> rows[list[k]].dot(x));
    }
}
