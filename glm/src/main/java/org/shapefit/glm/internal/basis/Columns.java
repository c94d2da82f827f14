package org.shapefit.glm.internal.basis;

import java.io.Serializable;
import java.util.function.IntFunction;
import org.shapefit.glm.internal.data.Frame;

/** Some columns of a design: as the fitter holds them for a block of rows, and as any {@link Arithmetic} sums them. */
public interface Columns extends Serializable {
    /** Returns the number of columns. */
    int size();

    /** Returns how many of them can be non-zero in one row. */
    int width();

    /** Writes each complete row's entries from position {@code slot} on, numbering its columns from {@code first}. */
    void fill(Frame block, SparseDesign design, int slot, int first);

    /** Returns the sum of each column times its coefficient. */
    <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient);
}
