package org.shapefit.io.internal.parquet;

import java.util.function.Function;

/**
 * What a column holds, and how its stored values become cells.
 *
 * @param what it completes "the column holds"; columns with the same words are on one scale
 * @param ticks for a duration, how many stored units make a second; otherwise 0
 */
public record FieldType(String what, Use use, long ticks, Function<Stored, Cell> next) {
    /** The words for a column that has nothing but nulls, and so goes with any other. */
    public static final String NULLS = "only nulls";

    /** What can be done with a column. */
    public enum Use {
        /** It is data. */
        DATA,
        /** It is data if it is named, but is not among "all columns". */
        INDEX,
        /** It is copied to an output, but not modelled. */
        CARRIED,
        /** It has no cells, but its fields are columns of their own. */
        STRUCT,
        /** It is neither read nor copied. */
        REFUSED
    }

    static FieldType data(String what, Function<Stored, Cell> next) {
        return new FieldType(what, Use.DATA, 0, next);
    }

    /** Returns the type of a column that has no cells. */
    static FieldType refused(String what) {
        return new FieldType(what, Use.REFUSED, 0, stored -> {
            throw new IllegalStateException(what + " cannot be read");
        });
    }

    FieldType used(Use other) {
        return new FieldType(what, other, ticks, next);
    }
}
