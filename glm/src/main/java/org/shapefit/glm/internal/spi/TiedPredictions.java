package org.shapefit.glm.internal.spi;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.internal.Sample;

/**
 * Restores the ties among a model's predictions that rounding has broken. Pooled levels, a curve's flat stretch, and
 * rows that differ only in their exposure have one rate in theory, but their last digits would rank them.
 */
public final class TiedPredictions {
    /** Predictions within this share of each other are tied: far above rounding, and far below any real effect. */
    private static final double ROUNDING = 1e-12;

    private TiedPredictions() {}

    /** Returns each finite prediction as the least of those that it is tied with, and any other as it is. */
    public static double[] restored(double[] predictions) {
        return restored(predictions, 0);
    }

    /** Does the same for the logarithms of predictions, in which a share of the prediction is a difference. */
    public static double[] restoredLogs(double[] logs) {
        return restored(logs, 1);
    }

    /** The rounding in a value is a share of its size, or of the least size if that is greater. */
    private static double[] restored(double[] predictions, double leastSize) {
        double[] distinct = Sample.distinct(
                Arrays.stream(predictions).filter(Double::isFinite).toArray());
        double[] least = distinct.clone();
        for (int k = 1; k < least.length; k++) {
            if (distinct[k] - least[k - 1] <= ROUNDING * Math.max(leastSize, Math.abs(distinct[k]))) {
                least[k] = least[k - 1];
            }
        }
        return Vectors.map(
                predictions, value -> Double.isFinite(value) ? least[Vectors.floorIndex(distinct, value)] : value);
    }
}
