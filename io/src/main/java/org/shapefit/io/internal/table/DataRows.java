package org.shapefit.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shapefit.core.internal.text.Spelling;

/**
 * Passes on the rows of data below a header. A row that may be a note, a total or cut off is held until what follows it
 * shows which.
 */
final class DataRows implements Cells.Sink {
    /** More notes in a row than this are no footer. */
    private static final int MOST_HELD = 1000;

    private final Source source;
    private final Header header;
    private final RowJudge judge;
    private final IntPredicate wanted;
    private final IntPredicate needed;
    private final Consumer<Row> data;
    private final Notes notes;
    private final int width;
    private final long lastOfHeader;
    private final List<Held> held = new ArrayList<>();
    private final Set<RowJudge.Verdict> amidData = EnumSet.noneOf(RowJudge.Verdict.class);
    private boolean apart;
    private int shortest = Integer.MAX_VALUE;

    private record Held(Row row, RowJudge.Verdict verdict) {}

    /**
     * Prepares one scan.
     *
     * @param used the columns that a row must have, if the user named any
     * @param wanted those that the receiver looks at
     */
    DataRows(
            Source source,
            Header header,
            ReadOptions options,
            Collection<Integer> used,
            IntPredicate wanted,
            Consumer<Row> data) {
        this.source = source;
        this.header = header;
        this.wanted = wanted;
        this.data = data;
        judge = new RowJudge(header, options);
        int lastUsed = options.columns().isEmpty() ? -1 : Collections.max(used);
        // Among blanks, or with no column named, a number that is absent may have been left out anywhere.
        needed = column ->
                column <= lastUsed || ((lastUsed < 0 || header.cells().separator() == ' ') && judge.isNumeric(column));
        notes = new Notes(source.name());
        width = header.names().size();
        List<Long> units = judge.unitLines();
        lastOfHeader = units.isEmpty() ? header.line() : Collections.max(units);
        header.notes().forEach(notes::add);
        header.above().forEach(line -> notes.add(Notes.Kind.TITLE, line));
        units.forEach(line -> notes.add(Notes.Kind.UNITS, line));
    }

    /** Scans the grid, and returns what it met besides data. */
    Notes scan() throws IOException {
        boolean ended = header.cells().scan(this);
        for (Held last : held) {
            Row row = last.row;
            if (last.verdict == RowJudge.Verdict.NOTE
                    || (last.verdict == RowJudge.Verdict.TOTAL && !amidData.contains(last.verdict))) {
                notes.add(last.verdict == RowJudge.Verdict.NOTE ? Notes.Kind.FOOTER : Notes.Kind.TOTAL, row.line());
            } else if (!ended && isShort(row) && row.size() < shortest) {
                throw misfit(row, "; the file seems to be cut off");
            } else {
                // As a rating, "average" is a level like any other, and then occurs again.
                pass(
                        row,
                        last.verdict == RowJudge.Verdict.TOTAL
                                || (last.verdict == RowJudge.Verdict.AVERAGE && !amidData.contains(last.verdict)));
            }
        }
        return notes;
    }

    @Override
    public boolean wants(int column) {
        return wanted.test(column);
    }

    @Override
    public void note(Notes.Kind kind, long line) {
        if (line > lastOfHeader) {
            notes.add(kind, line);
        }
    }

    @Override
    public boolean take(Row row) {
        if (header.cells().isBare()) {
            data.accept(row);
        } else if (row.line() > lastOfHeader) {
            sort(row);
        }
        return true;
    }

    private void sort(Row row) {
        int extent = row.extent();
        if (extent == 0) {
            apart = true;
        } else if (judge.isComment(row)) {
            notes.add(Notes.Kind.COMMENT, row.line());
        } else if (extent > width && row.filled().allMatch(column -> column >= width)) {
            notes.add(Notes.Kind.BESIDE, row.line());
        } else {
            RowJudge.Verdict verdict = judge.of(row, apart);
            apart = verdict == RowJudge.Verdict.NOTE || verdict == RowJudge.Verdict.TOTAL;
            if (!apart || held.size() == MOST_HELD) {
                release();
            }
            if (verdict == RowJudge.Verdict.DATA && !isShort(row)) {
                pass(row, false);
            } else {
                held.add(new Held(row.copy(), verdict));
            }
        }
    }

    private void release() {
        for (Held earlier : held) {
            amidData.add(earlier.verdict);
            pass(earlier.row, earlier.verdict == RowJudge.Verdict.TOTAL);
        }
        held.clear();
    }

    private boolean isShort(Row row) {
        return row.size() < width && header.cells().separator() != 0;
    }

    private void pass(Row row, boolean summary) {
        if (row.size() > width && row.extent() > width) {
            if (!judge.hasNoteBeside(row)) {
                throw misfit(row, "; name every column, and put quotes around a value that contains the separator");
            }
            notes.add(Notes.Kind.BESIDE, row.line());
        } else if (isShort(row)) {
            if (IntStream.range(row.size(), width).anyMatch(needed)) {
                throw misfit(row, "");
            }
            shortest = Math.min(shortest, row.size());
            notes.add(Notes.Kind.SHORT, row.line());
        }
        if (summary) {
            notes.add(Notes.Kind.KEPT_TOTAL, row.line());
        }
        data.accept(row);
    }

    private IllegalArgumentException misfit(Row row, String advice) {
        return source.error(
                row.line(),
                "the row has " + Spelling.count(row.size(), "cell") + ", but the header on line " + header.line()
                        + " has " + width + advice);
    }
}
