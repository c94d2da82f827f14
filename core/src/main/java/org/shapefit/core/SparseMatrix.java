package org.shapefit.core;

import java.util.Arrays;
import org.shapefit.core.internal.access.SparseRows;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** A matrix that stores only its non-zero entries, for designs too large to hold densely. Immutable. */
public final class SparseMatrix {
    final SparseRow[] rows;
    private final int columns;

    static {
        SparseRows.BRIDGE.give(matrix -> matrix.rows);
    }

    private SparseMatrix(SparseRow[] rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    /**
     * Returns a builder for a matrix of zeros.
     *
     * @throws IllegalArgumentException if a size is below 1
     */
    public static Builder builder(int rows, int columns) {
        return new Builder(Checks.atLeast("rows", rows, 1), Checks.atLeast("columns", columns, 1));
    }

    /** Returns the number of rows. */
    public int rows() {
        return rows.length;
    }

    /** Returns the number of columns. */
    public int columns() {
        return columns;
    }

    /**
     * Returns the product with a vector.
     *
     * @throws IllegalArgumentException if the vector has the wrong length or is not finite
     */
    public double[] times(double[] vector) {
        double[] x = Checks.vector("vector", vector, columns);
        return Vectors.of(rows.length, i -> rows[i].dot(x));
    }

    /** Collects entries in any order. */
    public static final class Builder {
        private final int columns;
        private final int[][] indices;
        private final double[][] values;
        private final int[] sizes;

        private Builder(int rows, int columns) {
            this.columns = columns;
            indices = new int[rows][0];
            values = new double[rows][0];
            sizes = new int[rows];
        }

        /**
         * Adds to the entry at a zero-based row and column.
         *
         * @throws IllegalArgumentException if the place is outside the matrix or the value is not finite
         */
        public Builder add(int row, int column, double value) {
            if (row < 0 || row >= sizes.length || column < 0 || column >= columns || !Double.isFinite(value)) {
                throw new IllegalArgumentException("entry [" + row + "][" + column + "] = " + value
                        + " must be finite, and inside the " + sizes.length + " by " + columns + " matrix");
            }
            int size = sizes[row]++;
            if (size == indices[row].length) {
                indices[row] = Arrays.copyOf(indices[row], 2 * size + 4);
                values[row] = Arrays.copyOf(values[row], 2 * size + 4);
            }
            indices[row][size] = column;
            values[row][size] = value;
            return this;
        }

        /** Returns the matrix. */
        public SparseMatrix build() {
            double[] sums = new double[columns];
            SparseRow[] rows = new SparseRow[sizes.length];
            for (int i = 0; i < rows.length; i++) {
                for (int k = 0; k < sizes[i]; k++) {
                    sums[indices[i][k]] += values[i][k];
                }
                int[] index = Arrays.stream(indices[i], 0, sizes[i])
                        .filter(j -> sums[j] != 0)
                        .sorted()
                        .distinct()
                        .toArray();
                rows[i] = new SparseRow(index, Vectors.select(sums, index));
                Arrays.stream(index).forEach(j -> sums[j] = 0);
            }
            return new SparseMatrix(rows, columns);
        }
    }
}
