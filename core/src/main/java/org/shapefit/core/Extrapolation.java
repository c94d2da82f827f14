package org.shapefit.core;

/** What a fitted curve does beyond the range of the data. */
public enum Extrapolation {
    /**
     * The default, which keeps the shape everywhere: a curve with a curvature constraint (or with no shape) follows its
     * end tangent, and any other holds its end value.
     */
    KEEP_SHAPE,
    /** Hold the end value. */
    CONSTANT,
    /** Follow the end tangent. */
    LINEAR,
    /** Give NaN. */
    MISSING
}
