package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** A column of numbers or of text. The arrays are shared and never changed. */
public sealed interface Column extends Serializable {
    /** Says whether the values stand for dates. */
    default boolean dates() {
        return false;
    }

    /** Returns where it came from; null for a column that ShapeFit made. */
    @Nullable
    Origin origin();

    /** Returns the same values with another origin. */
    Column with(@Nullable Origin other);

    private static @Nullable Origin chosen(@Nullable Origin all, IntStream rows) {
        return all == null ? null : all.select(rows);
    }

    /** Returns the number of rows. */
    int size();

    /** Says whether a row has no value. */
    boolean isMissing(int row);

    /** Returns a row's value as text, or null if it is missing. */
    @Nullable
    String label(int row);

    /** Returns something that is equal for two complete rows just when their values are. */
    default Serializable key(int row) {
        return this instanceof Numbers numbers
                ? Double.valueOf(numbers.values()[row] + 0.0)
                : Objects.requireNonNull(label(row));
    }

    /** Returns a copy of a range of rows. */
    Column slice(int from, int to);

    /** Returns a copy of the given rows. */
    Column select(int[] rows);

    /**
     * Finite numbers, with NaN for missing.
     *
     * @param dates whether they are days since 1970-01-01
     */
    record Numbers(double[] values, boolean dates, @Nullable Origin origin) implements Column {
        /** Takes numbers or dates that ShapeFit made. */
        public Numbers(double[] values, boolean dates) {
            this(values, dates, null);
        }

        @Override
        public Column with(@Nullable Origin other) {
            return new Numbers(values, dates, other);
        }

        /** Takes plain numbers. */
        public Numbers(double[] values) {
            this(values, false);
        }

        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isMissing(int row) {
            return Double.isNaN(values[row]);
        }

        @Override
        public @Nullable String label(int row) {
            return isMissing(row) ? null : Spelling.exact(values[row]);
        }

        @Override
        public Column slice(int from, int to) {
            return new Numbers(Arrays.copyOfRange(values, from, to), dates, chosen(origin, IntStream.range(from, to)));
        }

        @Override
        public Column select(int[] rows) {
            return new Numbers(Vectors.select(values, rows), dates, chosen(origin, Arrays.stream(rows)));
        }
    }

    /**
     * Text, as an index into the labels for each row, with −1 for missing. Some labels may be unused.
     *
     * @param doubt for a column that may be damaged numbers, the error to give unless the user asks for a factor
     */
    record Labels(
            int[] codes,
            List<String> labels,
            @Nullable String doubt,
            @Nullable Origin origin) implements Column {
        /** Takes text that ShapeFit made. */
        public Labels(int[] codes, List<String> labels, @Nullable String doubt) {
            this(codes, labels, doubt, null);
        }

        @Override
        public Column with(@Nullable Origin other) {
            return new Labels(codes, labels, doubt, other);
        }

        /** Encodes text, with null for missing. */
        public static Labels of(@Nullable String[] values) {
            Map<String, Integer> codes = new LinkedHashMap<>();
            int[] coded = new int[values.length];
            for (int i = 0; i < coded.length; i++) {
                String value = values[i];
                coded[i] = value == null ? -1 : codes.computeIfAbsent(value, label -> codes.size());
            }
            return new Labels(coded, List.copyOf(codes.keySet()), null);
        }

        /** Throws if the column may be damaged numbers. */
        public void checkTrusted() {
            if (doubt != null) {
                throw new IllegalArgumentException(doubt);
            }
        }

        @Override
        public int size() {
            return codes.length;
        }

        @Override
        public boolean isMissing(int row) {
            return codes[row] < 0;
        }

        @Override
        public @Nullable String label(int row) {
            return isMissing(row) ? null : labels.get(codes[row]);
        }

        @Override
        public Column slice(int from, int to) {
            return new Labels(
                    Arrays.copyOfRange(codes, from, to), labels, doubt, chosen(origin, IntStream.range(from, to)));
        }

        @Override
        public Column select(int[] rows) {
            return new Labels(
                    Arrays.stream(rows).map(row -> codes[row]).toArray(),
                    labels,
                    doubt,
                    chosen(origin, Arrays.stream(rows)));
        }
    }
}
