package org.shapefit.glm.internal.spi;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A curve in one number, as some of the fitted rows see it.
 *
 * @param shape null for the part of a curve that lies outside its shaped stretch
 * @param x that number in each fitted row
 * @param multipliers what the curve is multiplied by in each; 0 in the rows that it does not reach
 */
public record ShapedCurve(@Nullable Shape shape, double[] x, double[] multipliers) {
    /** Returns the rows that it reaches. */
    public int[] reached() {
        return Vectors.which(x.length, i -> multipliers[i] != 0);
    }
}
