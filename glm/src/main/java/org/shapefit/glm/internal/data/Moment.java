package org.shapefit.glm.internal.data;

import java.time.DateTimeException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time in a cell, in days since 1970-01-01.
 *
 * @param dayFirst its value if the day comes before the month; NaN if it cannot
 * @param monthFirst its value the other way round
 */
public record Moment(Kind kind, Form form, double dayFirst, double monthFirst) {
    /** The seconds in a day. */
    public static final double SECONDS = 86_400;

    private static final String CLOCK =
            "(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?(?: ?([AaPp])[Mm])? ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?";
    private static final Pattern TIME = Pattern.compile(CLOCK);
    private static final String THEN_TIME = "(?:(?:T|,? |:)(?<time>\\d\\d?:.{2,37}))?";
    private static final Pattern DIGITS =
            Pattern.compile("(\\d{4}|\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4}|\\d{1,2})" + THEN_TIME);
    /** ISO 8601 gives a sign to a year that is negative or has over four digits. */
    private static final Pattern FAR_YEAR = Pattern.compile("([-+]\\d{4,9})-(\\d\\d)-(\\d\\d)" + THEN_TIME);

    /** A length of time may have any number of hours. Without its seconds it could be a ratio, such as 60:40. */
    private static final Pattern ELAPSED = Pattern.compile("(-?)(\\d{1,9}):([0-5]\\d):([0-5]\\d(?:\\.\\d+)?)");

    private static final Pattern MONTH_IN_DIGITS =
            Pattern.compile("((?:1[89]|2[01])\\d\\d)[-/M](\\d\\d)|(\\d\\d?)[-/]((?:1[89]|2[01])\\d\\d)");

    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?";
    private static final String MONTH = "(?<month>[a-z]{3,9})\\.?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";

    /** With no day, or the year first, the year must have four digits: Jan-24 may be a day or a month. */
    private static final List<Pattern> NAMED = Stream.of(
                    DAY + "[-/ ]?" + MONTH + "(?:[-/ ]|, )?" + YEAR,
                    MONTH + "[-/ ]" + DAY + "(?:[-/ ]|, ?)" + YEAR,
                    "(?<year>\\d{4})[-/ ]" + MONTH + "(?:[-/ ]" + DAY + ")?",
                    MONTH + "(?:[-/ ]|, )(?<day>)(?<year>\\d{4})")
            .map(form ->
                    Pattern.compile("(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\\.?,? )?" + form + THEN_TIME))
            .toList();

    /** A year of two digits below this is in the 2000s. */
    private static final int PIVOT = 50;

    /** How a date is written. All but the first keep their text as a factor's levels. */
    public enum Form {
        DIGITS,
        NAMED_OR_MONTH,
        SHORT_YEAR,
        SHORT_YEAR_AT_EITHER_END
    }

    /** Moments of different kinds are not on one scale. */
    public enum Kind {
        LOCAL_DATE(""),
        DATE_WITH_A_ZONE(Notation.UTC),
        TIME_OF_DAY(Notation.DAYS);

        private final String unit;

        Kind(String unit) {
            this.unit = unit;
        }

        /** Returns the scale, as a {@link Notation} names it. */
        public String unit() {
            return unit;
        }
    }

    /** Reads a cell, or returns null if it is no date or time. */
    public static @Nullable Moment parse(String cell) {
        if (cell.length() < 4 || cell.chars().noneMatch(Character::isDigit)) {
            return null;
        }
        Matcher date = DIGITS.matcher(cell);
        if (date.matches()) {
            return inDigits(date);
        }
        Matcher far = FAR_YEAR.matcher(cell);
        if (far.matches()) {
            double day = day(far.group(1), far.group(2), far.group(3));
            return of(Form.DIGITS, day, day, far.group("time"));
        }
        Matcher elapsed = ELAPSED.matcher(cell);
        if (elapsed.matches()) {
            double seconds = 3600 * Double.parseDouble(elapsed.group(2))
                    + 60 * Double.parseDouble(elapsed.group(3))
                    + Double.parseDouble(elapsed.group(4));
            double days = (elapsed.group(1).isEmpty() ? seconds : -seconds) / SECONDS;
            return new Moment(Kind.TIME_OF_DAY, Form.DIGITS, days, days);
        }
        Matcher time = TIME.matcher(cell);
        if (time.matches()) {
            double fraction = seconds(time) / SECONDS;
            return time.group(5) == null && !Double.isNaN(fraction)
                    ? new Moment(Kind.TIME_OF_DAY, Form.DIGITS, fraction, fraction)
                    : null;
        }
        Matcher month = MONTH_IN_DIGITS.matcher(cell);
        if (month.matches()) {
            double first = month.group(1) != null
                    ? day(month.group(1), month.group(2), "1")
                    : day(month.group(4), month.group(3), "1");
            return of(Form.NAMED_OR_MONTH, first, first, null);
        }
        return NAMED.stream()
                .map(form -> form.matcher(cell))
                .filter(Matcher::matches)
                .findFirst()
                .map(Moment::named)
                .orElse(null);
    }

    private static @Nullable Moment inDigits(Matcher date) {
        String a = date.group(1);
        String b = date.group(3);
        String c = date.group(4);
        boolean dotted = date.group(2).equals(".");
        if (a.length() == 4) {
            return c.length() == 4 ? null : of(Form.DIGITS, day(a, b, c), day(a, b, c), date.group("time"));
        }
        // Such as 1.2.10 is a version or a section.
        if (c.length() == 1 || (dotted && c.length() == 2 && a.length() + b.length() < 4)) {
            return null;
        }
        boolean either = date.group(2).equals("-") && a.length() == 2 && !Double.isNaN(day(a, b, c));
        return of(
                c.length() == 4 ? Form.DIGITS : either ? Form.SHORT_YEAR_AT_EITHER_END : Form.SHORT_YEAR,
                day(c, b, a),
                dotted ? day(c, b, a) : day(c, a, b),
                date.group("time"));
    }

    private static @Nullable Moment named(Matcher date) {
        String name = date.group("month").toUpperCase(Locale.ROOT);
        int month = Arrays.stream(java.time.Month.values())
                .filter(one -> one.name().startsWith(name))
                .mapToInt(java.time.Month::getValue)
                .findFirst()
                .orElse(0);
        String day = Objects.requireNonNullElse(date.group("day"), "");
        double days = day(date.group("year"), String.valueOf(month), day.isEmpty() ? "1" : day);
        return of(
                date.group("year").length() == 4 ? Form.NAMED_OR_MONTH : Form.SHORT_YEAR,
                days,
                days,
                date.group("time"));
    }

    private static @Nullable Moment of(Form form, double dayFirst, double monthFirst, @Nullable String clock) {
        Matcher time = TIME.matcher(clock == null ? "0:00" : clock);
        double fraction = time.matches() ? seconds(time) / SECONDS : Double.NaN;
        return Double.isNaN(fraction) || (Double.isNaN(dayFirst) && Double.isNaN(monthFirst))
                ? null
                : new Moment(
                        time.group(5) == null ? Kind.LOCAL_DATE : Kind.DATE_WITH_A_ZONE,
                        form,
                        dayFirst + fraction,
                        monthFirst + fraction);
    }

    private static double day(String year, String month, String day) {
        int y = Integer.parseInt(year);
        int m = Integer.parseInt(month);
        int d = Integer.parseInt(day);
        YearMonth within =
                m >= 1 && m <= 12 ? YearMonth.of(year.length() >= 4 ? y : y + (y < PIVOT ? 2000 : 1900), m) : null;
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
