package org.shapefit.io.internal.parquet;

/** The values of a page as they are stored, one after another. A column has either numbers or bytes. */
interface Stored {
    /** Returns the next boolean as 0 or 1, whole number, or bits of a floating-point number. */
    default long number() {
        throw new IllegalArgumentException("a page of numbers has an encoding for bytes");
    }

    /** Returns the next string of bytes. */
    default byte[] bytes() {
        throw new IllegalArgumentException("a page of bytes has an encoding for numbers");
    }
}
