package org.shapefit.io.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells units, comments, notes and totals from data, by what the first rows show of each column. */
final class RowJudge {
    /** A description and a unit, at most. */
    private static final int MOST_UNIT_ROWS = 2;

    private static final Pattern TOTAL =
            Pattern.compile("(?i)((grand |sub-?)?total(s|e|es)?|totaal|sum|summe|gesamt(summe)?)( ?\\(.*\\))?:?");
    private static final Pattern AVERAGE = Pattern.compile("(?i)(mean|average|median|sd|min|max|count):?");
    private static final Pattern SIGN_OF_NOTE =
            Pattern.compile("(?is)([*†‡©(]|(sources?|notes?|quelle|generated|exported|copyright)\\b).*");
    private static final Pattern PROSE = Pattern.compile("(?s).*\\p{L}: .*|\\S+ \\S+ .*");
    private static final Pattern SHEET_ERROR = Pattern.compile("#[A-Z/0]+[!?]|#N/A");

    /** What a row seems to be. */
    enum Verdict {
        DATA,
        NOTE,
        TOTAL,
        AVERAGE
    }

    private final Header header;
    private final ReadOptions options;
    private final int width;
    private final boolean hashesAreData;

    /** Whether each column mostly holds numbers or dates; found when first asked. */
    private final @Nullable Boolean[] numeric;

    RowJudge(Header header, ReadOptions options) {
        this.header = header;
        this.options = options;
        width = header.names().size();
        numeric = new Boolean[width];
        hashesAreData = header.sample().stream().allMatch(Header::isMarked);
    }

    private boolean isWord(Row row, int column) {
        return !row.isQuantity(column) && !ColumnReader.isGap(row.text(column), options);
    }

    boolean isNumeric(int column) {
        Boolean known = numeric[column];
        if (known == null) {
            List<Row> rows = header.sample().stream()
                    .filter(row -> hashesAreData || !Header.isMarked(row))
                    .toList();
            long numbers = rows.stream().filter(row -> row.isQuantity(column)).count();
            known = numbers > 0
                    && numbers
                            >= rows.stream().filter(row -> isWord(row, column)).count();
            numeric[column] = known;
        }
        return known;
    }

    private IntStream numericColumns() {
        return IntStream.range(0, width).filter(this::isNumeric);
    }

    /**
     * Returns the lines below the header that have no number, but words above numbers, and no label that the data use.
     */
    List<Long> unitLines() {
        List<Row> rows = header.sample().stream().filter(row -> !isComment(row)).toList();
        return IntStream.range(0, Math.min(MOST_UNIT_ROWS, rows.size() - 2))
                .takeWhile(k -> {
                    Row row = rows.get(k);
                    return row.filled().noneMatch(row::isQuantity)
                            && numericColumns()
                                    .anyMatch(column -> isWord(row, column)
                                            && !row.text(column).matches("[<>≤≥]=? ?\\d.*|=.*|#.*[!?]"))
                            && row.filled()
                                    .filter(column -> isWord(row, column))
                                    .noneMatch(column -> rows.stream()
                                            .skip(k + 1L)
                                            .anyMatch(
                                                    other -> other.text(column).equals(row.text(column))));
                })
                .mapToObj(k -> rows.get(k).line())
                .toList();
    }

    /** Labels such as #3 or #ff0000 are data where they fill their row and head a column of text. */
    boolean isComment(Row row) {
        if (!Header.isMarked(row) || SHEET_ERROR.matcher(row.text(0)).matches()) {
            return false;
        }
        return row.size() != width || (!hashesAreData && (row.text(0).matches("(?s)#([ #].*)?") || isNumeric(0)));
    }

    /** Says whether cells beyond the header's are notes, and not the sign of a value that holds the separator. */
    boolean hasNoteBeside(Row row) {
        char separator = header.cells().separator();
        return separator == 0
                || row.isEmpty(width)
                || row.initial(width) == '#'
                || row.size() <= header.room()
                || (isWord(row, width)
                        && isNumeric(width - 1)
                        && numericColumns().noneMatch(column -> isWord(row, column))
                        && header.sample().stream().anyMatch(other -> other.extent() <= width));
    }

    /**
     * Judges a row.
     *
     * @param apart whether an empty line, a note or a total comes between it and the data
     */
    Verdict of(Row row, boolean apart) {
        boolean words = false;
        for (int column = 0; column < Math.min(width, row.size()); column++) {
            char initial = row.initial(column);
            words |= initial > '9' || initial == '*' || initial == '(';
            if (initial >= 'A' && "TtGgSsMmAaCc".indexOf(initial) >= 0 && (apart || mayBeSummary(row, column))) {
                String text = row.text(column);
                if (TOTAL.matcher(text).matches()) {
                    return Verdict.TOTAL;
                }
                if (AVERAGE.matcher(text).matches()) {
                    return apart || isNumeric(column) ? Verdict.TOTAL : Verdict.AVERAGE;
                }
            }
        }
        return (apart || (words && (row.size() != width || row.extent() == 1))) && isNote(row, apart)
                ? Verdict.NOTE
                : Verdict.DATA;
    }

    /** A quick look at three letters spares nearly every label the patterns. */
    private static boolean mayBeSummary(Row row, int column) {
        return row.start(column + 1) - row.start(column) >= 3
                && switch (new String(row.characters(), row.start(column), 3).toLowerCase(Locale.ROOT)) {
                    case "tot", "gra", "sub", "sum", "ges", "mea", "ave" -> true;
                    default -> false;
                };
    }

    private boolean isNote(Row row, boolean apart) {
        String first = row.text(row.filled().findFirst().orElseThrow());
        boolean misfit = header.cells().separator() != 0 && row.size() != width;
        boolean stray = numericColumns().anyMatch(column -> isWord(row, column));
        boolean signed = SIGN_OF_NOTE.matcher(first).matches();
        boolean prose = signed || PROSE.matcher(first).matches();
        if (numericColumns().anyMatch(row::isQuantity)) {
            return stray && (apart || signed);
        }
        return apart
                ? misfit || stray || (prose && row.filled().count() < width)
                : (signed && (misfit || width > 1)) || (stray && (misfit || prose));
    }
}
