package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a file spelt those cells of a column that its values do not show, such as 01, 1.10 or NA. Only a model knows
 * whether they are codes.
 *
 * @param rows those cells' rows, rising
 * @param ends where each one's text ends
 */
public record Spellings(int[] rows, int[] ends, String text) implements Serializable {
    /** Those of a source that has types and no text. */
    public static final Spellings NONE = new Builder().build();

    /** Returns the text of the cell at a position in {@link #rows}. */
    public String at(int position) {
        return text.substring(position == 0 ? 0 : ends[position - 1], ends[position]);
    }

    /** Returns a row's text, or null if its value shows it. */
    public @Nullable String of(int row) {
        int position = Arrays.binarySearch(rows, row);
        return position < 0 ? null : at(position);
    }

    /** Returns those of some rows. */
    Spellings select(IntStream chosen) {

        Builder kept = new Builder();
        int[] old = chosen.toArray();
        for (int row = 0; row < old.length; row++) {
            String cell = of(old[row]);
            if (cell != null) {
                kept.add(row, cell);
            }
        }
        return kept.build();
    }

    /** Returns these with the text of more rows, wherever they have none yet. */
    public Spellings with(BitSet more, IntFunction<String> cell) {
        BitSet all = (BitSet) more.clone();
        Arrays.stream(rows).forEach(all::set);
        Builder both = new Builder();
        all.stream().forEach(row -> both.add(row, Objects.requireNonNullElseGet(of(row), () -> cell.apply(row))));
        return both.build();
    }

    /** Collects cells in the order of their rows. */
    public static final class Builder {
        private final StringBuilder text = new StringBuilder();
        private int[] rows = new int[0];
        private int[] ends = new int[0];
        private int size;

        /** Adds a cell. */
        public void add(int row, String cell) {
            if (size == rows.length) {
                rows = Arrays.copyOf(rows, size + size / 2 + 16);
                ends = Arrays.copyOf(ends, rows.length);
            }
            rows[size] = row;
            ends[size++] = text.append(cell).length();
        }

        /** Returns the spellings. */
        public Spellings build() {
            return new Spellings(Arrays.copyOf(rows, size), Arrays.copyOf(ends, size), text.toString());
        }
    }
}
