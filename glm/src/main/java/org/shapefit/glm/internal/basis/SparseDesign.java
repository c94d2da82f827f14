package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.BitSet;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** The design matrix of one block. Every row has the same number of entries, in rising order of column. */
public final class SparseDesign {
    /** From this many cubic splines on, X'WX outgrows the cache, and it pays to take them in pairs. */
    private static final int MANY_SPLINES = 12;

    /** A block needs this many rows to repay the packing of those splines. */
    private static final int MANY_ROWS = 128;

    private final int width;
    private final int[] columns;
    private final double[] values;

    /** The slots at which a cubic spline's entries begin. */
    private final BitSet cubic = new BitSet();

    /** Makes room for some rows. */
    public SparseDesign(int rows, int width) {
        this.width = width;
        columns = new int[rows * width];
        values = new double[rows * width];
    }

    /** Notes that the entries from a slot on are those of a cubic spline, on neighbouring columns. */
    void markCubic(int slot) {
        cubic.set(slot);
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

    /** Returns the design of some of each row's entries, with each one's column moved left by its shift. */
    public SparseDesign only(int[] slots, int[] shifts, int rows) {
        SparseDesign part = new SparseDesign(rows, slots.length);
        for (int i = 0, at = 0; i < rows; i++) {
            for (int k = 0; k < slots.length; k++, at++) {
                part.columns[at] = columns[i * width + slots[k]] - shifts[k];
                part.values[at] = values[i * width + slots[k]];
            }
        }
        for (int k = 0; k < slots.length; k++) {
            part.cubic.set(k, cubic.get(slots[k]));
        }
        return part;
    }

    /**
     * Returns the design whose row i is own[i] times row i + 1, less before[i] times row i. Each term has twice its
     * entries, of which those that the two rows share leave zeros at the end.
     */
    public SparseDesign differenced(int[] widths, double[] own, double[] before) {
        SparseDesign white = new SparseDesign(own.length, 2 * width);
        for (int i = 0, at = 0; i < own.length; i++) {
            int from = i * width;
            for (int count : widths) {
                int a = from;
                int b = from + width;
                for (int end = at + 2 * count; at < end; at++) {
                    int first = a < from + count ? columns[a] : Integer.MAX_VALUE;
                    int second = b < from + width + count ? columns[b] : Integer.MAX_VALUE;
                    int column = Math.min(first, second);
                    white.columns[at] = column == Integer.MAX_VALUE ? white.columns[at - 1] : column;
                    if (column != Integer.MAX_VALUE) {
                        white.values[at] = (second == column ? own[i] * values[b++] : 0)
                                - (first == column ? before[i] * values[a++] : 0);
                    }
                }
                from += count;
            }
        }
        return white;
    }

    /** Adds X'v to the sums. */
    public void addTransposed(double[] vector, double[] sums) {
        for (int at = 0; at < values.length; at++) {
            sums[columns[at]] += values[at] * vector[at / width];
        }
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
        if (cubic.cardinality() >= MANY_SPLINES && weights.length >= MANY_ROWS) {
            int[] others = Vectors.which(
                    width, slot -> cubic.previousSetBit(slot) < Math.max(0, slot - CubicProducts.ORDER + 1));
            only(others, new int[others.length], weights.length).accumulate(weights, scores, gram, score);
            CubicProducts.add(this, cubic.stream().toArray(), others, weights, scores, gram, score);
            return;
        }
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

    /**
     * Multiplies out each row's entries from a slot on with those of a marginal, in place and from the back.
     *
     * @param stride the distance between the columns that two neighbouring columns of the marginal lead to
     */
    void multiply(int slot, int entries, SparseDesign marginal, int stride) {
        for (int from = 0, at = slot; from < marginal.values.length; from += marginal.width, at += width) {
            for (int k = entries - 1; k >= 0; k--) {
                int column = columns[at + k];
                double value = values[at + k];
                for (int j = 0; j < marginal.width; j++) {
                    columns[at + k * marginal.width + j] = column + stride * marginal.columns[from + j];
                    values[at + k * marginal.width + j] = value * marginal.values[from + j];
                }
            }
        }
    }

    /** Gives each row one entry at a slot: the column that its code counts from the first, unless that is negative. */
    void indicate(int slot, int first, int[] codes) {
        for (int row = 0, at = slot; row < codes.length; row++, at += width) {
            columns[at] = first + Math.max(0, codes[row]);
            values[at] = codes[row] < 0 ? 0 : 1;
        }
    }
}
