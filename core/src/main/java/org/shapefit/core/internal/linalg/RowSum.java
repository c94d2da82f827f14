package org.shapefit.core.internal.linalg;

/** A sum of sparse rows, kept in a dense work array with a list of the columns that it has reached. */
final class RowSum {
    private final double[] sums;
    private final boolean[] reached;
    private final int[] list;
    private int count;

    RowSum(int columns) {
        sums = new double[columns];
        reached = new boolean[columns];
        list = new int[columns];
    }

    void add(int column, double value) {
        if (!reached[column]) {
            reached[column] = true;
            list[count++] = column;
        }
        sums[column] += value;
    }

    /** Adds a multiple of a matrix's row. */
    void add(Compressed matrix, int row, double factor) {
        int[] index = matrix.index();
        double[] value = matrix.value();
        for (int at = matrix.start()[row], end = matrix.start()[row + 1]; at < end; at++) {
            add(index[at], factor * value[at]);
        }
    }

    private double take(int column) {
        double sum = sums[column];
        sums[column] = 0;
        reached[column] = false;
        return sum;
    }

    /** Adds this sum times a matrix to another, and empties this one. */
    void moveTo(RowSum target, Compressed matrix) {
        for (int k = 0; k < count; k++) {
            target.add(matrix, list[k], take(list[k]));
        }
        count = 0;
    }

    /** Makes this sum the next row of a matrix, and empties it. */
    void moveTo(Compressed.Builder matrix) {
        for (int k = 0; k < count; k++) {
            matrix.add(list[k], take(list[k]));
        }
        matrix.endRow();
        count = 0;
    }
}
