package org.shapefit.io.internal.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.ColumnRule;

/** What lies below a header, as every scan of it must see it: where the data begin, and which rows are totals. */
final class Body {
    private final Header header;
    private final ReadOptions options;
    private final RowJudge judge;
    private final long lastOfHeader;
    private final int lastUsed;

    /** The table's own columns: those that are read, and their neighbours as far as a column without a name. */
    private final int from;

    private final int to;

    /** Found when a row first may be one, since most tables have none. */
    private @Nullable Totals totals;

    /** Takes the positions of the columns that are read, by their names. */
    Body(Header header, ReadOptions options, Map<String, Integer> positions) {
        this.header = header;
        this.options = options;
        Map<Integer, Optional<ColumnRule>> used = new HashMap<>();
        positions.forEach((name, position) ->
                used.put(position, Optional.ofNullable(options.rules().get(name))));
        judge = new RowJudge(header, options, used);
        lastOfHeader = judge.unitRows().stream().mapToLong(Row::line).max().orElse(header.line());
        IntSummaryStatistics ends =
                used.keySet().stream().mapToInt(Integer::intValue).summaryStatistics();
        lastUsed = options.columns().isEmpty() ? -1 : ends.getMax();
        List<String> names = header.names();
        int gap = used.isEmpty() ? -1 : names.subList(0, ends.getMin()).lastIndexOf("");
        // A first column without a name holds the rows' names.
        from = gap > 0 ? gap + 1 : 0;
        to = IntStream.range(Math.max(0, ends.getMax()), names.size())
                .filter(column -> names.get(column).isEmpty())
                .findFirst()
                .orElse(names.size());
    }

    Header header() {
        return header;
    }

    RowJudge judge() {
        return judge;
    }

    boolean keepsEveryRow() {
        return options.everyRow();
    }

    /** Returns the line of the header, or of the last row of units below it. */
    long lastOfHeader() {
        return lastOfHeader;
    }

    /**
     * Says whether a short row must have a column. Among blanks, or with none named, a number may be absent anywhere.
     */
    boolean isNeeded(int column) {
        return column <= lastUsed || ((lastUsed < 0 || header.cells().separator() == ' ') && judge.isNumeric(column));
    }

    boolean isTotal(Row row) {
        if (totals == null && Totals.isCandidate(row, from, to)) {
            totals = findTotals();
        }
        return totals != null && totals.isTotal(row.line());
    }

    /** Says whether a row that {@link #isTotal} has passed as data looks like one. */
    boolean looksLikeTotal(Row row) {
        return totals != null && totals.looksLikeTotal(row.line());
    }

    private Totals findTotals() {
        Totals found = new Totals(from, to);
        try {
            header.cells().scan(row -> {
                if (row.line() > lastOfHeader && row.extent() > 0 && !judge.isComment(row)) {
                    found.add(row);
                }
                return true;
            });
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return found.settled();
    }
}
