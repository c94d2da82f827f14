package org.shapefit.glm.internal.spi;

import java.util.List;
import org.shapefit.glm.internal.data.Column;

/**
 * One column of some rows, as a model reads it, with its gaps.
 *
 * @param levels the model's levels, in its order, if it takes the column as a factor; otherwise none
 */
public record Variable(String name, Column column, List<String> levels) {
    /** Takes a column that no model has read, and refuses one that may be damaged numbers. */
    public static Variable of(String name, Column column) {
        if (column instanceof Column.Labels text) {
            text.checkTrusted();
        }
        return new Variable(name, column, List.of());
    }

    /** Returns the given rows. */
    public Variable select(int[] rows) {
        return new Variable(name, column.select(rows), levels);
    }
}
