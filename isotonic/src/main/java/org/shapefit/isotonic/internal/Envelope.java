package org.shapefit.isotonic.internal;

import java.io.Serializable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A function that is monotone in each of several predictors, known at some points. Elsewhere it is the midpoint of the
 * greatest value at a point below and the least at a point above, which keeps the order everywhere.
 *
 * @param directions 1 or −1 for each predictor
 * @param points by rows, in rising order of value
 */
public record Envelope(int[] directions, double[][] points, double[] values) implements Serializable {
    /** Returns the value at a point, or NaN if a coordinate is missing. */
    public double at(double[] point) {
        if (Double.isNaN(Vectors.largest(Checks.length("the point", point, directions.length)))) {
            return Double.NaN;
        }
        int floor = values.length - 1;
        while (floor > 0 && !isBelow(points[floor], point)) {
            floor--;
        }
        int ceiling = floor;
        while (ceiling > 0 && values[ceiling - 1] == values[floor]) {
            ceiling--;
        }
        while (ceiling < values.length - 1 && !isBelow(point, points[ceiling])) {
            ceiling++;
        }
        return values[floor] / 2 + values[ceiling] / 2;
    }

    private boolean isBelow(double[] low, double[] high) {
        for (int c = 0; c < directions.length; c++) {
            if (directions[c] * low[c] > directions[c] * high[c]) {
                return false;
            }
        }
        return true;
    }
}
