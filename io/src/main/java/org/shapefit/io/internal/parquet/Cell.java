package org.shapefit.io.internal.parquet;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One value: text, a number, or missing.
 *
 * @param number NaN if it is text or missing
 */
public record Cell(double number, @Nullable String text) {
    /** A null. */
    public static final Cell MISSING = new Cell(Double.NaN, null);

    /** A whole number this large may lose digits as a double, so it is given as text. */
    private static final long LONG_CODE = 1_000_000_000_000_000L;

    /** Returns a number. */
    public static Cell of(double number) {
        return new Cell(number, null);
    }

    /** Returns text. */
    public static Cell of(String text) {
        return new Cell(Double.NaN, text);
    }

    static Cell whole(long value) {
        return value < LONG_CODE && value > -LONG_CODE ? of((double) value) : of(Long.toString(value));
    }

    static Cell whole(BigInteger value) {
        return value.bitLength() < Long.SIZE ? whole(value.longValue()) : of(value.toString());
    }
}
