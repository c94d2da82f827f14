package org.shapefit.glm.internal.spi;

import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.data.Frame;

/** The mean of some target over all the groups that could be drawn, and how far its estimate may be out. */
public interface Average {
    /** Returns it in each row, after a shift in that row's η; NaN where a value is missing. */
    double[] values(Frame frame, double[] shifts);

    /** Returns, for a complete block, what the uncertain covariances add to each row's error on the scale of η. */
    Errors errors(Frame block);

    /** Says whether that part of the error is known, or is none. */
    boolean knowsErrors();

    /** What is added to each row of the design, and to its variance. */
    record Errors(SparseRow[] rows, double[] variances) {}
}
