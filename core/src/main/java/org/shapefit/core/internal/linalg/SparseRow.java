package org.shapefit.core.internal.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The non-zero entries of a row, by rising column. The arrays are shared and never changed. */
public record SparseRow(int[] index, double[] value) implements Serializable {
    /** The row without entries. */
    public static final SparseRow ZERO = new SparseRow(new int[0], new double[0]);

    /** Returns the rows that a function gives at 0, 1 and so on. */
    public static SparseRow[] rows(int count, IntFunction<SparseRow> row) {
        return IntStream.range(0, count).mapToObj(row).toArray(SparseRow[]::new);
    }

    /** Takes the non-zero entries of a dense row. */
    public static SparseRow of(double[] dense) {
        int count = 0;
        for (double entry : dense) {
            count += entry == 0 ? 0 : 1;
        }
        int[] index = new int[count];
        for (int j = 0, k = 0; k < count; j++) {
            if (dense[j] != 0) {
                index[k++] = j;
            }
        }
        return new SparseRow(index, Vectors.select(dense, index));
    }

    /** Returns the row with a single 1. */
    public static SparseRow unit(int column) {
        return new SparseRow(new int[] {column}, new double[] {1});
    }

    /** Returns the number of non-zero entries. */
    public int size() {
        return index.length;
    }

    /** Returns the inner product with a dense vector. */
    public double dot(double[] x) {
        if (index.length == x.length) {
            return Vectors.dot(value, x);
        }
        double sum = 0;
        for (int k = 0; k < index.length; k++) {
            sum += value[k] * x[index[k]];
        }
        return sum;
    }

    /** Returns the sum of the absolute terms of the inner product, which bounds its rounding error. */
    public double absoluteDot(double[] x) {
        double sum = 0;
        for (int k = 0; k < index.length; k++) {
            sum += Math.abs(value[k] * x[index[k]]);
        }
        return sum;
    }

    /** Adds a multiple of this row to a dense vector. */
    public void addTo(double[] target, double factor) {
        if (index.length == target.length) {
            Vectors.addScaled(target, factor, value);
            return;
        }
        for (int k = 0; k < index.length; k++) {
            target[index[k]] += factor * value[k];
        }
    }

    /** Returns the row with its zeros. */
    public double[] dense(int length) {
        double[] dense = new double[length];
        addTo(dense, 1);
        return dense;
    }

    /** Returns the entry in a column. */
    public double get(int column) {
        int at = Arrays.binarySearch(index, column);
        return at < 0 ? 0 : value[at];
    }

    /** Returns a multiple of the row. */
    public SparseRow times(double factor) {
        return new SparseRow(index, Vectors.scaled(factor, value));
    }

    /** Returns the row with its columns moved right. */
    public SparseRow shifted(int columns) {
        int[] moved = new int[index.length];
        for (int k = 0; k < moved.length; k++) {
            moved[k] = index[k] + columns;
        }
        return new SparseRow(moved, value);
    }

    /** Returns the inner product, or exactly 0 if it is below this share of its absolute terms. */
    public double clearedDot(double[] x, double cancelled) {
        double sum = 0;
        double size = 0;
        for (int k = 0; k < index.length; k++) {
            double term = value[k] * x[index[k]];
            sum += term;
            size += Math.abs(term);
        }
        return Math.abs(sum) <= cancelled * size ? 0 : sum;
    }

    /** Returns x'Mx for this row x. */
    public double square(double[][] matrix) {
        double sum = 0;
        for (int k = 0; k < index.length; k++) {
            sum += value[k] * dot(matrix[index[k]]);
        }
        return sum;
    }

    /** Returns √(Σ weight × entry²). */
    public double norm(double[] weights) {
        double sum = 0;
        for (int k = 0; k < index.length; k++) {
            sum += weights[index[k]] * value[k] * value[k];
        }
        return Math.sqrt(sum);
    }

    /**
     * Returns this plus a multiple of another row, without the entries that cancel to below this share. An entry that
     * is not finite is kept, since without it a missing value would pass for 0.
     */
    public SparseRow plus(double factor, SparseRow other, double cancelled) {
        int[] columns = new int[size() + other.size()];
        double[] sums = new double[columns.length];
        int count = 0;
        for (int a = 0, b = 0; a < size() || b < other.size(); ) {
            int column = Math.min(
                    a < size() ? index[a] : Integer.MAX_VALUE, b < other.size() ? other.index[b] : Integer.MAX_VALUE);
            double own = a < size() && index[a] == column ? value[a++] : 0;
            double added = b < other.size() && other.index[b] == column ? factor * other.value[b++] : 0;

            if (!Double.isFinite(own + added) || Math.abs(own + added) > cancelled * Math.abs(own)) {
                columns[count] = column;
                sums[count++] = own + added;
            }
        }
        return new SparseRow(Arrays.copyOf(columns, count), Arrays.copyOf(sums, count));
    }

    /** Returns the sum of these multiples of some sparse rows, as a dense vector. */
    public static double[] combine(double[] factors, SparseRow[] rows, int length) {
        double[] sum = new double[length];
        for (int k = 0; k < rows.length; k++) {
            rows[k].addTo(sum, factors[k]);
        }
        return sum;
    }

    /** Returns AMA' for the matrix A of these rows and a symmetric M. */
    public static double[][] sandwich(SparseRow[] rows, double[][] matrix) {
        double[][] product = new double[rows.length][rows.length];
        double[] image = new double[matrix.length];
        for (int i = 0; i < rows.length; i++) {
            Arrays.fill(image, 0);
            for (int k = 0; k < rows[i].size(); k++) {
                Vectors.addScaled(image, rows[i].value[k], matrix[rows[i].index[k]]);
            }
            for (int j = i; j < rows.length; j++) {
                product[i][j] = rows[j].dot(image);
            }
        }
        return Matrices.mirror(product);
    }

    /** Returns the columns of the matrix of these rows. */
    public static SparseRow[] transpose(SparseRow[] rows, int length) {
        int[] counts = new int[length];
        for (SparseRow row : rows) {
            for (int column : row.index) {
                counts[column]++;
            }
        }
        SparseRow[] columns = new SparseRow[length];
        Arrays.setAll(columns, j -> new SparseRow(new int[counts[j]], new double[counts[j]]));
        for (int i = rows.length - 1; i >= 0; i--) {
            for (int k = 0; k < rows[i].size(); k++) {
                int j = rows[i].index[k];
                columns[j].index[--counts[j]] = i;
                columns[j].value[counts[j]] = rows[i].value[k];
            }
        }
        return columns;
    }

    /** Returns some rows with their columns moved right. */
    public static SparseRow[] shifted(SparseRow[] rows, int columns) {
        return rows(rows.length, i -> rows[i].shifted(columns));
    }
}
