package org.shapefit.io.internal.table;

import org.shapefit.core.internal.text.Spelling;

/** Passes on the rows below a header, leaving out empty ones and refusing any of the wrong length. */
abstract class DataRows implements Cells.Sink {
    private final Source source;
    private final Header header;
    private final int width;
    private boolean started;
    /** The cells of the present row that have been passed on; leading blanks wait until the row proves not empty. */
    private int passed;

    private int lastFilled = -1;

    DataRows(Source source, Header header) {
        this.source = source;
        this.header = header;
        width = header.names().size();
    }

    /** Takes a cell. Each row gives one for every column of the header, in order. */
    abstract void cell(int column, char[] characters, int from, int to);

    /** Ends a row. */
    abstract void row(long line);

    @Override
    public final void text(int column, char[] characters, int from, int to, boolean quoted) {
        int start = from;
        while (start < to && Cells.isBlank(characters[start])) {
            start++;
        }
        if (started && start < to) {
            lastFilled = column;
            if (column < width) {
                padTo(column);
                cell(passed++, characters, start, to);
            }
        }
    }

    private void padTo(int column) {
        while (passed < column) {
            cell(passed++, new char[0], 0, 0);
        }
    }

    @Override
    public final boolean endRow(long line, int cells) {
        if (lastFilled >= width
                || (lastFilled >= 0 && cells < width && header.cells().separator() != 0)) {
            throw source.error(
                    line,
                    "the row has " + Spelling.count(cells, "cell") + ", but the header on line " + header.line()
                            + " has " + width
                            + (cells > width ? "; put quotes around a value that contains the separator" : ""));
        }
        if (lastFilled >= 0) {
            padTo(width);
            row(line);
        }
        started = line >= header.line();
        passed = 0;
        lastFilled = -1;
        return true;
    }
}
