package org.shapefit.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Numeral;

/**
 * Where a grid's table begins, judged from its first rows.
 *
 * @param names one for each cell of a data row; empty for an unnamed column
 * @param room how many cells its line has, with the empty ones at its end
 * @param matches how many of the wanted columns it names
 * @param above the lines above it that are not empty
 * @param sample the first rows below it
 * @param notes what finding it had to assume
 */
record Header(
        Cells cells,
        long line,
        List<String> names,
        int room,
        long matches,
        List<Long> above,
        List<Row> sample,
        List<String> notes) {
    /** The sample ends at this many rows, or after a few at this many characters. */
    private static final int SAMPLE_ROWS = 200;

    private static final int SAMPLE_LENGTH = 200_000;
    private static final int FEW_ROWS = 6;

    /** A longer cell is a whole line under the wrong separator, and is not matched loosely. */
    private static final int LONGEST_NAME = 1000;

    private static final Pattern IDENTIFIER = Pattern.compile("(?i)(.*[ _.])?(id|name)");

    /**
     * Takes the first row that names the most wanted columns, or else the first full row of text; nothing if the grid
     * is empty.
     */
    static Optional<Header> find(Cells cells, ReadOptions options) throws IOException {
        List<Row> rows = firstRows(cells, options.skipped());
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        Set<String> keys = options.columns().stream().map(ColumnNames::loose).collect(Collectors.toSet());
        long[] found = rows.stream()
                .mapToLong(row -> keys.isEmpty()
                        ? 0
                        : row.filled()
                                .mapToObj(row::text)
                                .filter(text -> text.length() <= LONGEST_NAME
                                        || options.columns().contains(text))
                                .map(ColumnNames::loose)
                                .distinct()
                                .filter(keys::contains)
                                .count())
                .toArray();
        long matches = Arrays.stream(found).max().orElseThrow();
        int[] candidates = matches > 0
                ? IntStream.range(0, found.length)
                        .filter(k -> found[k] == matches)
                        .toArray()
                : likeHeaders(rows);
        // A comment may speak of the columns, but numpy's header is the last comment above the data.
        int at = Arrays.stream(candidates)
                .filter(k -> !isMarked(rows.get(k)))
                .findFirst()
                .orElseGet(() -> Arrays.stream(candidates)
                        .takeWhile(k -> rows.subList(0, k).stream().allMatch(Header::isMarked))
                        .max()
                        .orElse(candidates.length == 0 ? 0 : candidates[0]));
        Row row = rows.get(at);
        List<Row> below = rows.subList(at + 1, rows.size());
        List<Row> data = below.stream().filter(one -> !isMarked(one)).toList();
        List<String> names = new ArrayList<>(
                IntStream.range(0, row.extent()).mapToObj(row::text).toList());
        List<String> notes = List.of();
        if (cells.separator() == ' '
                && names.get(0).equals("#")
                && !data.isEmpty()
                && data.get(0).size() < names.size()) {
            names.remove(0);
        } else if (hasRowNames(row, data, cells.separator())
                && !IDENTIFIER.matcher(names.get(0)).matches()) {
            names.add(0, "");
            notes = row.hasQuotedStart() && data.get(0).hasQuotedStart()
                    ? notes
                    : List.of(
                            "the header is one name short, so the first column is taken for row names, as R writes them. If it is the last that has no name, add one.");
        }
        return Optional.of(new Header(
                cells,
                row.line(),
                List.copyOf(names),
                Math.max(names.size(), cells.separator() == ' ' ? 0 : row.size()),
                matches,
                rows.subList(0, at).stream().map(Row::line).toList(),
                List.copyOf(below),
                notes));
    }

    /** Says whether a row begins with a # that is not in quotes. */
    static boolean isMarked(Row row) {
        return row.initial(0) == '#' && !row.hasQuotedStart();
    }

    /** Says whether it has several columns, and the rows below it have as many. */
    boolean isRegular() {
        // One column of phrases would otherwise pass for a title above a table.
        boolean phrases = cells.separator() == ' '
                && !above.isEmpty()
                && sample.stream().noneMatch(row -> row.filled().anyMatch(row::isQuantity));
        return names.size() > 1
                && !phrases
                && 2
                                * sample.stream()
                                        .filter(row -> row.size() >= names.size() && row.extent() <= room)
                                        .count()
                        >= sample.size();
    }

    /** Returns the header with one more note. */
    Header with(String note) {
        return new Header(
                cells,
                line,
                names,
                room,
                matches,
                above,
                sample,
                Stream.concat(notes.stream(), Stream.of(note)).toList());
    }

    /**
     * A title fills fewer cells than the table. Only rows above the first one with a number in a full row can be the
     * header, so no data is ever skipped.
     */
    private static int[] likeHeaders(List<Row> rows) {
        long width = usualWidth(rows);
        IntStream.Builder found = IntStream.builder();
        for (int k = 0; k < rows.size(); k++) {
            Row row = rows.get(k);
            long filled = row.filled().count();
            boolean numbers = row.filled().anyMatch(cell -> Numeral.parse(row.text(cell)) != null);
            if (numbers && filled >= width && !isMarked(row)) {
                break;
            }
            if (!numbers && (filled >= width || (filled == width - 1 && (width > 2 || row.isEmpty(0))))) {
                found.add(k);
            }
        }
        return found.build().toArray();
    }

    /**
     * Returns the most cells that a row fills, leaving out comments, and a lone long row such as a footer or one with a
     * note.
     */
    private static long usualWidth(List<Row> rows) {
        long[] widths = rows.stream()
                .filter(row -> !isMarked(row))
                .mapToLong(row -> row.filled().count())
                .sorted()
                .toArray();
        return widths.length == 0
                ? 1
                : widths[widths.length - (widths.length > 3 && widths[widths.length - 2] > 1 ? 2 : 1)];
    }

    /**
     * R's write.table names no row-name column. With commas, an unquoted number there may be a split decimal instead.
     */
    private static boolean hasRowNames(Row header, List<Row> below, char separator) {
        return separator != 0
                && !below.isEmpty()
                && below.stream()
                        .allMatch(row -> row.size() == header.size() + 1
                                && (separator != ',' || row.hasQuotedStart() || Numeral.parse(row.text(0)) == null))
                && below.stream().anyMatch(row -> !row.isEmpty(header.size()))
                && below.stream().map(row -> row.text(0)).distinct().count() == below.size();
    }

    /**
     * A fault below the first row is left for the full reading to report, once the separator and the columns are known.
     */
    private static List<Row> firstRows(Cells cells, int skipped) throws IOException {
        List<Row> rows = new ArrayList<>();
        try {
            cells.scan(row -> {
                if (row.extent() > 0
                        && row.line() > skipped
                        && !(row.line() == 1 && row.text(0).startsWith("sep="))) {
                    rows.add(row.copy());
                }
                return rows.size()
                        < Math.min(SAMPLE_ROWS, FEW_ROWS + SAMPLE_LENGTH / (1 + row.size() + row.start(row.size())));
            });
        } catch (IllegalArgumentException fault) {
            if (rows.isEmpty()) {
                throw fault;
            }
        }
        return rows;
    }
}
