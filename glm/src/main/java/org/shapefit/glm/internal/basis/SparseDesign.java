package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.SparseRow;

/** The design matrix of one block. Every row has the same number of entries, in rising order of column. */
public final class SparseDesign {
    private final int width;
    private final int[] columns;
    private final double[] values;

    /** Makes room for some rows. */
    public SparseDesign(int rows, int width) {
        this.width = width;
        columns = new int[rows * width];
        values = new double[rows * width];
    }

    /** Returns the entries in a row. */
    public int width() {
        return width;
    }

    /** Returns each entry's column, row after row. */
    public int[] columns() {
        return columns;
    }

    /** Returns each entry's value, row after row. */
    public double[] values() {
        return values;
    }

    /** Returns one row. */
    public SparseRow row(int i) {
        return new SparseRow(
                Arrays.copyOfRange(columns, i * width, (i + 1) * width),
                Arrays.copyOfRange(values, i * width, (i + 1) * width));
    }

    /** Adds Xβ to the sums. */
    public double[] addProduct(double[] beta, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            double sum = 0;
            // The intercept comes first and may dwarf the rest, so it is added last.
            for (int at = (i + 1) * width - 1; at >= i * width; at--) {
                sum += values[at] * beta[columns[at]];
            }
            sums[i] += sum;
        }
        return sums;
    }

    /** Adds Xβ to the sums and Xδ to the changes, in one walk. */
    public void addProducts(double[] beta, double[] sums, double[] delta, double[] changes) {
        for (int i = 0; i < sums.length; i++) {
            double sum = 0;
            double change = 0;
            for (int at = (i + 1) * width - 1; at >= i * width; at--) {
                sum += values[at] * beta[columns[at]];
                change += values[at] * delta[columns[at]];
            }
            sums[i] += sum;
            changes[i] += change;
        }
    }

    /** Returns the sum of the absolute terms of one row's x'β, which bounds its rounding error. */
    public double absoluteProduct(int row, double[] beta) {
        double sum = 0;
        for (int at = row * width; at < (row + 1) * width; at++) {
            sum += Math.abs(values[at] * beta[columns[at]]);
        }
        return sum;
    }

    /** Adds X'WX to the upper triangle of the matrix, and X's to the vector. */
    public void accumulate(double[] weights, double[] scores, double[][] gram, double[] score) {
        for (int i = 0; i < weights.length; i++) {
            int end = (i + 1) * width;
            int a = i * width;
            // Two rows of the matrix at a time share their loads, and halve the number of short loops.
            for (; a + 1 < end; a += 2) {
                double[] upper = gram[columns[a]];
                double[] lower = gram[columns[a + 1]];
                double first = weights[i] * values[a];
                double second = weights[i] * values[a + 1];
                score[columns[a]] += scores[i] * values[a];
                score[columns[a + 1]] += scores[i] * values[a + 1];
                upper[columns[a]] += first * values[a];
                for (int b = a + 1; b < end; b++) {
                    int column = columns[b];
                    double value = values[b];
                    upper[column] += first * value;
                    lower[column] += second * value;
                }
            }
            if (a < end) {
                score[columns[a]] += scores[i] * values[a];
                gram[columns[a]][columns[a]] += weights[i] * values[a] * values[a];
            }
        }
    }
}
