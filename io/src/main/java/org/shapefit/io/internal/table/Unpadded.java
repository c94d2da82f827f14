package org.shapefit.io.internal.table;

import java.io.IOException;
import java.io.Reader;

/**
 * Drops the spaces outside a quoted cell's quotes, which a strict CSV parser refuses and a lenient one is slow to
 * allow. In a table separated by blanks it turns tabs into spaces.
 */
final class Unpadded extends java.io.FilterReader {
    private enum State {
        CELL_START,
        PLAIN,
        QUOTED,
        CLOSED
    }

    private final char separator;
    private State state = State.CELL_START;
    private char last;

    Unpadded(Reader text, char separator) {
        super(text);
        this.separator = separator;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        while (true) {
            int count = in.read(buffer, offset, length);
            if (count <= 0) {
                return count;
            }
            int end = offset + count;
            last = buffer[end - 1];
            int kept = separator != ' ' && state != State.QUOTED && isPlain(buffer, offset, end) ? end - 1 : offset;
            if (kept > offset) {
                state = endsCell(buffer[kept - 1]) ? State.CELL_START : State.PLAIN;
            }
            for (int i = kept; i < end; i++) {
                char c = separator == ' ' && buffer[i] == '\t' && state != State.QUOTED ? ' ' : buffer[i];
                if (keeps(c)) {
                    buffer[kept++] = c;
                }
            }
            if (kept > offset) {
                return kept - offset;
            }
        }
    }

    private static boolean isPlain(char[] buffer, int from, int to) {
        for (int i = from; i < to; i++) {
            if (buffer[i] == '"' || buffer[i] == ' ') {
                return false;
            }
        }
        return true;
    }

    private boolean endsCell(char c) {
        return c == separator || c == '\n' || c == '\r';
    }

    private boolean keeps(char c) {
        if (state == State.QUOTED) {
            state = c == '"' ? State.CLOSED : state;
        } else if (endsCell(c)) {
            state = State.CELL_START;
        } else if (state != State.PLAIN) {
            if (c == ' ') {
                return false;
            }
            state = c == '"' ? State.QUOTED : State.PLAIN;
        }
        return true;
    }

    /** Says whether the text so far ends in a line end, or the mark with which DOS ends a file. */
    boolean endsLine() {
        return last == '\n' || last == '\r' || last == 0x1A;
    }
}
