package org.shapefit.io.internal.table;

import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Notation;
import org.shapefit.glm.internal.data.Origin;

/**
 * How a column is read, once all its cells have been seen.
 *
 * @param doubt for text that may be damaged numbers, the error to give unless it is declared a factor
 */
record Rule(
        Kind kind,
        Notation notation,
        Origin.Look look,
        @Nullable String doubt) {
    /** What the column holds. */
    enum Kind {
        TEXT,
        /** Text of which some cells were taken for numbers or dates, and must be read again. */
        MIXED_TEXT,
        NUMBERS,
        DATES,
        TIMES
    }

    boolean isText() {
        return kind == Kind.TEXT || kind == Kind.MIXED_TEXT;
    }
}
