package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * Named columns of one length: a whole table, or a block of its rows.
 *
 * @param places says where a row came from, for messages
 */
public record Frame(int size, Map<String, Column> columns, Places places) implements Serializable {
    /** Comes before a column's name in that of the column which marks its filled gaps. No user's name begins so. */
    public static final String MARK = "\0";

    /** The counts of a million such rows still add up in a long. */
    public static final double MOST_COUNT = 1e12;

    /** Names the origin of a row, as in "line 7 of doses.csv". */
    @FunctionalInterface
    public interface Places extends Serializable {
        /** Returns the place. */
        String of(int row);

        /** Returns a column's name in its file, which a reader may have matched loosely. */
        default String heading(String name) {
            return name;
        }

        /** Returns what its reader skipped or had to assume. */
        default List<String> notes() {
            return List.of();
        }
    }

    /** Returns a frame whose rows are known by their index. */
    public static Frame of(int size, Map<String, Column> columns) {
        return new Frame(size, columns, row -> "row index " + row);
    }

    /** Returns a column by {@link ColumnNames#match}, or throws an error that suggests the nearest name. */
    public Column column(String name) {
        return Objects.requireNonNull(columns.get(key(name, List.of())));
    }

    private String key(String name, Collection<String> variables) {
        if (columns.containsKey(name)) {
            return name;
        }
        List<String> names = List.copyOf(columns.keySet());
        return names.get(ColumnNames.match(name, names, variables));
    }

    /** Returns a column for use as numbers: labels that can as well be numbers or dates become those. */
    public Column quantities(String name) {
        Column column = column(name);
        return column instanceof Column.Labels && Codes.origin(column).look() == Origin.Look.CODED
                ? ColumnRule.asQuantities(name, column, places)
                : column;
    }

    /** Returns a column's own array of numbers; yes and no, or true and false, count as 1 and 0. */
    public double[] numbers(String name) {
        Column column = quantities(name);
        if (column instanceof Column.Numbers numbers) {
            return numbers.values();
        }
        Column.Labels text = (Column.Labels) column;
        text.checkTrusted();
        double[] meanings = Vectors.of(
                text.labels().size(), k -> CellText.truth(text.labels().get(k)));
        return Vectors.of(size, row -> {
            int code = text.codes()[row];
            if (code >= 0 && Double.isNaN(meanings[code])) {
                String label = text.labels().get(code);
                throw error(
                        row,
                        "column " + Spelling.quote(name) + " must hold numbers, but has the text "
                                + Spelling.quote(label)
                                + (Double.isNaN(Levels.number(label)) ? "" : "; cast the column to double"));
            }
            return code < 0 ? Double.NaN : meanings[code];
        });
    }

    /** Returns the number that one label stands for: yes or no, or a plain number. */
    public static double number(String column, String label) {
        double number = Double.isNaN(CellText.truth(label)) ? Levels.number(label) : CellText.truth(label);
        if (!Double.isFinite(number)) {
            throw new IllegalArgumentException("column " + Spelling.quote(column)
                    + " must hold numbers, but has the text " + Spelling.quote(label));
        }
        return number;
    }

    /** Returns a column of weights, and refuses a negative one. */
    public double[] weights(String name) {
        return checked(name, "weight", weight -> weight < 0, "must not be negative");
    }

    /** Returns a column of numbers, or 1 in every row if there is none. */
    public double[] numbersOrOnes(@Nullable String name) {
        return name == null ? Vectors.filled(size, 1) : numbers(name);
    }

    /** Returns a column of counts, and refuses one that is not a whole number from 0 to {@link #MOST_COUNT}. */
    public double[] counts(String name) {
        String rule = "must be a whole number of rows, from 0 to 10^12; for other numbers use weights";
        return checked(name, "count", count -> count < 0 || count > MOST_COUNT || count > Math.floor(count), rule);
    }

    private double[] checked(String name, String what, DoublePredicate wrong, String rule) {
        double[] values = numbers(name);
        for (int row = 0; row < values.length; row++) {
            if (wrong.test(values[row])) {
                String value = Spelling.exact(values[row]);
                throw error(
                        row, "the " + what + " in column " + Spelling.quote(name) + " is " + value + ", but " + rule);
            }
        }
        return values;
    }

    /** Returns the error for a fault in one row. */
    public IllegalArgumentException error(int row, String cause) {
        return new IllegalArgumentException(places.of(row) + ": " + cause);
    }

    /** Returns the frame with only these columns. */
    public Frame only(Collection<String> names) {
        return only(names, names);
    }

    /** Returns the frame with only these columns, for a model that has all those variables. */
    public Frame only(Collection<String> names, Collection<String> variables) {
        Map<String, Column> kept = new LinkedHashMap<>();
        for (String name : names) {
            String key = key(name, variables);
            ColumnNames.checkNoRival(name, places.heading(key), variables);
            kept.put(name, column(key));
            kept.computeIfAbsent(MARK + name, columns::get);
        }
        return new Frame(size, kept, places);
    }

    /** Returns the frame with a column added or replaced. */
    public Frame with(String name, Column column) {
        Map<String, Column> more = new LinkedHashMap<>(columns);
        more.put(name, column);
        return new Frame(size, more, places);
    }

    /** Returns the frame with a change made to each column, by its name. */
    public Frame changed(BiFunction<String, Column, Column> change) {
        Map<String, Column> changed = new LinkedHashMap<>(columns);
        changed.replaceAll(change);
        return new Frame(size, changed, places);
    }

    /** Refuses an infinite number, which only a table of results can hold, such as a band's. */
    public void checkFinite() {
        columns.forEach((name, column) -> {
            // A sum of squares is finite only if all its terms are, and is quicker to take than to look at each.
            if (column instanceof Column.Numbers own && !Double.isFinite(Vectors.dot(own.values(), own.values()))) {
                for (int row = 0; row < size; row++) {
                    if (Double.isInfinite(own.values()[row])) {
                        throw error(row, "the value in column " + Spelling.quote(name) + " is infinite");
                    }
                }
            }
        });
    }

    /** Refuses a table without rows, an infinite number, and a column that has no value in any row. */
    public void checkFittable() {
        Checks.require(size > 0, "there is nothing to fit: the table has no rows");
        checkFinite();
        columns.forEach((name, column) -> {
            if (IntStream.range(0, size).allMatch(column::isMissing)) {
                throw new IllegalArgumentException(
                        "there is nothing to fit: column " + Spelling.quote(name) + " is empty in every row");
            }
        });
    }

    /** Returns a range of rows. */
    public Frame slice(int from, int to) {
        Places whole = places;
        return to - from == size ? this : map(to - from, column -> column.slice(from, to), row -> whole.of(from + row));
    }

    /** Returns a range of rows for one thread to read at once, which copies only the columns that it reads. */
    public Frame block(int from, int to) {
        Places whole = places;
        return to - from == size
                ? this
                : new Frame(to - from, new BlockColumns(columns, from, to), row -> whole.of(from + row));
    }

    /** Returns the row of another frame at which this {@link #block} of it begins, or −1 if it is none. */
    public int startIn(Frame whole) {
        return columns instanceof BlockColumns own
                ? own.startIn(whole.columns)
                : isSame(columns, whole.columns) ? 0 : -1;
    }

    @SuppressWarnings("ReferenceEquality") // Equal maps would have to be compared in every block.
    static boolean isSame(Map<String, Column> first, Map<String, Column> second) {
        return first == second;
    }

    /** Returns the given rows, which may repeat. */
    public Frame select(int[] rows) {
        Places whole = places;
        return map(rows.length, column -> column.select(rows), row -> whole.of(rows[row]));
    }

    /** Returns the rows that are not in the set. */
    public Frame without(BitSet rows) {
        return rows.isEmpty() ? this : select(Vectors.which(size, row -> !rows.get(row)));
    }

    private Frame map(int length, UnaryOperator<Column> change, Places origin) {
        return new Frame(length, changed((name, column) -> change.apply(column)).columns, origin);
    }

    /** Returns the rows that share each value of a complete column, in order of first appearance. */
    public int[][] groups(String name) {
        Column column = column(name);
        Map<Object, IntStream.Builder> members = new LinkedHashMap<>();
        for (int row = 0; row < size; row++) {
            members.computeIfAbsent(column.key(row), unused -> IntStream.builder())
                    .add(row);
        }
        return members.values().stream()
                .map(builder -> builder.build().toArray())
                .toArray(int[][]::new);
    }

    /** Returns the rows that lack a value in some column. */
    public BitSet incomplete() {
        BitSet incomplete = new BitSet();
        for (Column column : columns.values()) {
            // A sum is NaN if any of its terms is, and is quicker to take than to look at each.
            if (column instanceof Column.Numbers numbers
                    && !Double.isNaN(Vectors.dot(numbers.values(), numbers.values()))) {
                continue;
            }
            for (int row = 0; row < size; row++) {
                if (column.isMissing(row)) {
                    incomplete.set(row);
                }
            }
        }
        return incomplete;
    }

    /** Returns the values of the rows that are not in the set, with NaN put back for those that are. */
    public static double[] spread(double[] values, BitSet absent) {
        if (absent.isEmpty()) {
            return values;
        }
        double[] all = new double[values.length + absent.cardinality()];
        for (int row = 0, k = 0; row < all.length; row++) {
            all[row] = absent.get(row) ? Double.NaN : values[k++];
        }
        return all;
    }

    /** Returns some columns of numbers, as one array for each row. */
    public double[][] points(List<String> names) {
        return Matrices.transpose(names.stream().map(this::numbers).toArray(double[][]::new));
    }
}
