package org.shapefit.isotonic;

import java.util.List;
import org.shapefit.core.internal.text.Spelling;

/**
 * The result of {@link Calibration#fit}: the map from scores to probabilities, and how good the scores were. Immutable.
 */
public final class CalibrationFit {
    private final CalibrationModel model;
    private final BrierParts parts;
    private final double[] scores;
    private final int rows;
    private final List<String> warnings;

    CalibrationFit(CalibrationModel model, BrierParts parts, double[] scores, int rows, List<String> warnings) {
        this.rows = rows;
        this.model = model;
        this.parts = parts;
        this.scores = scores;
        this.warnings = warnings;
    }

    /** Returns the map alone, without the rows. */
    public CalibrationModel model() {
        return model;
    }

    /** Returns the Brier score of the scores as they were given, and its parts. It is the same for both methods. */
    public BrierParts brierParts() {
        return parts;
    }

    /** Returns the distinct scores of the rows that had weight, in rising order. */
    public double[] scores() {
        return scores.clone();
    }

    /** Returns the number of rows that had weight. */
    public int rows() {
        return rows;
    }

    /** Returns sentences on anything that limits trust in the calibration. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the parts of the Brier score, and any warnings. The layout may change. */
    @Override
    public String toString() {
        return "Calibration on " + Spelling.count(rows, "row") + ". The scores as they were given:\n" + parts
                + Spelling.warnings(warnings);
    }
}
