package org.shapefit.io.internal.parquet;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import java.util.function.LongFunction;
import org.shapefit.core.internal.check.Checks;

/**
 * Dates and times as ISO text, and durations in seconds. Ticks are stored units in a second, and 0 if unknown.
 *
 * @param julian whether a day before the Gregorian calendar began is meant to bear its Julian date
 */
record Times(boolean julian) {
    static final long SECONDS_IN_A_DAY = 86_400;
    static final String DATES = "dates and local times";

    private static final long NANOS_IN_A_SECOND = 1_000_000_000;
    private static final long MICROS_IN_A_DAY = SECONDS_IN_A_DAY * 1_000_000;

    /** The Julian day number of 1970-01-01. */
    private static final long EPOCH_DAY = 2_440_588;

    private static final LocalDate FIRST_GREGORIAN_DAY = LocalDate.of(1582, 10, 15);
    private static final FieldType UNKNOWN_UNIT = FieldType.refused("times in an unknown unit");

    /** The least number is pandas' "not a time". The greatest and its negative are DuckDB's infinities. */
    static FieldType type(String what, long greatest, LongFunction<Cell> cell) {
        return FieldType.data(what, stored -> {
            long value = stored.number();
            if (value == Long.MIN_VALUE) {
                return Cell.MISSING;
            }
            return Math.abs(value) == greatest ? Cell.of(value > 0 ? "infinity" : "-infinity") : cell.apply(value);
        });
    }

    FieldType dates(long unitsInADay) {
        return type(
                DATES,
                unitsInADay == 1 ? Integer.MAX_VALUE : Long.MAX_VALUE,
                value -> Cell.of(meant(LocalDate.ofEpochDay(Math.floorDiv(value, unitsInADay)))
                        .toString()));
    }

    FieldType timestamps(long ticks, boolean utc) {
        return ticks == 0
                ? UNKNOWN_UNIT
                : type(
                        utc ? "times in UTC" : DATES,
                        Long.MAX_VALUE,
                        value -> Cell.of(meant(since1970(value, ticks)) + (utc ? "Z" : "")));
    }

    static LocalDateTime since1970(long value, long ticks) {
        return LocalDateTime.ofEpochSecond(
                Math.floorDiv(value, ticks),
                (int) (Math.floorMod(value, ticks) * (NANOS_IN_A_SECOND / ticks)),
                ZoneOffset.UTC);
    }

    /** The timestamp of Impala, Hive and Spark is nanoseconds and then a Julian day number. It names no zone. */
    FieldType int96() {
        return FieldType.data(DATES, stored -> {
            ByteBuffer stamp = Encodings.buffer(stored.bytes());
            long nanos = stamp.getLong();
            long day = stamp.getInt();
            // Spark's count of microseconds from Julian day 0 overflows after the year 287,564. The same overflow here
            // undoes that, and changes no other time that Spark can hold.
            LocalDateTime time = day < 0 && nanos <= 0
                    ? since1970((day - EPOCH_DAY) * MICROS_IN_A_DAY + nanos / 1000, 1_000_000)
                            .plusNanos(nanos % 1000)
                    : LocalDate.ofEpochDay(day - EPOCH_DAY).atStartOfDay().plusNanos(nanos);
            return Cell.of(meant(time).toString());
        });
    }

    static FieldType timesOfDay(long ticks) {
        return ticks == 0
                ? UNKNOWN_UNIT
                : type("times of day", Long.MAX_VALUE, value -> {
                    long end = SECONDS_IN_A_DAY * ticks;
                    Checks.require(value >= 0 && value <= end, "a time of day is not between 0:00 and 24:00");
                    return Cell.of(
                            value == end
                                    ? "24:00"
                                    : LocalTime.ofNanoOfDay(value * (NANOS_IN_A_SECOND / ticks))
                                            .toString());
                });
    }

    static FieldType durations(long ticks) {
        FieldType seconds = type("durations", Long.MAX_VALUE, value -> Cell.of((double) value / ticks));
        return ticks == 0 ? UNKNOWN_UNIT : new FieldType(seconds.what(), seconds.use(), ticks, seconds.next());
    }

    private LocalDateTime meant(LocalDateTime time) {
        return julian ? meant(time.toLocalDate()).atTime(time.toLocalTime()) : time;
    }

    private LocalDate meant(LocalDate day) {
        if (!julian || !day.isBefore(FIRST_GREGORIAN_DAY)) {
            return day;
        }
        Calendar old = new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC));
        old.setTimeInMillis(day.toEpochDay() * SECONDS_IN_A_DAY * 1000);
        int year = old.get(Calendar.ERA) == GregorianCalendar.AD ? old.get(Calendar.YEAR) : 1 - old.get(Calendar.YEAR);
        // A 29 February that only the Julian calendar has becomes 1 March, as in Spark.
        return LocalDate.of(year, old.get(Calendar.MONTH) + 1, 1).plusDays(old.get(Calendar.DAY_OF_MONTH) - 1L);
    }
}
