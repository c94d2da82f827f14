package org.shapefit.io.internal.table;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;

/** Collects a column's dates, and settles at the end whether the day or the month comes first. */
final class DateColumn {
    private final double[][] readings = new double[2][0];
    private final NumberColumn.@Nullable Seen[] impossible = new NumberColumn.Seen[2];
    private final BitSet rows = new BitSet();
    private final Moment.Kind kind;
    private NumberColumn.@Nullable Seen ambiguous;
    private NumberColumn.@Nullable Seen unlike;

    DateColumn(Moment.Kind kind) {
        this.kind = kind;
    }

    int count() {
        return rows.cardinality();
    }

    void add(int row, Moment moment, String cell) {
        NumberColumn.Seen seen = new NumberColumn.Seen(row, cell);
        rows.set(row);
        for (int k = 0; k < 2; k++) {
            if (row >= readings[k].length) {
                readings[k] = Arrays.copyOf(readings[k], row + row / 2 + 16);
            }
            readings[k][row] = k == 0 ? moment.dayFirst() : moment.monthFirst();
            impossible[k] = impossible[k] == null && Double.isNaN(readings[k][row]) ? seen : impossible[k];
        }
        ambiguous = ambiguous == null && moment.dayFirst() != moment.monthFirst() ? seen : ambiguous;
        unlike = unlike == null && moment.kind() != kind ? seen : unlike;
    }

    /** Returns the days, given the column's numbers, of which there should be none. */
    Column finish(double[] numbers, @Nullable Boolean dayFirst) throws NumberColumn.Fault {
        if (unlike != null) {
            throw fault(
                    unlike,
                    "is unlike the column's first value, a " + Spelling.of(kind).replace('_', ' '));
        }
        if (dayFirst == null && ambiguous != null && impossible[0] == null && impossible[1] == null) {
            throw fault(
                    ambiguous,
                    "is ambiguous: the day or the month may come first. Say which with --date-order dmy or mdy (withDayFirst)");
        }
        int order = (dayFirst != null ? dayFirst : impossible[0] == null) ? 0 : 1;
        NumberColumn.Seen wrong = impossible[order];
        if (wrong != null) {
            throw fault(
                    wrong,
                    "is no date with the " + (order == 0 ? "day" : "month") + " first, as "
                            + (dayFirst != null ? "was asked for" : "other rows have it"));
        }
        for (int row = 0; row < numbers.length; row++) {
            if (!Double.isNaN(numbers[row])) {
                throw new NumberColumn.Fault(
                        row, Spelling.exact(numbers[row]) + " is a number, but the column has dates or times");
            }
        }
        return new Column.Numbers(
                Vectors.of(numbers.length, row -> rows.get(row) ? readings[order][row] : Double.NaN),
                kind != Moment.Kind.TIME_OF_DAY);
    }

    private static NumberColumn.Fault fault(NumberColumn.Seen cell, String cause) {
        return new NumberColumn.Fault(cell.row(), Spelling.quote(cell.text()) + " " + cause);
    }
}
