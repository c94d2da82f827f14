package org.shapefit.glm;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Codes;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.glm.internal.data.QueryColumns;
import org.shapefit.glm.internal.data.RecordColumns;
import org.shapefit.glm.internal.data.TypedColumn;
import org.shapefit.glm.internal.spi.Access;

/**
 * Named columns of numbers, dates or text, all of one length. NaN and null mean missing. Immutable: arrays are copied
 * on the way in and out.
 *
 * <pre>{@code
 * Table table = Table.builder().add("dose", dose).add("group", group).build();
 * }</pre>
 */
public final class Table {
    static {
        Access.BRIDGE.give(new PackageAccess());
    }

    /** The rows and the columns that {@link #toString} shows. */
    private static final int SHOWN = 10;

    final Frame frame;

    Table(Frame frame) {
        this.frame = frame;
    }

    /** Returns an empty builder. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a table of one column, checked as by {@link Builder#add(String, double[])}. */
    public static Table of(String name, double[] values) {
        return builder().add(name, values).build();
    }

    /** Returns a table of two columns, checked as by {@link Builder#add(String, double[])}. */
    public static Table of(String name1, double[] values1, String name2, double[] values2) {
        return builder().add(name1, values1).add(name2, values2).build();
    }

    /** Returns a table of three columns, checked as by {@link Builder#add(String, double[])}. */
    public static Table of(
            String name1, double[] values1, String name2, double[] values2, String name3, double[] values3) {
        return builder()
                .add(name1, values1)
                .add(name2, values2)
                .add(name3, values3)
                .build();
    }

    /**
     * Returns a table with a row for each record and a column for each component, whose values are read as by
     * {@link Builder#add(String, List)}. In a named module the record must be public in an exported package, or its
     * package open to {@code org.shapefit.glm}; {@link Builder#add(String, List, Function)} needs neither.
     *
     * @throws IllegalArgumentException if the list is empty, its records differ in class or cannot be read, or a value
     *     is refused, with the column and row
     */
    public static Table ofRecords(List<? extends Record> records) {
        return new Table(RecordColumns.of(records));
    }

    /**
     * Reads the rest of a query's rows, and leaves the result open. Columns are named by their labels, and values are
     * read as by {@link Builder#add(String, List)}.
     *
     * @throws IllegalArgumentException if two columns have one label, or a value is refused, with the column and row
     * @throws SQLException if the driver does
     */
    public static Table from(ResultSet result) throws SQLException {
        return new Table(QueryColumns.of(result));
    }

    /**
     * Returns the table with one more column of numbers, which replaces any of that name.
     *
     * @throws IllegalArgumentException if the length differs from the table's, or a value is infinite
     */
    public Table with(String name, double[] values) {
        return with(builder().add(name, values).build());
    }

    /** Does the same with text, as {@link Builder#add(String, String[])} takes it. */
    public Table with(String name, @Nullable String[] values) {
        return with(builder().add(name, values).build());
    }

    /** Does the same with dates or any other values that {@link Builder#add(String, List)} takes. */
    public Table with(String name, List<?> values) {
        return with(builder().add(name, values).build());
    }

    /**
     * Returns the table with all the columns of another, which replace any of their names.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public Table with(Table more) {
        if (frame.columns().isEmpty()) {
            return more;
        }
        Frame joined = frame;
        for (String name : more.names()) {
            checkLength(name, more.rows(), rows());
            joined = joined.with(name, more.frame.column(name));
        }
        return new Table(joined);
    }

    private static void checkLength(String name, int length, int others) {
        Checks.require(
                length == others,
                "column " + Spelling.quote(name) + " has " + Spelling.count(length, "row") + ", but the others have "
                        + others);
    }

    /** Returns the number of rows. */
    public int rows() {
        return frame.size();
    }

    /**
     * Returns the rows at these indices, which may repeat.
     *
     * @throws IndexOutOfBoundsException if one is no row's
     */
    public Table select(int... indices) {
        return new Table(frame.select(Arrays.stream(indices)
                .map(row -> Objects.checkIndex(row, rows()))
                .toArray()));
    }

    /** Returns the rows whose index passes a test. */
    public Table filter(IntPredicate kept) {
        return select(Vectors.which(rows(), kept));
    }

    /**
     * Returns the rows that have a value in each of these columns. A formula drops the others by itself, but a fit that
     * takes arrays refuses them.
     *
     * @throws IllegalArgumentException if there is no such column
     */
    public Table complete(String... names) {
        BitSet incomplete = frame.only(List.of(names)).incomplete();
        return filter(row -> !incomplete.get(row));
    }

    /** Returns the columns' names, in order. */
    public List<String> names() {
        return List.copyOf(frame.columns().keySet());
    }

    /**
     * Says whether a column holds text.
     *
     * @throws IllegalArgumentException if there is no such column
     */
    public boolean isText(String name) {
        return frame.column(name) instanceof Column.Labels;
    }

    /**
     * Returns a column as numbers. Yes and no, or true and false, give 1 and 0.
     *
     * @throws IllegalArgumentException if there is no such column, or it holds other text
     */
    public double[] numbers(String name) {
        return frame.numbers(name).clone();
    }

    /**
     * Returns some columns of numbers as one array for each row, as the fits in several predictors take them.
     *
     * @throws IllegalArgumentException if none is named, and as {@link #numbers} does
     */
    public double[][] points(String... names) {
        Checks.require(names.length > 0, "name at least one column");
        return frame.points(List.of(names));
    }

    /**
     * Returns a column as text, with null for missing.
     *
     * @throws IllegalArgumentException if there is no such column
     */
    public @Nullable String[] text(String name) {
        Column column = frame.column(name);
        @Nullable String[] labels = new String[rows()];
        for (int row = 0; row < labels.length; row++) {
            labels[row] = Codes.label(column, row);
        }
        return labels;
    }

    /**
     * Returns sentences on what was skipped or assumed in reading it from a file. A fit repeats them; a selection of
     * its rows has none.
     */
    public List<String> warnings() {
        return frame.places().notes();
    }

    /** Returns its size, and its first rows and columns. The layout may change. */
    @Override
    public String toString() {
        List<String> shown = names().subList(0, Math.min(names().size(), SHOWN));
        List<List<String>> cells = new ArrayList<>(List.of(shown));
        for (int row = 0; row < Math.min(rows(), SHOWN); row++) {
            int at = row;
            cells.add(Lists.map(shown, name -> cell(frame.column(name), at)));
        }
        return Spelling.count(rows(), "row") + " of " + Spelling.list(names()) + "\n" + Spelling.columns(cells);
    }

    private static String cell(Column column, int row) {
        if (column instanceof Column.Numbers own && !own.isMissing(row)) {
            return own.dates() ? Spelling.date(own.values()[row]) : Spelling.rounded(own.values()[row]);
        }
        return Objects.requireNonNullElse(Codes.label(column, row), "NA");
    }

    /** Collects the columns of a table. */
    public static final class Builder {
        private final Map<String, Column> columns = new LinkedHashMap<>();
        private int rows;

        private Builder() {}

        /**
         * Adds a column of numbers, with NaN for missing.
         *
         * @throws IllegalArgumentException if the name is taken, the length differs from the others', or a value is
         *     infinite
         */
        public Builder add(String name, double[] values) {
            for (int i = 0; i < values.length; i++) {
                if (Double.isInfinite(values[i])) {
                    Checks.finite(name + "[" + i + "]", values[i]);
                }
            }
            return add(name, new Column.Numbers(values.clone(), false, Origin.PROGRAM));
        }

        /**
         * Adds a column of text, with null for missing. In a formula it is a factor.
         *
         * @throws IllegalArgumentException if the name is taken, or the length differs from the others'
         */
        public Builder add(String name, @Nullable String[] values) {
            return add(name, Column.Labels.of(values).with(Origin.PROGRAM));
        }

        /**
         * Adds a column of values of one kind, with null for missing: numbers, text, booleans, an enum's constants, or
         * dates, times or durations of {@code java.time}. They are read as a file's would be, so dates become days
         * since 1970, and durations seconds. An enum's levels are its constants' {@code toString()}, in their declared
         * order.
         *
         * @throws IllegalArgumentException if the name is taken, the length differs from the others', or a value is
         *     infinite or of another kind, with its row
         */
        public Builder add(String name, List<?> values) {
            return add(name, values, value -> value);
        }

        /**
         * Adds a column of what a function gives for each object, as in {@code add("age", patients, Patient::getAge)}.
         * It takes the values and throws as {@link #add(String, List)} does.
         */
        public <T> Builder add(String name, List<T> objects, Function<? super T, ?> accessor) {
            return add(name, TypedColumn.of(name, objects, accessor));
        }

        private Builder add(String name, Column column) {
            Checks.require(!columns.containsKey(name), "the table already has a column " + Spelling.quote(name));
            checkLength(name, column.size(), columns.isEmpty() ? column.size() : rows);
            rows = column.size();
            columns.put(name, column);
            return this;
        }

        /** Returns the table. */
        public Table build() {
            return new Table(Frame.of(rows, new LinkedHashMap<>(columns)));
        }
    }
}
