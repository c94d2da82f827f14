package org.shapefit.glm.internal.data;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/**
 * Gives the numbers and dates of a new file their values, in a fit's notation. A cell has the same value in every file,
 * or is refused: what the rest of its file shows settles only what the fit left open.
 *
 * @param extent null for an older model, which decided nothing
 * @param remarks takes what is unlike the fit's notation, but can be read in one way only
 */
record Quantities(Notation fitted, @Nullable Extent extent, Origin file, Consumer<String> remarks) {
    private static final String SAY_MARK =
            "; name this file's decimal mark with --decimal . or --decimal , (withDecimalMark)";
    private static final String SAY_ORDER = "; give this file's with --date-order dmy or mdy (withDayFirst)";

    /** Says whether the values that the file's own reader found need no second look at their text. */
    boolean agree() {
        Notation shown = file.shown();
        boolean points =
                fitted.decimalMark() != ',' && shown.decimalMark() != ',' && file.source() != Origin.Source.SEMICOLONS;
        return (points || (fitted.decimalMark() == shown.decimalMark() && shown.decimalMark() != 0))
                && (fitted.dayFirst() == null
                        || shown.dayFirst() == null
                        || fitted.dayFirst().equals(shown.dayFirst()))
                && fitted.unit().equals(shown.unit())
                && fitted.missing().stream()
                        .allMatch(word -> shown.missing().contains(word) || !Double.isNaN(Levels.number(word)));
    }

    double of(Numeral numeral, String text) {
        char shown = file.shown().decimalMark();
        if (numeral.mark() != 0 && !numeral.isAmbiguous()) {
            require(
                    shown == 0 || shown == numeral.mark(),
                    text,
                    "does not use the decimal mark '" + shown + "' of its file");
            if (file.asked().decimalMark() == 0
                    && fitted.decimalMark() != 0
                    && fitted.decimalMark() != numeral.mark()) {
                remark(
                        text,
                        "is read with the decimal mark '" + numeral.mark() + "', though the fit's was '"
                                + fitted.decimalMark() + "'");
            }
        }
        double value = numeral.isAmbiguous() && decimalMark(numeral.mark(), text) != numeral.mark()
                ? numeral.inThousands()
                : numeral.value();
        require(Double.isFinite(value), text, "is too large for a double");
        return value;
    }

    /** Returns the decimal mark, for a cell such as 1,234 whose own mark may be either. */
    private char decimalMark(char own, String text) {
        char shown = file.shown().decimalMark();
        char decided = fitted.decimalMark() == own || fitted.grouped() ? fitted.decimalMark() : 0;
        // Where nothing speaks of commas, 1.234 is the plain number that it seems.
        boolean plain = own == '.' && fitted.decimalMark() == 0 && file.source() != Origin.Source.SEMICOLONS;
        decided = plain && (extent != null || shown == 0) ? '.' : decided;
        if (file.asked().decimalMark() != 0 || (decided == 0 && shown != 0)) {
            return shown;
        }
        require(decided != 0, text, "is ambiguous: its mark may be a decimal mark or separate thousands" + SAY_MARK);
        require(
                shown == 0 || shown == decided,
                text,
                "is ambiguous: the fit's decimal mark was '" + decided + "', but other cells here have '" + shown + "'"
                        + SAY_MARK);
        return decided;
    }

    double of(Moment moment, String text) {
        Boolean shown = file.shown().dayFirst();
        Boolean decided = file.asked().dayFirst() != null ? shown : fitted.dayFirst();
        require(
                moment.form() != Moment.Form.SHORT_YEAR_AT_EITHER_END
                        || fitted.shortYears()
                        || file.shown().shortYears(),
                text,
                "has a year of two digits, whose place is not clear; write all four, or if it is last, give --date-order (withDayFirst)");
        if (moment.dayFirst() == moment.monthFirst()) {
            return moment.dayFirst();
        }
        boolean first;
        if (Double.isNaN(moment.dayFirst() + moment.monthFirst())) {
            first = Double.isNaN(moment.monthFirst());
            require(
                    shown == null || shown == first,
                    text,
                    "is no date with the " + leader(!first) + " first, as its file has it");
            if (decided != null && decided != first) {
                remark(
                        text,
                        "is read with the " + leader(first) + " first, though the fit had the " + leader(decided)
                                + " first");
            }
        } else {
            require(
                    decided != null || shown != null,
                    text,
                    "is ambiguous: nothing shows the order of day and month" + SAY_ORDER);
            first = Objects.requireNonNullElse(decided, shown);
            require(
                    shown == null || shown == first,
                    text,
                    "is ambiguous: the fit had the " + leader(first)
                            + " first, but other rows here have the other order" + SAY_ORDER);
        }
        return first ? moment.dayFirst() : moment.monthFirst();
    }

    private static String leader(boolean dayFirst) {
        return dayFirst ? "day" : "month";
    }

    /** Returns a value in the fit's unit. A bare number is taken to be in it, as ShapeFit's own output is. */
    double converted(double value, String unit, String text) {
        String own = fitted.unit();
        String shown = file.shown().unit();
        require(
                unit.equals(shown) || shown.isEmpty() || (unit.isEmpty() && (value == 0 || isMoney(shown))),
                text,
                "is " + words(unit) + ", but other cells of its file are " + words(shown));
        if (extent == null) {
            // Before models kept their units, a duration was a count of its container's own.
            return file.ticks() > 0 ? Math.rint(value * file.ticks()) : value;
        }
        if (unit.equals(own) || (unit.isEmpty() && (value == 0 || isMoney(own))) || (own.isEmpty() && isMoney(unit))) {
            return value;
        }
        if (isTime(unit) && isTime(own)) {
            return own.equals(Notation.DAYS) ? value / Moment.SECONDS : value * Moment.SECONDS;
        }
        // A percentage or a time of day is a fraction, so a bare number beyond both 1 and the data is on another scale.
        boolean plausible = unit.isEmpty()
                ? !(own.equals(Notation.PERCENT) || own.equals(Notation.DAYS))
                        || Math.abs(value) <= 1
                        || !extent.isBeyond(value)
                : own.isEmpty()
                        && !(unit.equals(Notation.PERCENT) && extent.greatest() > 1 && !extent.isBeyond(100 * value));
        String contrast = "is " + words(unit) + ", but the fit's values were " + words(own);
        require(plausible, text, contrast + "; write it as they were");
        remark(
                text,
                contrast
                        + (unit.equals(Notation.UTC) || own.equals(Notation.UTC)
                                ? "; all are taken as UTC"
                                : "; it is read as " + Spelling.rounded(value)));
        return value;
    }

    private static boolean isTime(String unit) {
        return unit.equals(Notation.DAYS) || unit.equals(Notation.SECONDS);
    }

    private static boolean isMoney(String unit) {
        return !unit.isEmpty() && !isTime(unit) && !unit.equals(Notation.PERCENT) && !unit.equals(Notation.UTC);
    }

    private static String words(String unit) {
        return switch (unit) {
            case "" -> "without a unit or zone";
            case Notation.PERCENT -> "in percent";
            case Notation.DAYS -> "in hours and minutes";
            case Notation.UTC -> "in a time zone";
            default -> "in " + unit;
        };
    }

    private void remark(String text, String rest) {
        remarks.accept(Spelling.quote(text) + " " + rest);
    }

    private static void require(boolean holds, String text, String cause) {
        if (!holds) {
            throw new IllegalArgumentException(Spelling.quote(text) + " " + cause);
        }
    }
}
