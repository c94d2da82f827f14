package org.shapefit.io.internal.parquet;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One value: text, a number, or missing.
 *
 * @param number NaN if it is text or missing
 * @param typedAsText whether the file holds it as text, rather than as a date, a boolean or a long number
 */
public record Cell(double number, @Nullable String text, boolean typedAsText) {
    /** A null. */
    public static final Cell MISSING = new Cell(Double.NaN, null, false);

    /** A whole number this large may lose digits as a double, so it is given as text. */
    private static final long LONG_CODE = 1_000_000_000_000_000L;

    /** Returns a number. */
    public static Cell of(double number) {
        return new Cell(number, null, false);
    }

    /** Returns text. */
    public static Cell text(String text) {
        return new Cell(Double.NaN, text, true);
    }

    /** Returns a value of another type, spelt as a text file would have it. */
    static Cell of(String spelling) {
        return new Cell(Double.NaN, spelling, false);
    }

    static Cell whole(long value) {
        return value < LONG_CODE && value > -LONG_CODE ? of((double) value) : of(Long.toString(value));
    }

    static Cell whole(BigInteger value) {
        return value.bitLength() < Long.SIZE ? whole(value.longValue()) : of(value.toString());
    }
}
