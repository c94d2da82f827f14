package org.shapefit.io.internal.parquet;

import java.util.List;

/**
 * What the program that wrote a column says of it, beyond Parquet's own types.
 *
 * @param ticks for times and durations, how many stored units make a second; otherwise 0
 * @param words a period's frequency, or the levels of an ordered category if the metadata list them
 */
record Hint(Meaning meaning, long ticks, List<String> words) {
    static final Hint NONE = new Hint(Meaning.NONE, 0);

    enum Meaning {
        NONE,
        BINARY,
        UUID,
        DURATION,
        MONTHS,
        DATE,
        TIME,
        LOCAL_TIMESTAMP,
        INSTANT,
        PERIOD,
        ORDERED
    }

    Hint(Meaning meaning, long ticks) {
        this(meaning, ticks, List.of());
    }

    static Hint period(String frequency) {
        return new Hint(Meaning.PERIOD, 0, List.of(frequency));
    }
}
