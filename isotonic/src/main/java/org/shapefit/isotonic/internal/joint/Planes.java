package org.shapefit.isotonic.internal.joint;

import java.io.Serializable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A convex function as the greatest of some planes, or a concave one as the least.
 *
 * @param bend 1 for convex, −1 for concave
 * @param centre a point among the data, from which the planes are measured so that a far origin costs no digits
 * @param heights each plane's value there
 * @param slopes each plane's slopes, the least steep plane first
 * @param tie planes that differ by less than this at a point meet there
 * @param least the least fitted value of each predictor
 * @param greatest the greatest
 */
public record Planes(
        int bend, double[] centre, double[] heights, double[][] slopes, double tie, double[] least, double[] greatest)
        implements Serializable {
    /** Returns the value at a point, or NaN if a coordinate is missing or infinite. */
    public double at(double[] point) {
        double[] offset = offset(point);
        double top = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < heights.length; k++) {
            top = Math.max(top, bend * height(k, offset));
        }
        return Double.isFinite(Vectors.largest(offset)) ? bend * top : Double.NaN;
    }

    /** Returns the slopes at a point: where planes meet, those of the least steep. They are NaN where the value is. */
    public double[] slopesAt(double[] point) {
        double value = at(point);
        double[] offset = offset(point);
        for (int k = 0; k < heights.length; k++) {
            if (Math.abs(height(k, offset) - value) <= tie) {
                return slopes[k].clone();
            }
        }
        return Vectors.filled(centre.length, Double.NaN);
    }

    private double[] offset(double[] point) {
        return Vectors.minus(Checks.length("the point", point, centre.length), centre);
    }

    private double height(int plane, double[] offset) {
        double height = heights[plane];
        for (int c = 0; c < offset.length; c++) {
            height += slopes[plane][c] * offset[c];
        }
        return height;
    }
}
