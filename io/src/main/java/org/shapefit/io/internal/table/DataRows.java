package org.shapefit.io.internal.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shapefit.core.internal.text.Spelling;

/**
 * Passes on the rows of data below a header. A row that may be a note, or cut off, is held until what follows it shows
 * which.
 */
final class DataRows implements Cells.Sink {
    /** More notes in a row than this are no footer. */
    private static final int MOST_HELD = 1000;

    private final Source source;
    private final Body body;
    private final Header header;
    private final RowJudge judge;
    private final boolean everyRow;
    private final IntPredicate wanted;
    private final Consumer<Row> data;
    private final Notes notes;
    private final int width;
    private final List<Held> held = new ArrayList<>();
    private boolean apart;
    private int shortest = Integer.MAX_VALUE;

    private enum Verdict {
        DATA,
        NOTE,
        EMPTY
    }

    private record Held(Row row, Verdict verdict) {}

    /** Prepares one scan, given the columns that the receiver looks at. */
    DataRows(Source source, Body body, IntPredicate wanted, Consumer<Row> data) {
        this.source = source;
        this.body = body;
        this.wanted = wanted;
        this.data = data;
        header = body.header();
        judge = body.judge();
        everyRow = body.keepsEveryRow();
        notes = new Notes(source.name());
        width = header.names().size();
        header.notes().forEach(notes::add);
        header.above().forEach(line -> notes.add(Notes.Kind.TITLE, line));
    }

    /** Scans the grid, and returns what it met besides data. */
    Notes scan() throws IOException {
        boolean ended;
        try {
            ended = header.cells().scan(this);
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
        boolean footer = held.stream().anyMatch(last -> last.verdict == Verdict.NOTE);
        for (Held last : held) {
            Row row = last.row;
            if (last.verdict == Verdict.NOTE) {
                notes.add(Notes.Kind.FOOTER, row.line());
            } else if (last.verdict == Verdict.EMPTY) {
                // A last empty line only ends the file, and empty rows above a note only set it apart.
                if (!footer && (width > 1 || row.hasQuotedStart())) {
                    data.accept(row);
                }
            } else if (!ended && row.size() < shortest) {
                throw misfit(row, "; the file seems to be cut off");
            } else {
                pass(row);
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
        if (line > header.line()) {
            notes.add(kind, line);
        }
    }

    @Override
    public boolean take(Row row) {
        if (header.cells().isBare()) {
            data.accept(row);
        } else if (row.line() > header.line()) {
            sort(row);
        }
        return true;
    }

    private void sort(Row row) {
        int extent = row.extent();
        if (extent == 0) {
            apart = true;
            if (everyRow
                    && header.cells().separator() != 0
                    && row.line() > body.lastOfHeader()
                    && Math.max(1, row.size()) == width) {
                hold(row, Verdict.EMPTY);
            }
        } else if (judge.isComment(row)) {
            notes.add(Notes.Kind.COMMENT, row.line());
        } else if (row.line() <= body.lastOfHeader()) {
            setAside(row, Notes.Kind.UNITS, everyRow && !judge.isSurelyUnits(row));
        } else if (extent > width && row.filled().allMatch(column -> column >= width)) {
            notes.add(Notes.Kind.BESIDE, row.line());
        } else if (body.isTotal(row)) {
            apart = true;
            setAside(row, Notes.Kind.TOTAL, everyRow);
        } else {
            apart = judge.isNote(row, apart);
            if (apart) {
                hold(row, Verdict.NOTE);
                return;
            }
            release();
            if (isShort(row)) {
                hold(row, Verdict.DATA);
            } else {
                pass(row);
            }
        }
    }

    /** Skips a row that is not data, or else keeps it, with those cells missing that a model cannot score. */
    private void setAside(Row row, Notes.Kind kind, boolean kept) {
        if (!kept) {
            notes.add(kind, row.line());
            return;
        }
        release();
        notes.add(kind == Notes.Kind.TOTAL ? Notes.Kind.KEPT_TOTAL : Notes.Kind.KEPT_UNITS, row.line());
        Row copy = row.copy();
        IntStream.range(0, width).filter(column -> !judge.accepts(row, column)).forEach(copy::hide);
        data.accept(copy);
    }

    private void hold(Row row, Verdict verdict) {
        if (held.size() == MOST_HELD) {
            release();
        }
        held.add(new Held(row.copy(), verdict));
    }

    private void release() {
        for (Held earlier : held) {
            if (earlier.verdict == Verdict.EMPTY) {
                data.accept(earlier.row);
            } else {
                pass(earlier.row);
            }
        }
        held.clear();
    }

    private boolean isShort(Row row) {
        return row.size() < width && header.cells().separator() != 0;
    }

    private void pass(Row row) {
        if (row.size() > width && row.extent() > width) {
            if (!judge.hasNoteBeside(row)) {
                throw misfit(row, "; name every column, and put quotes around a value that contains the separator");
            }
            notes.add(Notes.Kind.BESIDE, row.line());
        } else if (isShort(row)) {
            if (IntStream.range(row.size(), width).anyMatch(body::isNeeded)) {
                throw misfit(row, "");
            }
            shortest = Math.min(shortest, row.size());
            notes.add(Notes.Kind.SHORT, row.line());
        }
        if (body.looksLikeTotal(row)) {
            notes.add(Notes.Kind.LIKE_TOTAL, row.line());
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
