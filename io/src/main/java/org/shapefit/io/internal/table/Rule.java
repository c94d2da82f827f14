package org.shapefit.io.internal.table;

import org.jspecify.annotations.Nullable;

/**
 * How a column is read, once all its cells have been seen.
 *
 * @param mark the decimal mark, or 0 if none occurs
 * @param wordy as {@link Spellings} has it
 * @param doubt for text that may be damaged numbers, the error to give unless it is declared a factor
 */
record Rule(
        Kind kind,
        char mark,
        boolean dayFirst,
        boolean wordy,
        @Nullable String doubt) {
    /** What the column holds. */
    enum Kind {
        TEXT,
        NUMBERS,
        DATES,
        TIMES
    }

    static Rule text(@Nullable String doubt) {
        return new Rule(Kind.TEXT, (char) 0, false, false, doubt);
    }
}
