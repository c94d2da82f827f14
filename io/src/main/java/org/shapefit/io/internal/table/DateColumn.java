package org.shapefit.io.internal.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Moment;
import org.shapefit.glm.internal.data.Notation;

/** Collects a column's dates, and settles at the end whether the day or the month comes first. */
final class DateColumn {
    /** How the note on them begins. */
    static final String SHORT_YEARS = "years of two digits";
    /** Years of two digits that span more days than these 70 years may lie on both sides of the turn from 49 to 50. */
    private static final double WIDEST_SHORT_YEARS = 70 * 365.25;

    private final double[][] readings = new double[2][0];
    private final @Nullable Seen[] impossible = new Seen[2];
    private final BitSet rows = new BitSet();
    private final DoubleSummaryStatistics shortYears = new DoubleSummaryStatistics();
    private Moment.Kind kind = Moment.Kind.LOCAL_DATE;
    private long count;
    private boolean wordy;
    private boolean yearMayLead = true;
    private @Nullable Seen ambiguous;
    private @Nullable Seen unlike;
    private @Nullable Seen shortYear;

    long count() {
        return count;
    }

    void add(int row, Moment moment, Seen cell) {
        kind = count++ == 0 ? moment.kind() : kind;
        rows.set(row);
        for (int k = 0; k < 2; k++) {
            if (row >= readings[k].length) {
                readings[k] = Arrays.copyOf(readings[k], row + row / 2 + 16);
            }
            readings[k][row] = k == 0 ? moment.dayFirst() : moment.monthFirst();
            impossible[k] = impossible[k] == null && Double.isNaN(readings[k][row]) ? cell : impossible[k];
        }
        ambiguous = ambiguous == null && moment.dayFirst() != moment.monthFirst() ? cell : ambiguous;
        unlike = unlike == null && moment.kind() != kind ? cell : unlike;
        wordy |= moment.form() != Moment.Form.DIGITS;
        yearMayLead &= moment.form() == Moment.Form.SHORT_YEAR_AT_EITHER_END;
        if (moment.form().compareTo(Moment.Form.SHORT_YEAR) >= 0) {
            shortYear = shortYear == null ? cell : shortYear;
            shortYears.accept(Double.isNaN(moment.dayFirst()) ? moment.monthFirst() : moment.dayFirst());
        }
    }

    /** Returns what the file shows of the dates, even if they cannot all be read so, given the user's order or null. */
    Notation notation(@Nullable Boolean asked) {
        Boolean shown = impossible[1] != null ? Boolean.TRUE : impossible[0] != null ? Boolean.FALSE : null;
        return new Notation(
                (char) 0,
                false,
                asked != null ? asked : shown,
                shortYear != null && (!yearMayLead || asked != null),
                kind.unit(),
                Set.of());
    }

    boolean isWordy() {
        return wordy;
    }

    /** Refuses dates that cannot all be read in one way, and notes what had to be assumed. */
    void check(@Nullable Boolean dayFirst, Consumer<String> notes) throws Seen.Fault {
        if (unlike != null) {
            throw unlike.fault(
                    "is unlike the column's first value, a " + Spelling.of(kind).replace('_', ' '));
        }
        if (shortYear != null
                && (shortYears.getMax() - shortYears.getMin() > WIDEST_SHORT_YEARS
                        || (yearMayLead && dayFirst == null))) {
            throw shortYear.fault("has a year of two digits, whose "
                    + (yearMayLead && dayFirst == null
                            ? "place is not clear; if it is last, give --date-order dmy or mdy (withDayFirst), or else"
                            : "century is not clear;")
                    + " write all four");
        }
        if (dayFirst == null && ambiguous != null && impossible[0] == null && impossible[1] == null) {
            throw ambiguous.fault(
                    "is ambiguous: the day or the month may come first. Say which with --date-order dmy or mdy (withDayFirst)");
        }
        boolean first = dayFirst != null ? dayFirst : impossible[0] == null;
        Seen wrong = impossible[first ? 0 : 1];
        if (wrong != null) {
            throw wrong.fault("is no date with the " + (first ? "day" : "month") + " first, as "
                    + (dayFirst != null ? "was asked for" : "other rows have it"));
        }
        if (shortYear != null) {
            Moment one = Objects.requireNonNull(Moment.parse(shortYear.text()));
            notes.accept(SHORT_YEARS + " are taken from 1950 to 2049, so " + Spelling.quote(shortYear.text()) + " is "
                    + Spelling.date(first ? one.dayFirst() : one.monthFirst()) + ".");
        }
    }

    double[] values(int size, boolean dayFirst) {
        return Vectors.of(size, row -> rows.get(row) ? readings[dayFirst ? 0 : 1][row] : Double.NaN);
    }

    void drop() {
        rows.clear();
        Arrays.fill(readings, new double[0]);
    }
}
