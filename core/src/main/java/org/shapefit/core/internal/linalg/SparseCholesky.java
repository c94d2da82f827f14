package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The factorisation LDL' of a sparse positive definite matrix, in the order of its {@link FillPattern}. */
public final class SparseCholesky {
    private final FillPattern pattern;
    private final Triangle lower;
    private final Cholesky tail;
    private @Nullable Triangle inverse;

    /** A symmetric matrix on the pattern: each early column's diagonal and entries below it, and the dense rest. */
    private record Triangle(int[][] below, double[] diagonal, double[][] columns, double[][] rest) {
        static Triangle zero(FillPattern pattern) {
            int[][] below = pattern.below;
            int size = pattern.place.length - below.length;
            return new Triangle(
                    below,
                    new double[below.length],
                    Matrices.of(below.length, j -> new double[below[j].length]),
                    new double[size][size]);
        }

        /** Adds to an entry whose row is not before its column. */
        void add(int column, int row, double value) {
            if (column >= below.length) {
                rest[column - below.length][row - below.length] += value;
            } else if (row == column) {
                diagonal[column] += value;
            } else {
                columns[column][Arrays.binarySearch(below[column], row)] += value;
            }
        }

        /** Returns such an entry, or NaN if it is not on the pattern. */
        double get(int column, int row) {
            if (column >= below.length) {
                return rest[column - below.length][row - below.length];
            }
            int at = Arrays.binarySearch(below[column], row);
            return row == column ? diagonal[column] : at < 0 ? Double.NaN : columns[column][at];
        }
    }

    private SparseCholesky(FillPattern pattern, Triangle lower, Cholesky tail) {
        this.pattern = pattern;
        this.lower = lower;
        this.tail = tail;
    }

    static @Nullable SparseCholesky of(FillPattern pattern, double[] values) {
        Triangle lower = Triangle.zero(pattern);
        Compressed matrix = pattern.matrix;
        for (int v = 0; v < matrix.rows(); v++) {
            for (int at = matrix.start()[v]; at < matrix.start()[v + 1]; at++) {
                if (pattern.place[v] <= pattern.place[matrix.index()[at]]) {
                    lower.add(pattern.place[v], pattern.place[matrix.index()[at]], values[at]);
                }
            }
        }
        int head = pattern.below.length;
        for (int j = 0; j < head; j++) {
            double pivot = lower.diagonal[j];
            if (!(pivot > 0)) {
                return null;
            }
            int[] rows = pattern.below[j];
            double[] column = lower.columns[j];
            for (int a = 0; a < rows.length; a++) {
                double multiple = column[a] / pivot;
                if (rows[a] >= head) {
                    double[] target = lower.rest[rows[a] - head];
                    for (int b = a; b < rows.length; b++) {
                        target[rows[b] - head] -= multiple * column[b];
                    }
                } else {
                    // The later rows of this column all occur in that of any one of them.
                    lower.diagonal[rows[a]] -= multiple * column[a];
                    int[] reached = pattern.below[rows[a]];
                    for (int b = a + 1, at = 0; b < rows.length; b++) {
                        while (reached[at] != rows[b]) {
                            at++;
                        }
                        lower.columns[rows[a]][at] -= multiple * column[b];
                    }
                }
                column[a] = multiple;
            }
        }
        Cholesky tail = Cholesky.overwriting(Matrices.mirror(lower.rest));
        return tail.isWhole() ? new SparseCholesky(pattern, lower, tail) : null;
    }

    /** Returns the logarithm of the determinant. */
    public double logDeterminant() {
        return Vectors.sum(Vectors.map(lower.diagonal, Math::log)) + tail.logDeterminant();
    }

    /** Returns a vector whose square is b'A⁻¹b, by a map that is linear in b. */
    public double[] forward(double[] b) {
        int head = pattern.below.length;
        double[] x = new double[b.length];
        for (int v = 0; v < x.length; v++) {
            x[pattern.place[v]] = b[v];
        }
        for (int j = 0; j < head; j++) {
            for (int a = 0; x[j] != 0 && a < pattern.below[j].length; a++) {
                x[pattern.below[j][a]] -= lower.columns[j][a] * x[j];
            }
            x[j] /= Math.sqrt(lower.diagonal[j]);
        }
        System.arraycopy(tail.forward(Arrays.copyOfRange(x, head, x.length)), 0, x, head, x.length - head);
        return x;
    }

    /** Returns A⁻¹b. */
    public double[] solve(double[] b) {
        int head = pattern.below.length;
        double[] x = forward(b);
        System.arraycopy(tail.backward(Arrays.copyOfRange(x, head, x.length)), 0, x, head, x.length - head);
        for (int j = head - 1; j >= 0; j--) {
            x[j] /= Math.sqrt(lower.diagonal[j]);
            for (int a = 0; a < pattern.below[j].length; a++) {
                x[j] -= lower.columns[j][a] * x[pattern.below[j][a]];
            }
        }
        return Vectors.select(x, pattern.place);
    }

    /** Returns the entries of the inverse where the matrix has its own, in their order. */
    public double[] inverseEntries() {
        Triangle known = inverse();
        Compressed matrix = pattern.matrix;
        double[] entries = new double[matrix.entries()];
        for (int v = 0; v < matrix.rows(); v++) {
            for (int at = matrix.start()[v]; at < matrix.start()[v + 1]; at++) {
                int other = pattern.place[matrix.index()[at]];
                entries[at] = known.get(Math.min(pattern.place[v], other), Math.max(pattern.place[v], other));
            }
        }
        return entries;
    }

    /** Returns b'A⁻¹b, which is quick if all the variables of b meet. */
    public double inverseSquare(SparseRow b) {
        double sum = 0;
        Triangle known = b.size() == 0 ? lower : inverse();
        for (int k = 0; k < b.size() && !Double.isNaN(sum); k++) {
            for (int l = k; l < b.size(); l++) {
                int one = pattern.place[b.index()[k]];
                int other = pattern.place[b.index()[l]];
                sum += (k == l ? 1 : 2)
                        * b.value()[k]
                        * b.value()[l]
                        * known.get(Math.min(one, other), Math.max(one, other));
            }
        }
        return Double.isNaN(sum) ? Math.pow(Vectors.norm(forward(b.dense(pattern.place.length))), 2) : sum;
    }

    /** The inverse on the factor's pattern follows from the last column back (Takahashi, Fagan and Chen, 1973). */
    private synchronized Triangle inverse() {
        if (inverse != null) {
            return inverse;
        }
        int head = pattern.below.length;
        Triangle found = new Triangle(pattern.below, new double[head], new double[head][], tail.inverse());
        for (int j = head - 1; j >= 0; j--) {
            int[] rows = pattern.below[j];
            double[] multiples = lower.columns[j];
            double[] column = new double[rows.length];
            for (int a = 0; a < rows.length; a++) {
                boolean dense = rows[a] >= head;
                double[] other = dense ? found.rest[rows[a] - head] : found.columns[rows[a]];
                column[a] -= multiples[a] * (dense ? other[rows[a] - head] : found.diagonal[rows[a]]);
                for (int b = a + 1, at = 0; b < rows.length; b++) {
                    while (!dense && pattern.below[rows[a]][at] != rows[b]) {
                        at++;
                    }
                    double entry = other[dense ? rows[b] - head : at];
                    column[a] -= entry * multiples[b];
                    column[b] -= entry * multiples[a];
                }
            }
            found.columns[j] = column;
            found.diagonal[j] = 1 / lower.diagonal[j] - Vectors.dot(multiples, column);
        }
        inverse = found;
        return found;
    }
}
