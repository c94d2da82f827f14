package org.shapefit.glm.internal.data;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;

/**
 * Collects a column from Java values. It gives what a file's reader gives for the same values in Parquet, so that a
 * model fitted to either scores both alike.
 */
public final class TypedColumn {
    /** A whole number this large may lose digits as a double, so its digits are kept too. */
    private static final double LONG_CODE = 1e15;

    /** A date this many days (100,000 years) from 1970 is a database's "infinity", or the like. */
    private static final double FARTHEST_DAY = 36_524_250;

    private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");

    /** What a column holds, if it is not text. */
    private enum Kind {
        NUMBER("a number", ""),
        BOOLEAN("a boolean", ""),
        CONSTANT("an enum's constant", ""),
        DURATION("a duration", Notation.SECONDS),
        MONTH("a month of a year", ""),
        DATE("a date without a zone", ""),
        INSTANT("a date with a zone", Notation.UTC),
        TIME("a time of day", Notation.DAYS);

        private final String words;
        private final String unit;

        Kind(String words, String unit) {
            this.words = words;
            this.unit = unit;
        }
    }

    private final String name;
    private final Spellings.Builder spellings = new Spellings.Builder();
    private final Map<String, Integer> labels = new LinkedHashMap<>();
    private double[] numbers = new double[0];

    /** Each row's position among the labels, or −1. */
    private int[] codes = new int[0];

    private int size;
    private @Nullable Kind kind;
    private int firstRowOfKind;

    /** The first row with text that is no word for a missing value, or −1. */
    private int firstWord = -1;

    private @Nullable Class<?> enumeration;
    private List<String> order = List.of();

    /** Takes the column's name, for messages. */
    TypedColumn(String name) {
        this.name = name;
    }

    /** Returns the column of what a function gives for each of some objects. */
    public static <T> Column of(String name, List<T> rows, Function<? super T, ?> accessor) {
        TypedColumn column = new TypedColumn(name);
        for (T row : rows) {
            Object value;
            try {
                value = accessor.apply(row);
            } catch (RuntimeException thrown) {
                throw column.failed(column.size, thrown);
            }
            column.add(value);
        }
        return column.build();
    }

    /** Adds the next row's value, with null for missing. */
    void add(@Nullable Object given) {
        Object value = plain(given);
        nextRow();
        if (value instanceof Number number) {
            addNumber(number);
        } else if (value instanceof CharSequence || value instanceof Character || value instanceof UUID) {
            String text = CellText.tidy(value.toString());
            firstWord = firstWord < 0 && !CellText.isMissing(text) ? size - 1 : firstWord;
            addLabel(text);
        } else if (value instanceof Boolean) {
            expect(Kind.BOOLEAN);
            addLabel(value.toString());
        } else if (value instanceof Enum<?> constant) {
            addConstant(constant);
        } else if (value instanceof Duration time) {
            expect(Kind.DURATION);
            numbers[size - 1] = seconds(time);
        } else if (value != null) {
            addMoment(isoText(value));
        }
    }

    /**
     * Returns a value in the form that tables and scorers read: out of its {@code Optional}, a year as a number, an
     * older date type as its {@code java.time} equal, and a time with a zone as an instant.
     */
    static @Nullable Object plain(@Nullable Object given) {
        Object value = given instanceof Optional<?> optional ? optional.orElse(null) : given;
        if (value instanceof Year year) {
            return year.getValue();
        } else if (value instanceof OffsetDateTime time) {
            return time.toInstant();
        } else if (value instanceof ZonedDateTime time) {
            return time.toInstant();
        } else if (value instanceof java.sql.Date date) {
            return date.toLocalDate();
        } else if (value instanceof Timestamp time) {
            return time.toLocalDateTime();
        } else if (value instanceof Time time) {
            return time.toLocalTime();
        }
        return value instanceof Date date ? date.toInstant() : value;
    }

    /** Goes through a float's shortest decimal form, so that the float 0.1 is the double 0.1, as it is in a file. */
    static double toDouble(Number number) {
        return number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
    }

    /** Returns all the digits of a number that a double may not tell from its neighbours, and null for any other. */
    static @Nullable String longCode(Number number) {
        boolean exact = number instanceof Long || number instanceof BigInteger || number instanceof BigDecimal;
        return exact && Math.abs(number.doubleValue()) >= LONG_CODE
                ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                : null;
    }

    static double seconds(Duration time) {
        return (double) time.getSeconds() + time.getNano() / 1e9;
    }

    private void nextRow() {
        if (size == numbers.length) {
            numbers = Arrays.copyOf(numbers, size + size / 2 + 16);
            codes = Arrays.copyOf(codes, numbers.length);
        }
        numbers[size] = Double.NaN;
        codes[size++] = -1;
    }

    private void expect(Kind found) {
        if (kind == null) {
            kind = found;
            firstRowOfKind = size - 1;
        } else if (kind != found) {
            throw mixed(size - 1, found.words);
        }
    }

    private IllegalArgumentException mixed(int row, String what) {
        return error(
                row,
                "the value is " + what + ", but row index " + firstRowOfKind + " has "
                        + Objects.requireNonNull(kind).words + "; a column must hold values of one kind");
    }

    /** Returns the error for a fault in one of its rows. */
    IllegalArgumentException error(int row, String cause) {
        return new IllegalArgumentException(place(row) + cause);
    }

    /** Returns the error for a row whose accessor threw. */
    IllegalArgumentException failed(int row, Throwable cause) {
        return new IllegalArgumentException(place(row) + "its accessor threw " + cause, cause);
    }

    private String place(int row) {
        return "row index " + row + ", column " + Spelling.quote(name) + ": ";
    }

    private void addNumber(Number number) {
        double value = toDouble(number);
        if (Double.isInfinite(value)) {
            throw error(size - 1, "the number is infinite, or too large for a double");
        }
        if (Double.isNaN(value)) {
            return;
        }
        expect(Kind.NUMBER);
        numbers[size - 1] = value;
        String code = longCode(number);
        if (code != null) {
            spellings.add(size - 1, code);
        }
    }

    private void addLabel(String text) {
        if (!text.isEmpty()) {
            codes[size - 1] = labels.computeIfAbsent(text, unused -> labels.size());
        }
    }

    private void addConstant(Enum<?> constant) {
        expect(Kind.CONSTANT);
        Class<?> type = constant.getDeclaringClass();
        if (enumeration == null) {
            enumeration = type;
            order = Arrays.stream(Objects.requireNonNull(type.getEnumConstants()))
                    .map(one -> CellText.tidy(one.toString()))
                    .toList();
            if (order.contains("") || order.stream().distinct().count() < order.size()) {
                throw error(
                        size - 1,
                        "toString() does not give each constant of " + type.getName()
                                + " a label of its own; give their names instead");
            }
        } else if (!type.equals(enumeration)) {
            throw error(size - 1, "the value is a " + type.getName() + ", but others are of " + enumeration.getName());
        }
        addLabel(CellText.tidy(constant.toString()));
    }

    /** Returns a date or a time as ISO 8601 writes it, in UTC if it has a zone. */
    private String isoText(Object value) {
        if (value instanceof LocalDate
                || value instanceof LocalDateTime
                || value instanceof LocalTime
                || value instanceof Instant
                || value instanceof YearMonth) {
            return value.toString();
        }
        throw error(
                size - 1,
                "a " + value.getClass().getTypeName()
                        + " is no number, text, boolean, enum, date, time or duration. Convert the column or leave it"
                        + " out, in the query or with Table.builder().add(name, rows, accessor)");
    }

    private void addMoment(String text) {
        Moment moment = Moment.parse(text);
        if (moment == null || Math.abs(moment.dayFirst()) > FARTHEST_DAY) {
            throw error(size - 1, Spelling.quote(text) + " is no date that a model can use; correct it, or give null");
        }
        expect(
                switch (moment.kind()) {
                    case LOCAL_DATE -> moment.form() == Moment.Form.DIGITS ? Kind.DATE : Kind.MONTH;
                    case DATE_WITH_A_ZONE -> Kind.INSTANT;
                    case TIME_OF_DAY -> Kind.TIME;
                });
        numbers[size - 1] = moment.dayFirst();
        spellings.add(size - 1, text);
    }

    /** Returns the column. */
    Column build() {
        List<String> words = List.copyOf(labels.keySet());
        if (kind != null && firstWord >= 0) {
            throw mixed(firstWord, "the text " + Spelling.quote(words.get(codes[firstWord])));
        }
        if (kind == Kind.BOOLEAN || kind == Kind.CONSTANT) {
            // Any other label is a word for a missing value.
            List<String> known = kind == Kind.BOOLEAN ? List.of("false", "true") : order;
            int[] positions = words.stream().mapToInt(known::indexOf).toArray();
            int[] own = Arrays.stream(codes, 0, size)
                    .map(code -> code < 0 ? -1 : positions[code])
                    .toArray();
            return new Column.Labels(own, known, null, origin(Origin.Look.PLAIN));
        }
        if (kind == null && !words.isEmpty()) {
            return text(words);
        }
        return new Column.Numbers(
                Arrays.copyOf(numbers, size),
                kind == Kind.DATE || kind == Kind.INSTANT || kind == Kind.MONTH,
                origin(kind == Kind.MONTH ? Origin.Look.WORDY : Origin.Look.PLAIN));
    }

    /** Text that is all ISO dates is dates, since SQLite has no others. Digits may be codes, so their use decides. */
    private Column text(List<String> words) {
        List<String> present = Lists.filter(words, word -> !CellText.isMissing(word));
        if (!present.isEmpty()
                && present.stream().allMatch(word -> ISO_DATE.matcher(word).matches() && Moment.parse(word) != null)) {
            TypedColumn dates = new TypedColumn(name);
            for (int row = 0; row < size; row++) {
                dates.nextRow();
                if (codes[row] >= 0 && !CellText.isMissing(words.get(codes[row]))) {
                    dates.addMoment(words.get(codes[row]));
                }
            }
            return dates.build();
        }
        boolean coded = !present.isEmpty()
                && present.stream()
                        .allMatch(word -> Double.isFinite(Levels.number(word)) || Moment.parse(word) != null);
        return new Column.Labels(
                Arrays.copyOf(codes, size), words, null, origin(coded ? Origin.Look.CODED : Origin.Look.PLAIN));
    }

    private Origin origin(Origin.Look look) {
        Notation notation = Notation.NONE.withUnit(kind == null ? "" : kind.unit);
        return new Origin(
                Origin.Source.CONTAINER,
                notation,
                Notation.NONE,
                spellings.build(),
                look,
                order,
                kind == Kind.DURATION ? 1 : 0);
    }
}
