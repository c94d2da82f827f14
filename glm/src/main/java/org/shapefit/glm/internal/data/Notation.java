package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;

/**
 * How a file writes a column, as far as its cells or its user have shown.
 *
 * @param decimalMark a point or a comma, or 0 if nothing shows which
 * @param grouped whether the other mark separates thousands in some cell
 * @param dayFirst whether 03/04/2025 is in April; null if nothing shows it
 * @param shortYears whether some date ends in a year of two digits
 * @param unit a currency, one of the constants here, or nothing
 * @param missing the words and codes for a missing value, beside those of {@link CellText}
 */
public record Notation(
        char decimalMark,
        boolean grouped,
        @Nullable Boolean dayFirst,
        boolean shortYears,
        String unit,
        Set<String> missing)
        implements Serializable {
    /** Nothing is known. */
    public static final Notation NONE = new Notation((char) 0, false, null, false, "", Set.of());

    /** The unit of percentages, whose values are fractions. */
    public static final String PERCENT = "%";

    /** The unit of times of day, and of lengths of time that are written as such. */
    public static final String DAYS = "days";

    /** The unit of a container's durations. */
    public static final String SECONDS = "seconds";

    /** The unit of dates that have a zone. */
    public static final String UTC = "UTC";

    /** Returns the notation with another unit. */
    public Notation withUnit(String other) {
        return new Notation(decimalMark, grouped, dayFirst, shortYears, other, missing);
    }

    /** Returns the notation with more words for a missing value. */
    public Notation withMissing(Collection<String> words) {
        return new Notation(
                decimalMark,
                grouped,
                dayFirst,
                shortYears,
                unit,
                Set.copyOf(Lists.union(List.copyOf(missing), List.copyOf(words))));
    }

    /** Returns those codes for a missing value that are numbers, rising. */
    public double[] missingCodes() {
        return missing.stream()
                .mapToDouble(Levels::number)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
    }

    /** Says whether a reader that ignored it could take a cell for another value than the fit did. */
    public boolean isDecisive() {
        return decimalMark == ',' || dayFirst != null || !missing.isEmpty() || unit.equals(SECONDS);
    }

    /** Adds its fields to a column's in a model file. */
    void save(Fields column) {
        column.put("decimalMark", decimalMark == 0 ? null : String.valueOf(decimalMark))
                .put("thousandsMark", !grouped ? null : decimalMark == ',' ? "." : ",")
                .put("dateOrder", dayFirst == null ? null : dayFirst ? "dmy" : "mdy")
                .put("yearDigits", shortYears ? (Object) 2 : null)
                .put("unit", unit.isEmpty() ? null : unit)
                .put("missing", missing.isEmpty() ? null : List.copyOf(new TreeSet<>(missing)));
    }

    /** Reads what {@link #save} wrote. */
    static Notation read(Tree column) {
        String mark = column.text("decimalMark");
        String order = column.text("dateOrder");
        if (mark != null && !mark.matches("[.,]")) {
            throw column.get("decimalMark").wrong("a point or a comma");
        }
        if (order != null && !order.matches("dmy|mdy")) {
            throw column.get("dateOrder").wrong("dmy or mdy");
        }
        return new Notation(
                mark == null ? 0 : mark.charAt(0),
                column.has("thousandsMark"),
                order == null ? null : order.equals("dmy"),
                column.has("yearDigits"),
                Objects.requireNonNullElse(column.text("unit"), ""),
                column.has("missing") ? Set.copyOf(column.get("missing").texts()) : Set.of());
    }
}
