package org.shapefit.glm.internal.scoring;

import org.jspecify.annotations.Nullable;

/**
 * A number from one row, whose columns are by position: a label where there is one, and otherwise a number. NaN is
 * missing.
 */
@FunctionalInterface
public interface RowValue {
    /** Returns the number. */
    double of(double[] numbers, @Nullable String[] labels);
}
