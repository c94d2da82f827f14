package org.shapefit.isotonic;

import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.internal.Calibrator;
import org.shapefit.isotonic.internal.VennAbers;

/**
 * A fitted map from a model's scores to probabilities. A score takes O(log breakpoints), and NaN gives NaN. Immutable.
 */
public final class CalibrationModel {
    final Calibrator map;

    CalibrationModel(Calibrator map) {
        this.map = map;
    }

    /** Returns the probability of the event. For Venn–Abers it is p1 / (1 − p0 + p1). */
    public double predict(double score) {
        return map.at(score);
    }

    /** Returns the probability at each score. */
    public double[] predict(double[] scores) {
        return Vectors.map(scores, map::at);
    }

    /** Says whether the method is Venn–Abers, which has {@link #p0} and {@link #p1}. */
    public boolean isVennAbers() {
        return map instanceof VennAbers;
    }

    /**
     * Returns the lower end of the Venn–Abers interval: the isotonic regression at this score, had one more case with
     * this score been a non-event.
     *
     * @throws IllegalStateException if the method is isotonic
     */
    public double p0(double score) {
        VennAbers steps = steps();
        return Double.isNaN(score) ? Double.NaN : steps.p0()[steps.piece(score)];
    }

    /** Returns the upper end, had that case been an event. It throws as {@link #p0} does. */
    public double p1(double score) {
        VennAbers steps = steps();
        return Double.isNaN(score) ? Double.NaN : steps.p1()[steps.piece(score)];
    }

    private VennAbers steps() {
        if (map instanceof VennAbers steps) {
            return steps;
        }
        throw new IllegalStateException("an isotonic calibration has no interval; use Calibration.vennAbers()");
    }

    /** Returns the least and the greatest fitted score, and those between at which the map bends or steps. */
    public double[] breakpoints() {
        return map.scores().clone();
    }
}
