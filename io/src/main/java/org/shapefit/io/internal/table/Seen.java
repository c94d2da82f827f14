package org.shapefit.io.internal.table;

import org.shapefit.core.internal.text.Spelling;

/** A cell that shows something of its column, kept for a message. */
record Seen(long line, String text) {
    /** Returns the fault that it shows. */
    Fault fault(String cause) {
        return new Fault(line, Spelling.quote(text) + " " + cause);
    }

    /** A column cannot be numbers, for a reason that shows on one line. */
    static final class Fault extends Exception {
        private static final long serialVersionUID = 1L;

        final long line;

        Fault(long line, String cause) {
            super(cause);
            this.line = line;
        }
    }
}
