package org.shapefit.io.internal.table;

import java.io.IOException;
import java.util.List;

/** A grid of cells that can be read again and again, row by row. */
interface Cells {
    /** The most columns, as in a spreadsheet. */
    int MOST_COLUMNS = 16_384;

    /** The most characters in one cell. */
    int LONGEST_CELL = 1 << 20;

    /** Gives each row to the sink until it has had enough. Returns false if the last row of a text has no line end. */
    boolean scan(Sink sink) throws IOException;

    /** Returns the character between cells: a space for runs of blanks, and 0 if the grid is not text. */
    default char separator() {
        return 0;
    }

    /** Says whether it is written by programs alone, so that every row is data. */
    default boolean isBare() {
        return false;
    }

    /** Returns what the file's metadata say of a column. */
    default Declared declared(int column) {
        return Declared.NOTHING;
    }

    /** Returns the notes on columns that the file has, but that cannot be copied to an output. */
    default List<String> uncopied() {
        return List.of();
    }

    /** Receives rows. */
    @FunctionalInterface
    interface Sink {
        /** Takes a row, which is valid only during the call, and says whether to go on. */
        boolean take(Row row);

        /** Says whether a column is needed; one that is not may be left empty. */
        default boolean wants(int column) {
            return true;
        }

        /** Takes a remark on a row that it has been given or is about to be. */
        default void note(Notes.Kind kind, long line) {}
    }
}
