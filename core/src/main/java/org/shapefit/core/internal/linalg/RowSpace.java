package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.qr.QRColPivDecompositionHouseholderColumn_DDRM;
import org.shapefit.core.SolverException;

/** The span of some rows. Its rank and an orthonormal basis come from EJML's QR decomposition with pivoting. */
public final class RowSpace {
    /** A row with a smaller share of its length outside the others' span lies in it. */
    private static final double DEPENDENT = 1e-10;

    private final int dimension;
    private final double[][] basis;

    private RowSpace(int dimension, double[][] basis) {
        this.dimension = dimension;
        this.basis = basis;
    }

    /** Returns the span of the rows, whose lengths do not matter. */
    public static RowSpace of(double[][] rows, int dimension) {
        double[][] units = Arrays.stream(rows)
                .filter(row -> Vectors.largest(row) > 0)
                .map(row -> Vectors.scaled(1 / Vectors.norm(row), row))
                .toArray(double[][]::new);
        if (units.length == 0) {
            return new RowSpace(dimension, units);
        }
        QRColPivDecompositionHouseholderColumn_DDRM qr = decomposed(units);
        return new RowSpace(dimension, columns(qr.getQ(null, true), 0, qr.getRank()));
    }

    private static QRColPivDecompositionHouseholderColumn_DDRM decomposed(double[][] rows) {
        QRColPivDecompositionHouseholderColumn_DDRM qr = new QRColPivDecompositionHouseholderColumn_DDRM(DEPENDENT);
        if (!qr.decompose(new DMatrixRMaj(Matrices.transpose(rows)))) {
            throw new SolverException("a QR decomposition failed");
        }
        return qr;
    }

    private static double[][] columns(DMatrixRMaj q, int from, int to) {
        return Matrices.of(to - from, k -> Vectors.of(q.numRows, i -> q.get(i, from + k)));
    }

    /** Returns the span of these rows and some more. */
    public RowSpace plus(double[][] rows) {
        return of(Stream.of(basis, rows).flatMap(Arrays::stream).toArray(double[][]::new), dimension);
    }

    /** Returns the part of a row that is orthogonal to the span. */
    public double[] residual(double[] row) {
        return Vectors.minus(row, Matrices.combine(coordinates(row), basis, dimension));
    }

    /** Returns the dimension of the span. */
    public int rank() {
        return basis.length;
    }

    /** Returns an orthonormal basis, as rows, for all that is orthogonal to the span. */
    public double[][] complement() {
        return rank() == 0
                ? Matrices.identity(dimension)
                : columns(decomposed(basis).getQ(null, false), rank(), dimension);
    }

    /** Returns a row's coordinates in an orthonormal basis of the span. */
    public double[] coordinates(double[] row) {
        return Vectors.of(rank(), k -> Vectors.dot(basis[k], row));
    }
}
