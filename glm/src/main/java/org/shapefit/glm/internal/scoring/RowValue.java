package org.shapefit.glm.internal.scoring;

import org.jspecify.annotations.Nullable;

/** A number from one row, whose columns are by position: each a label or else a number, with NaN for missing. */
@FunctionalInterface
public interface RowValue {
    /** Returns the number. */
    double of(double[] numbers, @Nullable String[] labels);
}
