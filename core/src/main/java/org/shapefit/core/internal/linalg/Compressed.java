package org.shapefit.core.internal.linalg;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A sparse matrix in three flat arrays, row after row. The entries of a row are in no order, and the arrays may be
 * longer than they need be. It is never changed.
 *
 * @param start where each row's entries begin, and then their count
 */
public record Compressed(int columns, int[] start, int[] index, double[] value) implements Serializable {
    /** Collects a matrix row after row. */
    public static final class Builder {
        private final int columns;
        private int[] start = new int[16];
        private int[] index;
        private double[] value;
        private int rows;
        private int count;

        /** Makes room for about this many entries. */
        public Builder(int columns, int entries) {
            this.columns = columns;
            index = new int[entries + 1];
            value = new double[entries + 1];
        }

        /** Adds an entry to the present row, unless it is zero. */
        public void add(int column, double entry) {
            if (count == index.length) {
                index = Arrays.copyOf(index, Math.addExact(count, count / 2 + 8));
                value = Arrays.copyOf(value, index.length);
            }
            index[count] = column;
            value[count] = entry;
            count += entry == 0 ? 0 : 1;
        }

        /** Ends the present row. */
        public void endRow() {
            if (++rows == start.length) {
                start = Arrays.copyOf(start, 2 * rows);
            }
            start[rows] = count;
        }

        /** Adds a whole row. */
        public void addRow(SparseRow row) {
            for (int k = 0; k < row.size(); k++) {
                add(row.index()[k], row.value()[k]);
            }
            endRow();
        }

        /** Returns the rows that were ended. */
        public Compressed build() {
            return new Compressed(columns, Arrays.copyOf(start, rows + 1), index, value);
        }
    }

    /** Returns the matrix of some rows. */
    public static Compressed of(SparseRow[] rows, int columns) {
        Builder matrix = new Builder(
                columns, Arrays.stream(rows).mapToInt(SparseRow::size).sum());
        for (SparseRow row : rows) {
            matrix.addRow(row);
        }
        return matrix.build();
    }

    /** Returns the number of rows. */
    public int rows() {
        return start.length - 1;
    }

    /** Returns the number of entries. */
    public int entries() {
        return start[rows()];
    }

    /** Returns the number of entries in a row. */
    public int length(int row) {
        return start[row + 1] - start[row];
    }

    /** Returns one row. */
    public SparseRow row(int row) {
        return combine(SparseRow.unit(row));
    }

    /** Returns the inner product of a row with a vector. */
    public double dot(int row, double[] x) {
        double sum = 0;
        for (int at = start[row]; at < start[row + 1]; at++) {
            sum += value[at] * x[index[at]];
        }
        return sum;
    }

    /** Returns Ax. */
    public double[] times(double[] x) {
        double[] product = new double[rows()];
        for (int row = 0; row < product.length; row++) {
            product[row] = dot(row, x);
        }
        return product;
    }

    /** Adds a multiple of a row to a vector. */
    public void addRowTo(int row, double[] target, double factor) {
        for (int at = start[row]; at < start[row + 1]; at++) {
            target[index[at]] += factor * value[at];
        }
    }

    /** Returns the sum of these multiples of the rows: A'x. */
    public double[] combine(double[] factors) {
        double[] sum = new double[columns];
        for (int row = 0; row < rows(); row++) {
            addRowTo(row, sum, factors[row]);
        }
        return sum;
    }

    /** Returns the same for a few rows, at a cost that depends on those rows alone. */
    public SparseRow combine(SparseRow factors) {
        int count = 0;
        for (int row : factors.index()) {
            count += length(row);
        }
        // A key holds a term's column, and below it the term's place.
        long[] keys = new long[count];
        double[] terms = new double[count];
        for (int k = 0, place = 0; k < factors.size(); k++) {
            int row = factors.index()[k];
            for (int at = start[row]; at < start[row + 1]; at++, place++) {
                keys[place] = (long) index[at] << Integer.SIZE | place;
                terms[place] = factors.value()[k] * value[at];
            }
        }
        Arrays.sort(keys);
        int[] found = new int[count];
        double[] sums = new double[count];
        int size = 0;
        for (long key : keys) {
            int column = (int) (key >> Integer.SIZE);
            size += size > 0 && found[size - 1] == column ? 0 : 1;
            found[size - 1] = column;
            sums[size - 1] += terms[(int) key];
        }
        return new SparseRow(Arrays.copyOf(found, size), Arrays.copyOf(sums, size));
    }

    /** Returns the diagonal. */
    public double[] diagonal() {
        double[] diagonal = new double[rows()];
        for (int row = 0; row < diagonal.length; row++) {
            for (int at = start[row]; at < start[row + 1]; at++) {
                diagonal[row] += index[at] == row ? value[at] : 0;
            }
        }
        return diagonal;
    }

    /** Returns a square matrix with these added to its diagonal. */
    public Compressed plusDiagonal(double[] added) {
        int[] starts = new int[start.length];
        int[] indices = new int[entries() + added.length];
        double[] values = new double[indices.length];
        for (int row = 0; row < added.length; row++) {
            int end = starts[row] + length(row);
            System.arraycopy(index, start[row], indices, starts[row], length(row));
            System.arraycopy(value, start[row], values, starts[row], length(row));
            int at = starts[row];
            while (at < end && indices[at] != row) {
                at++;
            }
            indices[at] = row;
            values[at] += added[row];
            starts[row + 1] = Math.max(end, at + 1);
        }
        return new Compressed(columns, starts, indices, values);
    }

    /** Returns the transpose. */
    public Compressed transpose() {
        int[] begins = new int[columns + 1];
        for (int at = 0; at < entries(); at++) {
            begins[index[at] + 1]++;
        }
        for (int column = 0; column < columns; column++) {
            begins[column + 1] += begins[column];
        }
        int[] next = Arrays.copyOf(begins, columns);
        int[] rows = new int[entries()];
        double[] values = new double[entries()];
        for (int row = 0; row < rows(); row++) {
            for (int at = start[row]; at < start[row + 1]; at++) {
                int place = next[index[at]]++;
                rows[place] = row;
                values[place] = value[at];
            }
        }
        return new Compressed(rows(), begins, rows, values);
    }

    /** Returns AMA' for a symmetric M, given A', by Gustavson's (1978) products of one row at a time. */
    public Compressed sandwich(Compressed middle, Compressed transpose) {
        Builder product = new Builder(rows(), 4 * rows());
        RowSum image = new RowSum(columns);
        RowSum sum = new RowSum(rows());
        for (int row = 0; row < rows(); row++) {
            for (int at = start[row]; at < start[row + 1]; at++) {
                image.add(middle, index[at], value[at]);
            }
            image.moveTo(sum, transpose);
            sum.moveTo(product);
        }
        return product.build();
    }
}
