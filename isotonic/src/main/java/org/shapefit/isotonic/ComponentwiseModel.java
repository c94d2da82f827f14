package org.shapefit.isotonic;

import java.util.stream.IntStream;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.isotonic.internal.Envelope;

/**
 * A fitted function that is monotone in each predictor everywhere. At a new point it is midway between the greatest
 * fitted value at a point below and the least at a point above. Immutable.
 */
public final class ComponentwiseModel {
    final Envelope envelope;

    ComponentwiseModel(Envelope envelope) {
        this.envelope = envelope;
    }

    /**
     * Returns the value at one point, in O(distinct fitted points). A NaN coordinate gives NaN.
     *
     * @throws IllegalArgumentException unless there is one coordinate for each predictor
     */
    public double predict(double... point) {
        return envelope.at(point);
    }

    /** Returns the value at each point, on all cores. */
    public double[] predict(double[][] points) {
        double[] values = new double[points.length];
        Parallel.ranges(
                points.length,
                64,
                (from, to) -> IntStream.range(from, to).forEach(i -> values[i] = envelope.at(points[i])));
        return values;
    }
}
