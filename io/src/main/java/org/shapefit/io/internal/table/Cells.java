package org.shapefit.io.internal.table;

import java.io.IOException;

/** A grid of cells that can be read again and again, row by row. */
interface Cells {
    /** The most columns, as in a spreadsheet. */
    int MOST_COLUMNS = 16_384;

    /** The most characters in one cell. */
    int LONGEST_CELL = 1 << 20;

    /** Gives each row to the sink until it has had enough. */
    void scan(Sink sink) throws IOException;

    /** Returns the character between cells: a space for runs of blanks, and 0 if the grid is not text. */
    char separator();

    /** Receives rows. */
    interface Sink {
        /** Takes a cell of the present row; the characters are valid only during the call. */
        void text(int column, char[] characters, int from, int to, boolean quoted);

        /** Ends a row that began on this line, and says whether to go on. */
        boolean endRow(long line, int cells);
    }

    /** Says whether a character is padding around a value. */
    static boolean isBlank(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }

    /** Returns a cell without padding, with accents composed. */
    static String label(char[] characters, int from, int to) {
        int start = from;
        int end = to;
        while (start < end && isBlank(characters[start])) {
            start++;
        }
        while (end > start && isBlank(characters[end - 1])) {
            end--;
        }
        return java.text.Normalizer.normalize(
                new String(characters, start, end - start), java.text.Normalizer.Form.NFC);
    }
}
