package org.shapefit.io.internal.parquet;

import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/** A period of pandas, which is stored as a count of its units since 1970, as the date or time at which it starts. */
final class Periods {
    /** A multiple, which changes a period's length but not its start; a unit; and the month or day that ends it. */
    private static final Pattern FREQUENCY = Pattern.compile("\\d*([A-Za-z]+)(?:-([A-Z]{3}))?");

    private static final List<String> MONTHS =
            List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");
    private static final List<String> DAYS = List.of("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT");

    /** Where the counts of weeks and of business days begin. */
    private static final LocalDate LAST_MONDAY_OF_1969 = LocalDate.of(1969, 12, 29);

    private Periods() {}

    static FieldType of(String frequency) {
        Matcher parts = FREQUENCY.matcher(frequency);
        LongFunction<Temporal> start = parts.matches() ? start(parts.group(1), parts.group(2)) : null;
        return start == null
                ? FieldType.refused("periods of the unknown frequency " + Spelling.quote(frequency))
                : Times.type(
                        Times.DATES,
                        Long.MAX_VALUE,
                        count -> Cell.of(start.apply(count).toString()));
    }

    private static @Nullable LongFunction<Temporal> start(String unit, @Nullable String end) {
        int month = MONTHS.indexOf(end == null ? "DEC" : end);
        int day = DAYS.indexOf(end == null ? "SUN" : end);
        // A fiscal year bears the number of the calendar year in which it ends.
        LocalDate fiscal1970 = LocalDate.EPOCH.plusMonths(month - 11L);
        return switch (unit) {
            case "Y", "YE", "A" -> month < 0 ? null : fiscal1970::plusYears;
            case "Q", "QE" -> month < 0 ? null : count -> fiscal1970.plusMonths(Math.multiplyExact(count, 3));
            case "M", "ME" -> LocalDate.EPOCH::plusMonths;
            case "W" ->
                day < 0 ? null : count -> LAST_MONDAY_OF_1969.plusDays(day).plusWeeks(count - 1);
            // Business day 0 is a Thursday.
            case "B" ->
                count -> LAST_MONDAY_OF_1969
                        .plusWeeks(Math.floorDiv(count + 3, 5))
                        .plusDays(Math.floorMod(count + 3, 5));
            case "D" -> LocalDate::ofEpochDay;
            case "h", "H" -> LocalDate.EPOCH.atStartOfDay()::plusHours;
            case "min", "T" -> LocalDate.EPOCH.atStartOfDay()::plusMinutes;
            case "s", "S" -> count -> Times.since1970(count, 1);
            case "ms", "L" -> count -> Times.since1970(count, 1_000);
            case "us", "U" -> count -> Times.since1970(count, 1_000_000);
            case "ns", "N" -> count -> Times.since1970(count, 1_000_000_000);
            default -> null;
        };
    }
}
