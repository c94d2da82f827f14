package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.util.function.Supplier;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.basis.SparseDesign;

/** X'WX and the score, as a pass adds them up. Once it has finished, they are only read. */
public interface CrossProducts extends Serializable {
    /** Makes empty sums of one kind. */
    @FunctionalInterface
    interface Kind extends Supplier<CrossProducts>, Serializable {}
    /** Adds a block's weights and scores. */
    void add(SparseDesign design, double[] weights, double[] scores);

    /** Adds one row's weight and score. */
    void addRow(SparseRow row, double weight, double score);

    /** Adds the sums of other rows, which are of the same kind. */
    void add(CrossProducts other);

    /** Ends the pass, and returns the score. */
    double[] finish();

    /** Returns X'WX times a vector. */
    double[] times(double[] x);

    /** Returns the diagonal of X'WX. */
    double[] diagonal();

    /** Returns finished sums with a matrix added to those of some narrow columns. */
    CrossProducts plus(int[] columns, double[][] block);

    /** Returns X'WX without its zeros. */
    Compressed sparse();
}
