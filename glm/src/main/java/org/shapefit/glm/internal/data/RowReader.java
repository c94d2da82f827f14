package org.shapefit.glm.internal.data;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * Takes the values that a program gives for one row as a model's columns hold them, and refuses one of a wrong type.
 */
public final class RowReader {
    private static final double MILLISECONDS_A_DAY = 1000 * Moment.SECONDS;

    /**
     * A number may stand for a date, as days since 1970. One that is further than these days from the fitted dates is
     * rather a year, a timestamp or a spreadsheet's serial number, the nearest of which is out by 70 years.
     */
    private static final double FARTHEST_DATE = 20 * 365.25;

    private final List<ColumnRule> rules;

    /** Whether every number given in an array stands for itself. */
    private final boolean plain;

    /** Takes the rules of a model's columns, in order. */
    public RowReader(List<ColumnRule> rules) {
        this.rules = rules;
        plain = rules.stream()
                .allMatch(rule -> rule.kind() != Inputs.Kind.TEXT
                        && rule.notation().missing().isEmpty());
    }

    /** A row by the position of its columns: each a label, or else a number, with NaN for missing. */
    public record Values(double[] numbers, @Nullable String[] labels) {
        /** Returns a row in which every value is missing. */
        public static Values missing(int size) {
            return new Values(Vectors.filled(size, Double.NaN), new String[size]);
        }

        /** Sets one value. */
        public void set(int column, ColumnRule.Cell cell) {
            numbers[column] = cell.number();
            labels[column] = cell.label();
        }

        /** Returns the row as a table. */
        public Frame frame(List<String> names) {
            Map<String, Column> columns = new LinkedHashMap<>();
            for (int j = 0; j < numbers.length; j++) {
                columns.put(
                        names.get(j),
                        labels[j] == null
                                ? new Column.Numbers(new double[] {numbers[j]})
                                : Column.Labels.of(new String[] {labels[j]}));
            }
            return Frame.of(1, columns);
        }
    }

    /** Reads arrays, in which a label that is not null takes the place of its number. They are not changed. */
    public Values read(double[] numbers, @Nullable String[] labels) {
        if (numbers.length != rules.size() || labels.length != rules.size()) {
            throw new IllegalArgumentException("each array needs one entry for each of the columns "
                    + Spelling.list(Lists.map(rules, ColumnRule::name)));
        }
        boolean asGiven = plain;
        for (String label : labels) {
            asGiven &= label == null;
        }
        if (asGiven) {
            return new Values(numbers, labels);
        }
        Values row = Values.missing(numbers.length);
        for (int j = 0; j < numbers.length; j++) {
            String label = labels[j];
            row.set(j, label != null ? rules.get(j).cell(label, Origin.PROGRAM) : number(rules.get(j), numbers[j]));
        }
        return row;
    }

    /** Reads objects, with null for missing. */
    public Values read(IntFunction<@Nullable Object> given) {
        Values row = Values.missing(rules.size());
        for (int j = 0; j < rules.size(); j++) {
            ColumnRule rule = rules.get(j);
            Object own = given.apply(j);
            Object value = TypedColumn.plain(own);
            // A date that is a level among words is known by its own spelling, and not by that of its plain form.
            if (own != null && !own.equals(value) && isLevel(rule, own)) {
                value = own;
            }
            if (value != null) {
                row.set(j, cell(rule, value));
            }
        }
        return row;
    }

    private static ColumnRule.Cell cell(ColumnRule rule, Object value) {
        if (value instanceof CharSequence
                || value instanceof Boolean
                || value instanceof Enum
                || value instanceof Character
                || value instanceof LocalTime
                || value instanceof YearMonth
                || value instanceof UUID) {
            return text(rule, value.toString());
        }
        // A number or a date may be a level among words.
        if (isLevel(rule, value)) {
            return rule.cell(value.toString(), Origin.PROGRAM);
        }
        if (value instanceof Number number) {
            String code = rule.kind() == Inputs.Kind.TEXT ? TypedColumn.longCode(number) : null;
            if (code != null && rule.hasNumbersForLevels()) {
                return rule.cell(code, Origin.PROGRAM);
            }
            double own = TypedColumn.toDouble(number);
            Extent extent = rule.extent();
            if (rule.kind() == Inputs.Kind.DATE
                    && extent != null
                    && (own < extent.least() - FARTHEST_DATE || own > extent.greatest() + FARTHEST_DATE)) {
                throw wrongType(rule, "the number " + value);
            }
            return number(rule, own);
        }
        String unit = rule.notation().unit();
        if (value instanceof Duration time && (unit.equals(Notation.SECONDS) || unit.equals(Notation.DAYS))) {
            double seconds = TypedColumn.seconds(time);
            return rule.cell(unit.equals(Notation.DAYS) ? seconds / Moment.SECONDS : seconds);
        }
        double days = days(value);
        if (Double.isNaN(days) || (rule.kind() != null && rule.kind() != Inputs.Kind.DATE)) {
            throw wrongType(rule, "a " + value.getClass().getName());
        }
        return rule.cell(days);
    }

    /** As in a table, text is trimmed, and is missing if nothing is left. A level that the fit saw stays as it is. */
    private static ColumnRule.Cell text(ColumnRule rule, String given) {
        String tidy = CellText.tidy(given);
        if ((tidy.equals(given) && !given.isEmpty()) || rule.isLevel(given)) {
            return rule.cell(given, Origin.PROGRAM);
        }
        return tidy.isEmpty() ? ColumnRule.Cell.MISSING : rule.cell(tidy, Origin.PROGRAM);
    }

    private static boolean isLevel(ColumnRule rule, Object value) {
        return rule.kind() == Inputs.Kind.TEXT && rule.isLevel(value.toString());
    }

    private static ColumnRule.Cell number(ColumnRule rule, double value) {
        ColumnRule.Cell cell = rule.cell(value);
        if (rule.kind() == Inputs.Kind.TEXT && !Double.isNaN(cell.number()) && !rule.hasNumbersForLevels()) {
            throw wrongType(rule, "the number " + Spelling.exact(value));
        }
        return cell;
    }

    /** Returns the days since 1970, or NaN for anything but a date. */
    private static double days(Object value) {
        if (value instanceof LocalDate date) {
            return (double) date.toEpochDay();
        }
        if (value instanceof LocalDateTime time) {
            return days(time.toInstant(ZoneOffset.UTC));
        }
        return value instanceof Instant instant ? instant.toEpochMilli() / MILLISECONDS_A_DAY : Double.NaN;
    }

    private static IllegalArgumentException wrongType(ColumnRule rule, String given) {
        String wanted = rule.kind() == null
                ? "a number, text, a boolean or a date"
                : rule.kind() == Inputs.Kind.TEXT
                        ? "text"
                        : rule.kind() == Inputs.Kind.DATE ? "a date, such as a LocalDate" : "a number";
        return new IllegalArgumentException(Spelling.quote(rule.name()) + " is " + given + ", but must be " + wanted);
    }
}
