package org.shapefit.io.internal.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Inputs;

/** Tells units, comments and notes from data, by what the first rows show of each column. */
final class RowJudge {
    /** A description and a unit, at most. */
    private static final int MOST_UNIT_ROWS = 2;

    private static final Pattern SIGN_OF_NOTE =
            Pattern.compile("(?is)([*†‡©(]|(sources?|notes?|quelle|generated|exported|copyright)\\b).*");
    private static final Pattern PROSE = Pattern.compile("(?s).*\\p{L}: .*|\\S+ \\S+ .*");
    /** A unit is in brackets, has a sign of its own, or is a short symbol. */
    private static final Pattern UNIT = Pattern.compile(
            "(?is)[(\\[].*|.*[/°%^µ²³\\p{Sc}].*|\\p{L}{1,4}\\d?|(year|month|week|hour|minute|second|count)s?");

    /** A bound, a formula, a spreadsheet's error or an infinity stands for a number, so its row is data. */
    private static final Pattern FAILED_NUMBER =
            Pattern.compile("(?i)[<>≤≥]=? ?\\d.*|=.*|#.*[!?]|[-+−]?(inf|infinity|∞)");

    private static final Pattern SHEET_ERROR = Pattern.compile("#[A-Z/0]+[!?]|#N/A");

    private final Header header;
    private final ReadOptions options;
    /** The columns that are read, each with a model's rule for it if there is one. */
    private final Map<Integer, Optional<ColumnRule>> used;

    private final int width;
    private final boolean hashesAreData;

    /** Whether each column mostly holds numbers or dates; found when first asked. */
    private final @Nullable Boolean[] numeric;

    RowJudge(Header header, ReadOptions options, Map<Integer, Optional<ColumnRule>> used) {
        this.used = used;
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
     * Returns the rows below the header that have no number, but words above numbers, and no label that the data use;
     * or that number the columns, as (1), (2), (3).
     */
    List<Row> unitRows() {
        List<Row> rows = header.sample().stream().filter(row -> !isComment(row)).toList();
        return IntStream.range(0, Math.min(MOST_UNIT_ROWS, rows.size() - 2))
                .takeWhile(k -> numbersColumns(rows.get(k)) || describes(rows.get(k), rows.subList(k + 1, rows.size())))
                .mapToObj(rows::get)
                .toList();
    }

    private boolean numbersColumns(Row row) {
        int[] filled = row.filled().toArray();
        return filled.length > 1
                && IntStream.range(0, filled.length)
                        .allMatch(k -> row.text(filled[k]).equals("(" + (k + 1) + ")"));
    }

    private boolean describes(Row row, List<Row> below) {
        return row.filled().noneMatch(row::isQuantity)
                && numericColumns()
                        .anyMatch(column -> isWord(row, column)
                                && !FAILED_NUMBER.matcher(row.text(column)).matches())
                && row.filled()
                        .filter(column -> isWord(row, column))
                        .noneMatch(column -> below.stream()
                                .anyMatch(other -> other.text(column).equals(row.text(column))))
                && !isScorable(row)
                && (!options.rules().isEmpty()
                        || used.keySet().stream()
                                .anyMatch(column -> isNumeric(column)
                                        || row.isEmpty(column)
                                        || UNIT.matcher(row.text(column)).matches()));
    }

    /** Says whether such a row cannot be one whose values are yet to come: it has a unit, or different descriptions. */
    boolean isSurelyUnits(Row row) {
        List<String> words = numericColumns()
                .filter(column -> !row.isEmpty(column))
                .mapToObj(row::text)
                .distinct()
                .toList();
        return words.size() > 1 || words.stream().anyMatch(UNIT.asMatchPredicate());
    }

    /** Says whether a row has some cell for a model, and only such as it can score. */
    boolean isScorable(Row row) {
        List<Integer> own = used.keySet().stream()
                .filter(column -> used.getOrDefault(column, Optional.empty()).isPresent() && !row.isEmpty(column))
                .toList();
        return own.stream()
                        .anyMatch(column -> isLevel(row, column)
                                || (accepts(row, column) && !ColumnReader.isGap(row.text(column), options)))
                && own.stream().allMatch(column -> accepts(row, column) || isSpare(column));
    }

    private boolean isLevel(Row row, int column) {
        return used.getOrDefault(column, Optional.empty())
                .filter(rule -> rule.isLevel(row.text(column)))
                .isPresent();
    }

    /** Says whether a cell is one that no model reads, or that its model can score. */
    boolean accepts(Row row, int column) {
        return used.getOrDefault(column, Optional.empty())
                .map(rule ->
                        rule.accepts(row.text(column)) || (rule.kind() != Inputs.Kind.TEXT && row.isQuantity(column)))
                .orElse(true);
    }

    /** When no columns are named, those of a model may include its response, which scoring does not need. */
    private boolean isSpare(int column) {
        return options.columns().isEmpty() && isNumeric(column);
    }

    /** Labels such as #3 or #ff0000 are data where they fill their row and head a column of text. */
    boolean isComment(Row row) {
        if (row.initial(0) == '`' && row.size() == 1 && row.text(0).matches("```\\w*")) {
            // The fence around a table that was copied from a page of Markdown.
            return true;
        }
        if (!Header.isMarked(row) || SHEET_ERROR.matcher(row.text(0)).matches()) {
            return false;
        }
        return !isLevel(row, 0)
                && (row.size() != width || (!hashesAreData && (row.text(0).matches("(?s)#([ #].*)?") || isNumeric(0))));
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
     * Says whether a row seems to be a note.
     *
     * @param apart whether an empty line, a note or a total comes between it and the data
     */
    boolean isNote(Row row, boolean apart) {
        boolean words = false;
        for (int column = 0;
                (row.size() != width || row.extent() == 1) && column < Math.min(width, row.size());
                column++) {
            char initial = row.initial(column);
            words |= initial > '9' || initial == '*' || initial == '(';
        }
        return (apart || words) && readsAsNote(row, apart) && !(row.size() <= width && isScorable(row));
    }

    private boolean readsAsNote(Row row, boolean apart) {
        String first = row.text(row.filled().findFirst().orElseThrow());
        boolean misfit = header.cells().separator() != 0 && row.size() != width;
        boolean stray = numericColumns().anyMatch(column -> isWord(row, column));
        boolean signed = SIGN_OF_NOTE.matcher(first).matches();
        boolean prose = signed || PROSE.matcher(first).matches();
        if (numericColumns().anyMatch(row::isQuantity)) {
            // A row with the table's shape and some numbers is data with a fault, unless it begins as a note does.
            return stray
                    && (signed || (apart && (misfit || (prose && row.filled().count() < width))));
        }
        return apart
                ? misfit || stray || (prose && row.filled().count() < width)
                : (signed && (misfit || width > 1)) || (stray && (misfit || prose));
    }
}
