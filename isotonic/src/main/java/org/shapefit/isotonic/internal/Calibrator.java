package org.shapefit.isotonic.internal;

import java.io.Serializable;
import org.shapefit.core.Extrapolation;

/** A fitted map from scores to probabilities. */
public sealed interface Calibrator extends Serializable permits Calibrator.Interpolated, VennAbers {
    /** Returns the probability of a score, or NaN for NaN. */
    double at(double score);

    /** Returns the scores at which the map begins, changes and ends, in rising order. The array is shared. */
    double[] scores();

    /** An isotonic regression: straight between the fitted scores, and constant beyond them. */
    record Interpolated(Polyline line) implements Calibrator {
        @Override
        public double at(double score) {
            return line.at(score, Extrapolation.CONSTANT);
        }

        @Override
        public double[] scores() {
            return line.x();
        }
    }
}
