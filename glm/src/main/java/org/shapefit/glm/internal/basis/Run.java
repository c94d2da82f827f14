package org.shapefit.glm.internal.basis;

import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Entries of a design that lie in neighbouring columns, as a spline's do. Row i has {@code values[k][i]} in column
 * {@code first + places[i] + k}.
 *
 * @param places empty if the columns are the same in every row
 */
public record Run(int first, int[] places, double[][] values) {
    /** The B-splines of a cubic that are not zero in a row. Runs of this length have loops of their own. */
    static final int CUBIC = 4;

    private static final int[] FIXED = new int[0];

    /** Returns one whole column. */
    static Run column(int column, double[] values) {
        return new Run(column, FIXED, new double[][] {values});
    }

    /** Returns a 1 in the column of each row's code, unless that is negative. */
    static Run indicators(int[] codes) {
        int[] places = new int[codes.length];
        double[] values = new double[codes.length];
        for (int i = 0; i < codes.length; i++) {
            places[i] = Math.max(0, codes[i]);
            values[i] = codes[i] < 0 ? 0 : 1;
        }
        return new Run(0, places, new double[][] {values});
    }

    /** Returns the number of entries in a row. */
    public int length() {
        return values.length;
    }

    boolean isColumn() {
        return places.length == 0;
    }

    /** Returns the column of a row's first entry. */
    public int start(int row) {
        return isColumn() ? first : first + places[row];
    }

    /** Returns it with its columns moved right. */
    public Run shifted(int columns) {
        return new Run(first + columns, places, values);
    }

    /** Returns the products of one of its entries with another run's, whose basis has some size and varies fastest. */
    Run times(int entry, Run other, int size) {
        int[] both = new int[isColumn() && other.isColumn() ? 0 : values[0].length];
        for (int i = 0; i < both.length; i++) {
            both[i] = (start(i) - first) * size + other.start(i) - other.first;
        }
        return new Run(
                (first + entry) * size + other.first,
                both,
                Matrices.of(other.length(), k -> Vectors.product(values[entry], other.values[k])));
    }

    /** Adds its part of Xβ to the sums. */
    void addProduct(double[] beta, double[] sums) {
        if (isColumn()) {
            double[] own = values[0];
            double slope = beta[first];
            for (int i = 0; i < sums.length; i++) {
                sums[i] += own[i] * slope;
            }
        } else if (length() == CUBIC) {
            double[] a = values[0];
            double[] b = values[1];
            double[] c = values[2];
            double[] d = values[3];
            for (int i = 0; i < sums.length; i++) {
                int at = first + places[i];
                sums[i] += (d[i] * beta[at + 3] + c[i] * beta[at + 2]) + (b[i] * beta[at + 1] + a[i] * beta[at]);
            }
        } else {
            for (int k = 0; k < length(); k++) {
                double[] own = values[k];
                for (int i = 0; i < sums.length; i++) {
                    sums[i] += own[i] * beta[first + k + places[i]];
                }
            }
        }
    }

    /** Adds its part of X'v to the sums. */
    void addTransposed(double[] vector, double[] sums) {
        if (isColumn()) {
            sums[first] += Vectors.dot(values[0], vector);
        } else if (length() == CUBIC) {
            double[] a = values[0];
            double[] b = values[1];
            double[] c = values[2];
            double[] d = values[3];
            for (int i = 0; i < vector.length; i++) {
                addFour(sums, first + places[i], vector[i], a[i], b[i], c[i], d[i]);
            }
        } else {
            for (int k = 0; k < length(); k++) {
                double[] own = values[k];
                for (int i = 0; i < vector.length; i++) {
                    sums[first + k + places[i]] += own[i] * vector[i];
                }
            }
        }
    }

    /**
     * Adds a multiple of four values to four neighbouring sums. The last comes first, so one check of the bounds serves
     * all.
     */
    static void addFour(double[] sums, int at, double factor, double a, double b, double c, double d) {
        sums[at + 3] += factor * d;
        sums[at] += factor * a;
        sums[at + 1] += factor * b;
        sums[at + 2] += factor * c;
    }
}
