package org.shapefit.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.shapefit.glm.internal.data.ColumnNames;

/**
 * Where a grid's table begins, judged from its first rows.
 *
 * @param names one for each cell of a data row; empty for an unnamed column
 * @param matches how many of the wanted columns it names
 * @param regular whether it has several columns, and the rows below it have as many
 * @param sample the first rows of data
 */
record Header(Cells cells, long line, List<String> names, long matches, boolean regular, List<List<String>> sample) {
    private static final int SAMPLE_ROWS = 200;

    private record Row(long line, List<String> cells, boolean quotedStart) {
        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        long matches(Set<String> wanted) {
            return wanted.isEmpty()
                    ? 0
                    : cells.stream()
                            .map(ColumnNames::loose)
                            .distinct()
                            .filter(wanted::contains)
                            .count();
        }

        boolean hasNumber() {
            return cells.stream().anyMatch(cell -> Numeral.parse(cell) != null);
        }
    }

    /** Takes the first row that names the most wanted columns, or else the first full row of text. */
    static Header find(Source source, Cells cells, Collection<String> wanted) throws IOException {
        List<Row> rows = firstRows(cells);
        if (rows.isEmpty()) {
            throw source.error("the file is empty");
        }
        Set<String> keys = wanted.stream().map(ColumnNames::loose).collect(Collectors.toSet());
        long matches = rows.stream().mapToLong(row -> row.matches(keys)).max().orElseThrow();
        int at = 0;
        while (at < rows.size() - 1
                && !(matches > 0 ? rows.get(at).matches(keys) == matches : looksLikeHeader(rows, at))) {
            at++;
        }
        at = matches == 0 && !looksLikeHeader(rows, at) ? 0 : at;
        List<Row> below = rows.subList(at + 1, rows.size());
        List<String> names = new ArrayList<>(rows.get(at).cells);
        if (hasRowNames(names, below, cells.separator())) {
            names.add(0, "");
        }
        while (names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        long agreeing = below.stream()
                .filter(row -> row.cells.size() >= names.size() && row.filled() <= names.size())
                .count();
        return new Header(
                cells,
                rows.get(at).line,
                List.copyOf(names),
                matches,
                names.size() > 1 && 2 * agreeing >= below.size(),
                below.stream().map(Row::cells).toList());
    }

    /**
     * A title fills fewer cells than the table. Only rows above the first one with a number in a full row can be the
     * header, so no data is ever skipped.
     */
    private static boolean looksLikeHeader(List<Row> rows, int at) {
        long width = rows.stream().mapToLong(Row::filled).max().orElseThrow();
        Row row = rows.get(at);
        boolean full = row.filled() == width
                || (row.filled() == width - 1 && (width > 2 || row.cells.get(0).isEmpty()));
        return full
                && !row.hasNumber()
                && rows.subList(0, at).stream().noneMatch(above -> above.filled() == width && above.hasNumber());
    }

    /**
     * R's write.table names no row-name column. With commas, an unquoted number there may be a split decimal instead.
     */
    private static boolean hasRowNames(List<String> names, List<Row> below, char separator) {
        return separator != 0
                && !below.isEmpty()
                && below.stream()
                        .allMatch(row -> row.cells.size() == names.size() + 1
                                && (separator != ',' || row.quotedStart || Numeral.parse(row.cells.get(0)) == null))
                && below.stream().anyMatch(row -> !row.cells.get(names.size()).isEmpty())
                && below.stream().map(row -> row.cells.get(0)).distinct().count() == below.size();
    }

    static boolean isEmpty(Cells cells) throws IOException {
        return firstRows(cells).isEmpty();
    }

    private static List<Row> firstRows(Cells cells) throws IOException {
        List<Row> rows = new ArrayList<>();
        cells.scan(new Cells.Sink() {
            private final List<String> row = new ArrayList<>();
            private boolean quotedStart;

            @Override
            public void text(int column, char[] characters, int from, int to, boolean quoted) {
                quotedStart = column == 0 ? quoted : quotedStart;
                row.add(Cells.label(characters, from, to));
            }

            @Override
            public boolean endRow(long line, int count) {
                Row whole = new Row(line, List.copyOf(row), quotedStart);
                if (whole.filled() > 0 && !(line == 1 && row.get(0).startsWith("sep="))) {
                    rows.add(whole);
                }
                row.clear();
                return rows.size() < SAMPLE_ROWS;
            }
        });
        return rows;
    }
}
