package org.shapefit.models;

import java.util.Arrays;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.internal.Sample;

/**
 * A loss as users choose it, and how it is minimised.
 *
 * @param value the level of a quantile or an expectile, or Huber's constant
 */
record Criterion(Kind kind, double value) {
    /** The median absolute value of a standard normal variable. */
    private static final double NORMAL_MEDIAN = 0.6744897501960817;

    /** The corner of the check loss is rounded over less and less, down to this share of the median residual. */
    private static final double SHARP = 1e-10;

    /** Nothing below this share of the responses' size can be told from 0 in a residual. */
    private static final double ROUNDING = 1e-14;

    /** Huber's scale has settled when it changes by less than this share. */
    private static final double SETTLED = 1e-8;

    private static final int MOST_ROUNDS = 200;

    enum Kind {
        SQUARES,
        EXPECTILE,
        ABSOLUTE,
        QUANTILE,
        HUBER
    }

    /** Returns the weighted median of the absolute values; between two, their mean. */
    static double medianSize(double[] values, double[] weights) {
        Sample sorted = Sample.sorted(Arrays.stream(values).map(Math::abs).toArray(), values, weights);
        double half = Vectors.sum(weights) / 2;
        int k = 0;
        double below = sorted.weights()[0];
        while (below < half && k + 1 < values.length) {
            below += sorted.weights()[++k];
        }
        return below == half && k + 1 < values.length ? (sorted.x()[k] + sorted.x()[k + 1]) / 2 : sorted.x()[k];
    }

    /** Takes the solver to the minimum, and returns the loss there. */
    double minimise(Marquardt solver, double[] y, double[] weights) {
        double floor = ROUNDING
                        * (medianSize(y, weights) > 0
                                ? medianSize(y, weights)
                                : Vectors.largest(y) + Vectors.largest(solver.residuals()))
                + Double.MIN_NORMAL;
        return switch (kind) {
            case SQUARES, EXPECTILE -> {
                solver.minimise(ResidualLoss.expectile(value));
                yield (kind == Kind.SQUARES ? 2 : 1)
                        * ResidualLoss.expectile(value).sum(solver.residuals(), weights);
            }
            case ABSOLUTE, QUANTILE -> (kind == Kind.ABSOLUTE ? 2 : 1) * check(solver, weights, floor);
            case HUBER -> huber(solver, weights, floor);
        };
    }

    /**
     * Iteratively reweighted least squares sticks wherever a residual reaches 0, so the corner is rounded and then
     * sharpened (Madsen and Nielsen, 1993).
     */
    private double check(Marquardt solver, double[] weights, double floor) {
        double rounding = Math.max(floor, medianSize(solver.residuals(), weights));
        for (boolean sharp = false; !sharp; ) {
            double typical = Math.max(rounding, medianSize(solver.residuals(), weights));
            solver.minimise(ResidualLoss.check(value, rounding, typical));
            double median = medianSize(solver.residuals(), weights);
            sharp = rounding <= Math.max(floor, SHARP * median);
            rounding = Math.max(floor, Math.min(rounding / 10, median));
        }
        double[] r = solver.residuals();
        return Vectors.dot(weights, Vectors.of(r.length, i -> r[i] * (r[i] < 0 ? value - 1 : value)));
    }

    /** The scale is the median absolute residual, found in turn with the fit, as in MASS's rlm. */
    private double huber(Marquardt solver, double[] weights, double floor) {
        double scale = Math.max(floor, medianSize(solver.residuals(), weights) / NORMAL_MEDIAN);
        double share = 1;
        double last = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            ResidualLoss loss = ResidualLoss.huber(value * scale);
            solver.minimise(loss);
            double change = Math.max(floor, medianSize(solver.residuals(), weights) / NORMAL_MEDIAN) - scale;
            if (share * Math.abs(change) <= SETTLED * scale + floor) {
                return loss.sum(solver.residuals(), weights);
            }
            // A median can swing between two rows for ever, so each turn back halves the steps.
            share = change * last < 0 && Math.abs(change) > Math.abs(last) / 2 ? share / 2 : share;
            last = change;
            scale += share * change;
        }
        throw new SolverException(
                "the scale of Huber's loss did not settle, as when most rows can be fitted exactly; use the absolute loss");
    }
}
