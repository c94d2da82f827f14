package org.shapefit.isotonic;

import java.util.stream.IntStream;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.isotonic.internal.joint.Planes;

/**
 * A fitted function that is the greatest of some planes, or if concave the least. It has its shape everywhere.
 * Immutable.
 */
public final class JointlyConvexModel {
    /** The points in one task. */
    private static final int TASK = 64;

    final Planes planes;

    JointlyConvexModel(Planes planes) {
        this.planes = planes;
    }

    /**
     * Returns the value at one point. A coordinate that is not finite gives NaN.
     *
     * @throws IllegalArgumentException unless there is one coordinate for each predictor
     */
    public double predict(double... point) {
        return planes.at(point);
    }

    /** Returns the value at each point, on all cores. */
    public double[] predict(double[][] points) {
        double[] values = new double[points.length];
        Parallel.ranges(
                points.length,
                TASK,
                (from, to) -> IntStream.range(from, to).forEach(i -> values[i] = planes.at(points[i])));
        return values;
    }

    /** Returns the slope in each predictor at each point. Where planes meet, they are those of the least steep. */
    public double[][] slopes(double[][] points) {
        double[][] slopes = new double[points.length][];
        Parallel.ranges(
                points.length,
                TASK,
                (from, to) -> IntStream.range(from, to).forEach(i -> slopes[i] = planes.slopesAt(points[i])));
        return slopes;
    }

    /** Returns the number of planes. */
    public int planes() {
        return planes.heights().length;
    }
}
