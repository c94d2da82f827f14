package org.shapefit.io.internal.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Column;

/** Reads one column's cells, and decides at the end whether they are numbers, text, or a doubtful mix. */
final class ColumnReader {
    /** Missing in any column. */
    private static final Set<String> MISSING =
            Set.of("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "NaT", "\\N");

    /** Missing among numbers, in any letter case; among words these may be real levels. */
    private static final Set<String> NO_NUMBER = Set.of(
            "na", "n/a", "n.a.", "nan", "null", "none", "nil", "missing", "-", "--", "\u2013", "\u2014", ".", "..",
            "?");

    /** With more different values than this, a mix of numbers and words is surely no factor. */
    private static final int MOST_MIXED_LABELS = 100_000;

    private final NumberColumn numbers = new NumberColumn();
    private final Map<String, Integer> labels = new LinkedHashMap<>();
    private final @Nullable String doubt;
    /** Each row's label plus 1, or 0. */
    private int[] codes = new int[0];

    private int size;
    private @Nullable DateColumn dates;
    private NumberColumn.@Nullable Seen firstWord;

    /** Reads numbers or text; given the doubt from an earlier reading, it takes every cell as text. */
    ColumnReader(@Nullable String doubt) {
        this.doubt = doubt;
    }

    void add(char[] text, int from, int to) {
        if (doubt != null || !numbers.addPlain(text, from, to)) {
            add(Cells.label(text, from, to));
        }
        size++;
    }

    private void add(String cell) {
        if (MISSING.contains(cell)) {
            numbers.addMissing();
            return;
        }
        Integer code = labels.get(cell);
        Numeral numeral = code != null || doubt != null ? null : Numeral.parse(cell);
        if (numeral != null) {
            numbers.add(numeral, cell);
            return;
        }
        Moment moment = code != null || doubt != null ? null : Moment.parse(cell);
        if (moment != null) {
            dates = dates == null ? new DateColumn(moment.kind()) : dates;
            dates.add(size, moment, cell);
            numbers.addMissing();
            return;
        }
        if (code == null) {
            code = labels.size();
            labels.put(cell, code);
            if (firstWord == null && !NO_NUMBER.contains(cell.toLowerCase(Locale.ROOT))) {
                firstWord = new NumberColumn.Seen(size, cell);
            }
            if (doubt != null && code == MOST_MIXED_LABELS) {
                throw new IllegalArgumentException(doubt);
            }
        }
        if (size >= codes.length) {
            codes = Arrays.copyOf(codes, size + size / 2 + 16);
        }
        codes[size] = code + 1;
        numbers.addMissing();
    }

    Stream<Character> provenMarks() {
        return firstWord == null ? numbers.provenMarks() : Stream.empty();
    }

    /** Returns the column; the last arguments are those of {@link NumberColumn#finish}. */
    Column finish(ReadOptions options, char likely, boolean pointIsUsual) throws NumberColumn.Fault {
        if (numbers.count() == 0 && dates == null && !labels.isEmpty()) {
            int[] shifted = new int[size];
            Arrays.setAll(shifted, row -> row < codes.length ? codes[row] - 1 : -1);
            return new Column.Labels(shifted, List.copyOf(labels.keySet()), doubt);
        }
        if (firstWord != null) {
            throw new NumberColumn.Fault(
                    firstWord.row(),
                    Spelling.quote(firstWord.text())
                            + (dates == null
                                    ? " is not a finite number, but the column has "
                                            + Spelling.count(numbers.count(), "number")
                                    : " is not a date or a time, but the column has " + dates.count() + " of those")
                            + ". Correct it or leave it empty; if the column holds labels, use factor() or levels=");
        }
        double[] values = numbers.finish(options.decimalMark(), likely, pointIsUsual);
        return dates == null ? new Column.Numbers(values) : dates.finish(values, options.dayFirst());
    }
}
