package org.shapefit.glm.internal.data;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What is known of some rows' times to an event: each lies above a lower end and at or below an upper one. The ends are
 * equal where the event was seen, and an open end is 0 or ∞.
 *
 * @param entries the time that each row had to outlast to be seen at all, which may be 0; null if entry is never
 *     delayed
 */
public record Times(double @Nullable [] entries, double[] lower, double[] upper) {
    /** How much is known of one time. */
    public enum Kind {
        EVENT,
        RIGHT,
        LEFT,
        INTERVAL
    }

    /** Returns the number of rows. */
    public int size() {
        return lower.length;
    }

    /** Returns how a row is censored. */
    public Kind kind(int row) {
        if (lower[row] == upper[row]) {
            return Kind.EVENT;
        }
        return upper[row] == Double.POSITIVE_INFINITY ? Kind.RIGHT : lower[row] == 0 ? Kind.LEFT : Kind.INTERVAL;
    }

    /** Says whether some row is of a kind. */
    public boolean has(Kind kind) {
        return IntStream.range(0, size()).anyMatch(row -> kind(row) == kind);
    }

    /** Returns a row's time of entry, which is 0 if it was at risk from the start. */
    public double entry(int row) {
        return entries == null ? 0 : entries[row];
    }

    /** Returns one time for each row: the recorded one, or the geometric middle of an interval. */
    public double[] typical() {
        return Vectors.of(size(), row -> switch (kind(row)) {
            case EVENT, RIGHT -> lower[row];
            case LEFT -> upper[row];
            case INTERVAL -> Math.sqrt(lower[row]) * Math.sqrt(upper[row]);
        });
    }

    /** Returns some of the rows. */
    public Times select(int[] rows) {
        return new Times(
                entries == null ? null : Vectors.select(entries, rows),
                Vectors.select(lower, rows),
                Vectors.select(upper, rows));
    }
}
