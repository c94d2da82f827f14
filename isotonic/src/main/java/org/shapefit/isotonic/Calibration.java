package org.shapefit.isotonic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.Calibrator;
import org.shapefit.isotonic.internal.Sample;
import org.shapefit.isotonic.internal.VennAbers;

/**
 * Turns any model's scores into probabilities of an event, assuming only that the chance is monotone in the score. The
 * rows should be ones that the model was not fitted to. Immutable.
 *
 * <pre>{@code
 * CalibrationModel calibrated = Calibration.vennAbers().fit(scores, outcomes).model();
 * double risk = calibrated.predict(1.7);
 * }</pre>
 */
public final class Calibration {
    /** Two Brier scores that differ by less than this differ by rounding. */
    private static final double ROUNDING = 1e-12;

    private final boolean vennAbers;
    private final Shape shape;

    private Calibration(boolean vennAbers, Shape shape) {
        this.vennAbers = vennAbers;
        this.shape = shape;
    }

    /** Returns calibration by isotonic regression: straight between the fitted scores, and constant beyond them. */
    public static Calibration isotonic() {
        return new Calibration(false, Shape.INCREASING);
    }

    /**
     * Returns inductive Venn–Abers calibration (Vovk, Petej and Fedorova, 2015), which never gives a probability of 0
     * or 1, and also gives an interval. It is exact, and takes O(n log n) to fit.
     */
    public static Calibration vennAbers() {
        return new Calibration(true, Shape.INCREASING);
    }

    /**
     * Says whether the chance rises with the score, which is the default, or falls, as with a scorecard's points.
     *
     * @throws IllegalArgumentException unless the shape is increasing or decreasing
     */
    public Calibration withShape(Shape direction) {
        Checks.require(direction.curvature() == 0, "a calibration is increasing or decreasing, not " + direction);
        return new Calibration(vennAbers, direction);
    }

    /** Fits with equal weights; see {@link #fit(double[], double[], double[])}. */
    public CalibrationFit fit(double[] scores, double[] outcomes) {
        return fit(scores, outcomes, Vectors.filled(scores.length, 1));
    }

    /**
     * Fits rows that each stand for some cases. The arrays are neither changed nor kept.
     *
     * @param outcomes 1 for an event and 0 for none, or the share of the row's cases that are events
     * @param weights the number of cases: the product of any weight, count and trials. Venn–Abers adds one case to
     *     them, so there their scale matters
     * @throws IllegalArgumentException if the lengths differ, a value is not finite, an outcome is outside 0 to 1, a
     *     weight is negative, or no weight is positive
     */
    public CalibrationFit fit(double[] scores, double[] outcomes, double[] weights) {
        Sample rows = cases(scores, outcomes, weights);
        IsotonicModel curve = regression(rows, shape);
        BrierParts parts = new BrierParts(rows, curve, shape == Shape.INCREASING);
        List<String> warnings = new ArrayList<>();
        Shape opposite = shape == Shape.INCREASING ? Shape.DECREASING : Shape.INCREASING;
        if (new BrierParts(rows, regression(rows, opposite), false).discrimination()
                > parts.discrimination() + ROUNDING) {
            warnings.add("The calibration is " + shape + " in the score, but one that is " + opposite
                    + " fits better. If the score runs that way, use --shape " + opposite + " (withShape).");
        }
        if (parts.uncertainty() == 0) {
            warnings.add("Every row has the same outcome, so the rows say nothing about the score.");
        }
        if (vennAbers && Arrays.stream(weights).anyMatch(weight -> weight != Math.rint(weight))) {
            warnings.add("Venn-Abers takes the weights for numbers of cases, here "
                    + Spelling.rounded(Vectors.sum(weights))
                    + " in all, and a new score for one more. Some are not whole, so the interval is only a guide.");
        }
        Calibrator map = vennAbers ? vennAbers(rows) : new Calibrator.Interpolated(curve.curve.line());
        int used = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
        return new CalibrationFit(new CalibrationModel(map), parts, rows.x(), used, List.copyOf(warnings));
    }

    private VennAbers vennAbers(Sample rows) {
        if (shape == Shape.INCREASING) {
            return VennAbers.of(rows);
        }
        return VennAbers.of(new Sample(
                        Vectors.scaled(-1, Vectors.reversed(rows.x())),
                        Vectors.reversed(rows.y()),
                        Vectors.reversed(rows.weights())))
                .mirrored();
    }

    static IsotonicModel regression(Sample rows, Shape shape) {
        return Isotonic.of(shape)
                .withBounds(0, 1)
                .fit(rows.x(), rows.y(), rows.weights())
                .model();
    }

    /** Checks a user's rows, and returns one for each distinct score of positive weight, with its share of events. */
    static Sample cases(double[] scores, double[] outcomes, double[] weights) {
        Checks.require(scores.length > 0, "there are no scores, so there is nothing to fit");
        Checks.finite("scores", scores);
        Checks.vector("outcomes", outcomes, scores.length);
        Checks.weights(weights, scores.length);
        Checks.finite("the sum of the weights", Vectors.sum(weights));
        int[] used = Vectors.which(scores.length, row -> weights[row] > 0);
        for (int row : used) {
            if (outcomes[row] < 0 || outcomes[row] > 1) {
                throw new IllegalArgumentException(
                        "outcomes[" + row + "] is " + Spelling.exact(outcomes[row]) + ", but must be from 0 to 1");
            }
        }
        return Sample.sorted(
                        Vectors.select(scores, used), Vectors.select(outcomes, used), Vectors.select(weights, used))
                .withoutTies();
    }
}
