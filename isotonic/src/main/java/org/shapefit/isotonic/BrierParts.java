package org.shapefit.isotonic;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.Sample;

/**
 * The CORP decomposition of Dimitriadis, Gneiting and Jordan (2021): Brier score = miscalibration − discrimination +
 * uncertainty. It compares the scores with their isotonic recalibration, and that with the overall rate. Immutable.
 */
public final class BrierParts {
    /** The Brier score of the scores; NaN if they are not probabilities. */
    private final double given;

    private final double recalibrated;
    private final double constant;

    BrierParts(Sample rows, IsotonicModel curve, boolean rising) {
        double rate = Math.min(1, Vectors.dot(rows.weights(), rows.y()) / Vectors.sum(rows.weights()));
        boolean probabilities = rising && rows.x()[0] >= 0 && rows.x()[rows.size() - 1] <= 1;
        given = probabilities ? brier(rows, score -> score) : Double.NaN;
        recalibrated = brier(rows, curve::predict);
        constant = rate * (1 - rate);
    }

    /**
     * Decomposes any scores. It takes rows, and throws, as {@link Calibration#fit(double[], double[], double[])} does.
     */
    public static BrierParts of(double[] scores, double[] outcomes, double[] weights) {
        Sample rows = Calibration.cases(scores, outcomes, weights);
        return new BrierParts(rows, Calibration.regression(rows, Shape.INCREASING), true);
    }

    private static double brier(Sample rows, DoubleUnaryOperator probability) {
        double sum = 0;
        for (int k = 0; k < rows.size(); k++) {
            double p = probability.applyAsDouble(rows.x()[k]);
            sum += rows.weights()[k] * (rows.y()[k] * (1 - p) * (1 - p) + (1 - rows.y()[k]) * p * p);
        }
        return sum / Vectors.sum(rows.weights());
    }

    /**
     * Returns the mean squared error of the scores. It is empty unless they are probabilities of the event: from 0 to
     * 1, and not declared decreasing.
     */
    public OptionalDouble brier() {
        return Double.isNaN(given) ? OptionalDouble.empty() : OptionalDouble.of(given);
    }

    /** Returns what recalibration takes off the Brier score; empty when that is. */
    public OptionalDouble miscalibration() {
        return Double.isNaN(given) ? OptionalDouble.empty() : OptionalDouble.of(Math.max(0, given - recalibrated));
    }

    /**
     * Returns by how much the recalibrated scores beat the overall rate. It depends only on the order of the scores.
     */
    public double discrimination() {
        return Math.max(0, constant - recalibrated);
    }

    /** Returns the Brier score of the overall rate. */
    public double uncertainty() {
        return constant;
    }

    /** Returns the figures as a table. The layout may change. */
    @Override
    public String toString() {
        List<List<String>> table = new ArrayList<>();
        brier().ifPresent(value -> table.add(List.of("Brier score", Spelling.rounded(value))));
        miscalibration().ifPresent(value -> table.add(List.of("Miscalibration", Spelling.rounded(value))));
        table.add(List.of("Discrimination", Spelling.rounded(discrimination())));
        table.add(List.of("Uncertainty", Spelling.rounded(uncertainty())));
        return Spelling.columns(table);
    }
}
