package org.shapefit.core.internal;

import java.io.Serializable;

/** The non-zero entries of a row, by rising column. The arrays are shared and never changed. */
public record SparseRow(int[] index, double[] value) implements Serializable {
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
}
