package org.shapefit.glm;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Origin;
import org.shapefit.glm.internal.spi.Access;

/**
 * Named columns of numbers or text, all of one length. NaN and null mean missing. Immutable: arrays are copied on the
 * way in and out.
 *
 * <pre>{@code
 * Table table = Table.builder().add("dose", dose).add("group", group).build();
 * }</pre>
 */
public final class Table {
    static {
        Access.BRIDGE.give(new PackageAccess());
    }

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
     * Returns a column as text, with null for missing.
     *
     * @throws IllegalArgumentException if there is no such column
     */
    public @Nullable String[] text(String name) {
        Column column = frame.column(name);
        @Nullable String[] labels = new String[rows()];
        for (int row = 0; row < labels.length; row++) {
            labels[row] = column.label(row);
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

    @Override
    public String toString() {
        return Spelling.count(rows(), "row") + " of " + Spelling.list(names());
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
            return add(name, new Column.Numbers(values.clone()));
        }

        /**
         * Adds a column of text, with null for missing. In a formula it is a factor.
         *
         * @throws IllegalArgumentException if the name is taken, or the length differs from the others'
         */
        public Builder add(String name, @Nullable String[] values) {
            return add(name, Column.Labels.of(values));
        }

        private Builder add(String name, Column column) {
            Checks.require(!columns.containsKey(name), "the table already has a column " + Spelling.quote(name));
            Checks.require(
                    columns.isEmpty() || column.size() == rows,
                    "column " + Spelling.quote(name) + " has " + Spelling.count(column.size(), "row")
                            + ", but the others have " + rows);
            rows = column.size();
            columns.put(name, column.with(Origin.PROGRAM));
            return this;
        }

        /** Returns the table. */
        public Table build() {
            return new Table(Frame.of(rows, new LinkedHashMap<>(columns)));
        }
    }
}
