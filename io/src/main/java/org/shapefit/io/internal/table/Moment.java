package org.shapefit.io.internal.table;

import java.time.DateTimeException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time in a cell, in days since 1970-01-01.
 *
 * @param dayFirst its value if the day comes before the month; NaN if it cannot
 * @param monthFirst its value the other way round
 */
record Moment(Kind kind, double dayFirst, double monthFirst) {
    private static final double SECONDS = 86_400;
    private static final String CLOCK =
            "(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?(?: ?([AaPp])[Mm])? ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?";
    private static final Pattern TIME = Pattern.compile(CLOCK);
    private static final Pattern DATE =
            Pattern.compile("(\\d{4}|\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4}|\\d{1,2})(?:(?:T|,? )(.{4,40}))?");

    /** Moments of different kinds are not on one scale. */
    enum Kind {
        LOCAL_DATE,
        DATE_WITH_A_ZONE,
        TIME_OF_DAY
    }

    static @Nullable Moment parse(String cell) {
        if (cell.length() < 4 || cell.charAt(0) < '0' || cell.charAt(0) > '9') {
            return null;
        }
        Matcher date = DATE.matcher(cell);
        boolean dated = date.matches();
        Matcher time = TIME.matcher(!dated ? cell : date.group(5) == null ? "0:00" : date.group(5));
        double fraction = time.matches() ? seconds(time) / SECONDS : Double.NaN;
        if (Double.isNaN(fraction)) {
            return null;
        }
        if (!dated) {
            return time.group(5) == null ? new Moment(Kind.TIME_OF_DAY, fraction, fraction) : null;
        }
        boolean iso = date.group(1).length() == 4;
        if (iso == (date.group(4).length() == 4)) {
            return null;
        }
        double first = iso ? day(date, 1, 3, 4) : day(date, 4, 3, 1);
        double second = iso || date.group(2).equals(".") ? first : day(date, 4, 1, 3);
        return Double.isNaN(first) && Double.isNaN(second)
                ? null
                : new Moment(
                        time.group(5) == null ? Kind.LOCAL_DATE : Kind.DATE_WITH_A_ZONE,
                        first + fraction,
                        second + fraction);
    }

    private static double day(Matcher date, int year, int month, int day) {
        int m = Integer.parseInt(date.group(month));
        int d = Integer.parseInt(date.group(day));
        YearMonth within = m >= 1 && m <= 12 ? YearMonth.of(Integer.parseInt(date.group(year)), m) : null;
        return within != null && within.isValidDay(d) ? (double) within.atDay(d).toEpochDay() : Double.NaN;
    }

    private static double seconds(Matcher time) {
        int hour = Integer.parseInt(time.group(1));
        int minute = Integer.parseInt(time.group(2));
        double second = time.group(3) == null ? 0 : Double.parseDouble(time.group(3));
        String half = time.group(4);
        if (hour > (half == null ? 24 : 12) || minute > 59 || second >= 61) {
            return Double.NaN;
        }
        hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        String zone = time.group(5);
        try {
            return 3600 * hour
                    + 60 * minute
                    + second
                    - (zone == null || zone.equals("UTC")
                            ? 0
                            : ZoneOffset.of(zone).getTotalSeconds());
        } catch (DateTimeException impossible) {
            return Double.NaN;
        }
    }
}
