package org.shapefit.io.internal.table;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Numeral;

/**
 * Each column's running sum. It is kept in four ways, since it is not yet known what the mark in 1,234 means, nor
 * whether the rows that are labelled as totals, but are not sums, count as data.
 */
final class Sums {
    private static final int MARKS = 2;
    private static final int WAYS = 2 * MARKS;

    /** By way and column: the sum, the number of terms, and the number of those that are not 0. */
    private final double[][][] totals;

    /** Each column's one value, NaN before it has any, and infinite once it has two. */
    private final double[] constant;

    Sums(int columns) {
        totals = new double[WAYS][columns][3];
        constant = Vectors.filled(columns, Double.NaN);
    }

    /** Returns a cell's number if the decimal mark is a point, and if it is a comma; NaN if it is no number. */
    static double[] readings(Row row, int column) {
        int from = row.start(column);
        int to = row.start(column + 1);
        double plain = from == to ? row.number(column) : PlainNumber.read(row.characters(), from, to);
        boolean certain = from == to || (!Double.isNaN(plain) && (to - from < 5 || row.characters()[to - 4] != '.'));
        Numeral numeral = certain ? null : Numeral.parse(row.text(column));
        if (numeral == null) {
            return new double[] {plain, plain};
        }
        return numeral.mark() == '.'
                ? new double[] {numeral.value(), numeral.inThousands()}
                : new double[] {numeral.inThousands(), numeral.value()};
    }

    /** Adds a row's cells from one column on, and says whether it has any number. */
    boolean add(Row row, int from, boolean labelled) {
        boolean any = false;
        for (int at = 0; at < constant.length; at++) {
            double[] values = readings(row, from + at);
            if (!Double.isNaN(values[0])) {
                any = true;
                constant[at] =
                        Double.isNaN(constant[at]) || constant[at] == values[0] ? values[0] : Double.POSITIVE_INFINITY;
                for (int way = labelled ? MARKS : 0; way < WAYS; way++) {
                    totals[way][at][0] += values[way % MARKS];
                    totals[way][at][1]++;
                    totals[way][at][2] += values[0] == 0 ? 0 : 1;
                }
            }
        }
        return any;
    }

    /** Says whether every number of a column so far is this one, as a year may be, which is evidence of nothing. */
    boolean isConstantAt(int column, double value) {
        return constant[column] == value;
    }

    /** Says whether one of a cell's {@link #readings} is the sum or the mean of two or more numbers since a start. */
    boolean explains(Sums start, int column, double[] values, double slack) {
        for (int way = 0; way < WAYS; way++) {
            double[] since = Vectors.minus(totals[way][column], start.totals[way][column]);
            double value = values[way % MARKS];
            if (since[2] >= 2
                    && (Math.abs(since[0] - value) <= slack || Math.abs(since[0] / since[1] - value) <= slack)) {
                return true;
            }
        }
        return false;
    }

    Sums copy() {
        Sums copy = new Sums(constant.length);
        for (int way = 0; way < WAYS; way++) {
            copy.totals[way] = Arrays.stream(totals[way]).map(double[]::clone).toArray(double[][]::new);
        }
        return copy;
    }
}
