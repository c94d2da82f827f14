package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;

/**
 * The values that a fit saw in one column.
 *
 * @param least the least number or date; infinite for text
 * @param truths how it spelt no and then yes, if it held nothing else; for numbers, 0 and 1
 */
public record Extent(double least, double greatest, List<String> truths) implements Serializable {
    /** The truths of a column of numbers. */
    private static final List<String> BITS = List.of("0", "1");

    /** What a pass has found in one column. Of its labels it keeps three, which are enough to rule out a boolean. */
    private static final class Seen implements Serializable {
        private static final long serialVersionUID = 1L;
        private final TreeSet<String> labels = new TreeSet<>();
        private double least = Double.POSITIVE_INFINITY;
        private double greatest = Double.NEGATIVE_INFINITY;
        private boolean bits = true;

        void add(Column column) {
            if (column instanceof Column.Numbers numbers) {
                for (double value : numbers.values()) {
                    least = value < least ? value : least;
                    greatest = value > greatest ? value : greatest;
                    bits &= value == 0 || value == 1 || Double.isNaN(value);
                }
                return;
            }
            for (int row = 0; row < column.size() && labels.size() <= 2; row++) {
                Optional.ofNullable(column.label(row)).ifPresent(labels::add);
            }
        }

        void add(Seen other) {
            labels.addAll(other.labels);
            least = Math.min(least, other.least);
            greatest = Math.max(greatest, other.greatest);
            bits &= other.bits;
        }

        Extent extent() {
            return new Extent(least, greatest, labels.isEmpty() && bits ? BITS : truthsOf(labels));
        }
    }

    /** Returns the extents of some columns, from one pass. */
    static List<Extent> of(List<String> columns, Rows rows) {
        Seen[] seen = rows.aggregate(Pass.inPlace(
                () -> Stream.generate(Seen::new).limit(columns.size()).toArray(Seen[]::new),
                (all, block) -> IntStream.range(0, all.length).forEach(j -> all[j].add(block.column(columns.get(j)))),
                (first, second) -> {
                    IntStream.range(0, first.length).forEach(j -> first[j].add(second[j]));
                    return first;
                }));
        return Arrays.stream(seen).map(Seen::extent).toList();
    }

    /** A lone initial is no boolean: F may be female, and N north. */
    private static List<String> truthsOf(TreeSet<String> labels) {
        for (String pair : List.of("false true", "no yes", "f t", "n y")) {
            List<String> words = List.of(pair.split(" "));
            List<String> spelt = Lists.map(
                    words,
                    word -> labels.stream()
                            .filter(word::equalsIgnoreCase)
                            .findFirst()
                            .orElse(word));
            if (spelt.containsAll(labels) && labels.size() >= (words.get(0).length() > 1 ? 1 : 2)) {
                return spelt;
            }
        }
        return List.of();
    }

    /** Says whether a number lies outside it. */
    public boolean isBeyond(double value) {
        return value < least || value > greatest;
    }

    /** Adds its fields to a column's in a model file. */
    void save(Fields column) {
        column.put(
                "seen",
                new Fields()
                        .put("least", least)
                        .put("greatest", greatest)
                        .put("booleans", truths.isEmpty() ? null : truths));
    }

    /** Reads what {@link #save} wrote. */
    static Extent read(Tree seen) {
        List<String> truths = seen.has("booleans") ? seen.get("booleans").texts() : List.of();
        if (seen.has("booleans") && truths.size() != 2) {
            throw seen.get("booleans").wrong("a list of two labels");
        }
        return new Extent(
                seen.number("least", Double.POSITIVE_INFINITY),
                seen.number("greatest", Double.NEGATIVE_INFINITY),
                truths);
    }
}
