package org.shapefit.glm.internal.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;

/** Reads a file's column as the levels of a factor, from its {@link Spellings}. */
public final class Codes {
    /** A double holds every whole number of up to 15 digits. */
    private static final Pattern LONG_CODE = Pattern.compile("-?\\d{16,}");

    private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]0*$");

    private Codes() {}

    /** Returns a column as text, spelt as in its file. A word for missing stays one unless it is a named level. */
    public static Column asText(Column column, Predicate<String> named) {
        Origin origin = origin(column);
        Spellings spellings = origin.spellings();
        // Among text, such words as - and ? would be labels, so the model must know that here they were not.
        Origin settled = origin.settled(origin.shown()
                .withMissing(Lists.filter(
                        gapWords(column), named.or(CellText::isMissing).negate())));
        if (column instanceof Column.Labels && gapWords(column).stream().noneMatch(named)) {
            return column.with(settled);
        }
        @Nullable String[] cells = new String[column.size()];
        for (int row = 0; row < cells.length; row++) {
            String spelt = spellings.of(row);
            cells[row] = spelt == null || (column.isMissing(row) && !named.test(spelt)) ? column.label(row) : spelt;
        }
        Column.Labels all = Column.Labels.of(cells);
        return new Column.Labels(
                all.codes(), all.labels(), column instanceof Column.Labels text ? text.doubt() : null, settled);
    }

    /** Returns a row's value as text, with all the digits of a whole number that is too long for a double. */
    public static @Nullable String label(Column column, int row) {
        String spelt = column.isMissing(row) ? null : origin(column).spellings().of(row);
        return spelt != null && LONG_CODE.matcher(spelt).matches() ? spelt : column.label(row);
    }

    /** Returns the different words that a column has where it is missing. */
    public static List<String> gapWords(Column column) {
        Spellings spellings = origin(column).spellings();
        return IntStream.range(0, spellings.rows().length)
                .filter(k -> column.isMissing(spellings.rows()[k]))
                .mapToObj(spellings::at)
                .distinct()
                .toList();
    }

    /** Returns a column's origin, which for one that ShapeFit made is that of a program's. */
    public static Origin origin(Column column) {
        return Objects.requireNonNullElse(column.origin(), Origin.PROGRAM);
    }

    /** Says whether a factor would lose something as numbers: its text, a named level, or digits. */
    public static boolean needText(Column column, Predicate<String> named) {
        Spellings spellings = origin(column).spellings();
        return origin(column).look() != Origin.Look.PLAIN
                || gapWords(column).stream().anyMatch(named)
                || IntStream.range(0, spellings.rows().length)
                        .mapToObj(spellings::at)
                        .anyMatch(LONG_CODE.asMatchPredicate());
    }

    /** Returns two codes that are one number, such as 1.1 and 1.10, but not 1 and 1.0; or nothing. */
    public static List<String> merged(Column column) {
        Spellings spellings = origin(column).spellings();
        if (spellings.rows().length == 0 || column.dates() || !(column instanceof Column.Numbers numbers)) {
            return List.of();
        }
        Map<Double, String> first = new HashMap<>();
        for (int row = 0; row < column.size(); row++) {
            if (!column.isMissing(row)) {
                String code = Objects.requireNonNullElse(spellings.of(row), Spelling.exact(numbers.values()[row]));
                String other = first.putIfAbsent(numbers.values()[row] + 0.0, code);
                UnaryOperator<String> bare = text -> ZERO_FRACTION.matcher(text).replaceFirst("");
                if (other != null && !other.equals(code) && !bare.apply(other).equals(bare.apply(code))) {
                    return List.of(other, code);
                }
            }
        }
        return List.of();
    }
}
