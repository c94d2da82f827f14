package org.shapefit.glm.internal.basis;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.glm.internal.data.Frame;

/** Some columns of a design: as the fitter holds them for a block of rows, and as any {@link Arithmetic} sums them. */
public interface Columns extends Serializable {
    /** Returns the number of columns. */
    int size();

    /** Returns how many of them can be non-zero in one row. */
    int width();

    /** Returns the entries of a block of complete rows, with its columns numbered from 0. */
    List<Run> runs(Frame block);

    /** Returns the sum of each column times its coefficient. */
    <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient);
}
