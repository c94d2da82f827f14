package org.shapefit.glm.internal.terms;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;

/** The columns that a term adds to the design: all that a saved model needs to know of the term. */
public interface Basis extends Serializable {
    /** Returns the number of columns. */
    int size();

    /** Returns how many of them can be non-zero in one row. */
    int width();

    /** Returns what it reads from a row. */
    List<Expression> variables();

    /** Returns the factors among its variables. */
    default List<Levels> factors() {
        return List.of();
    }

    /** Writes each complete row's entries from position {@code slot} on, numbering its columns from {@code first}. */
    void fill(Frame block, SparseDesign design, int slot, int first);

    /**
     * Returns the columns at values of its variables, none of which is a factor; or their derivative in the variable
     * with this index, unless that is −1.
     */
    SparseRow at(double[] point, int derivative);
}
