package org.shapefit.core.internal.access;

import java.util.function.Function;
import org.shapefit.core.SparseMatrix;
import org.shapefit.core.internal.linalg.SparseRow;

/** Opens a {@link SparseMatrix} to sibling modules. */
public final class SparseRows {
    /** {@link SparseMatrix} gives the function. */
    public static final Bridge<Function<SparseMatrix, SparseRow[]>> BRIDGE = new Bridge<>(SparseMatrix.class);

    private SparseRows() {}

    /** Returns a matrix's own rows. */
    public static SparseRow[] of(SparseMatrix matrix) {
        return BRIDGE.get().apply(matrix);
    }
}
