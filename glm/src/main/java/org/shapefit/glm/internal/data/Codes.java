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
import org.shapefit.core.internal.text.Spelling;

/** Reads a file's column as the levels of a factor, from its {@link Spellings}. */
public final class Codes {
    /** A double holds every whole number of up to 15 digits. */
    private static final Pattern LONG_CODE = Pattern.compile("-?\\d{16,}");

    private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]0*$");

    private Codes() {}

    /** Returns a column as text, spelt as in its file. A word for missing stays one unless it is a named level. */
    public static Column.Labels asText(Column column, Predicate<String> named) {
        Spellings spellings = Objects.requireNonNullElse(column.spellings(), Spellings.NONE);
        if (column instanceof Column.Labels text
                && IntStream.range(0, spellings.rows().length)
                        .mapToObj(spellings::at)
                        .noneMatch(named)) {
            return new Column.Labels(text.codes(), text.labels(), text.doubt());
        }
        @Nullable String[] cells = new String[column.size()];
        for (int row = 0; row < cells.length; row++) {
            String spelt = spellings.of(row);
            cells[row] = spelt == null || (column.isMissing(row) && !named.test(spelt)) ? column.label(row) : spelt;
        }
        Column.Labels all = Column.Labels.of(cells);
        return new Column.Labels(all.codes(), all.labels(), column instanceof Column.Labels text ? text.doubt() : null);
    }

    /** Says whether a factor would lose something as numbers: its text, a named level, or digits. */
    public static boolean needText(Column column, Predicate<String> named) {
        Spellings spellings = column.spellings();
        return spellings != null
                && (spellings.wordy()
                        || IntStream.range(0, spellings.rows().length)
                                .anyMatch(k -> column.isMissing(spellings.rows()[k])
                                        ? named.test(spellings.at(k))
                                        : LONG_CODE.matcher(spellings.at(k)).matches()));
    }

    /** Returns two codes that are one number, such as 1.1 and 1.10, but not 1 and 1.0; or nothing. */
    public static List<String> merged(Column column) {
        Spellings spellings = column.spellings();
        if (spellings == null
                || spellings.rows().length == 0
                || column.dates()
                || !(column instanceof Column.Numbers numbers)) {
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
