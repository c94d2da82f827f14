package org.shapefit.isotonic.internal.joint;

/**
 * Least squares on a few columns, by modified Gram–Schmidt, which stays accurate where points nearly coincide (Björck,
 * 1967). A fit makes millions, so it works in place on one flat array, where a library would spend its time on copies.
 */
final class SmallRegression {
    private final int rows;
    private final int columns;

    /** One column after another, and last the response. */
    private final double[] entries;

    SmallRegression(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        entries = new double[rows * (columns + 1)];
    }

    /** Sets an entry; the column after the last is the response. */
    void set(int row, int column, double value) {
        entries[column * rows + row] = value;
    }

    /** Returns an entry, which after {@link #solve} is that of an orthonormal basis. */
    double get(int row, int column) {
        return entries[column * rows + row];
    }

    /** Returns the coefficients. The columns must be independent. */
    double[] solve() {
        double[] upper = new double[columns * (columns + 1)];
        for (int c = 0; c < columns; c++) {
            double length = Math.sqrt(dot(c, c));
            upper[c * (columns + 1) + c] = length;
            double inverse = 1 / length;
            for (int row = 0; row < rows; row++) {
                entries[c * rows + row] *= inverse;
            }
            for (int later = c + 1; later <= columns; later++) {
                double share = dot(c, later);
                upper[c * (columns + 1) + later] = share;
                for (int row = 0; row < rows; row++) {
                    entries[later * rows + row] -= share * entries[c * rows + row];
                }
            }
        }
        double[] coefficients = new double[columns];
        for (int c = columns - 1; c >= 0; c--) {
            double rest = upper[c * (columns + 1) + columns];
            for (int later = c + 1; later < columns; later++) {
                rest -= upper[c * (columns + 1) + later] * coefficients[later];
            }
            coefficients[c] = rest / upper[c * (columns + 1) + c];
        }
        return coefficients;
    }

    private double dot(int first, int second) {
        double sum = 0;
        for (int row = 0; row < rows; row++) {
            sum += entries[first * rows + row] * entries[second * rows + row];
        }
        return sum;
    }
}
