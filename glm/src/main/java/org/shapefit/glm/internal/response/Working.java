package org.shapefit.glm.internal.response;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * What a block of rows contributes at given linear predictors. A row's working weight is its own curvature, which gives
 * Newton's rate, but at least the {@code damping} times a safe weight: the expected information, or a majoriser's.
 */
public final class Working {
    /** The damping that asks for the expected information, as standard errors use. */
    public static final double EXPECTED = -1;

    /**
     * The damping that leaves the observed information as it is, even where it is negative, and keeps each row's
     * deviance.
     */
    private static final double OBSERVED = -1e6;

    /** The observed information can be zero or negative, so a row keeps at least this share of the expected. */
    static final double LEAST_DAMPING = 0.05;

    /** The most units that a row asks η to move at full damping. */
    private static final double RESTRAINED_STEP = 5;

    /** A restrained row has at least this share of the largest weight, so that rounding in that cannot move it. */
    private static final double RESTRAINED_SHARE = 1e-10;

    final double damping;

    /** The null model's information in a row of unit weight. */
    final double typical;

    /** Half the second derivative of each row's objective in η, or a stand-in for it. */
    final double[] weights;

    /** Minus half the first derivative. */
    final double[] scores;

    /** Each row's deviance; empty unless it was asked for. */
    final double[] deviances;

    double objective;
    double deviance;
    double pearson;

    @Nullable
    Border border;

    /** Makes room for a block. */
    public Working(int rows, double damping, double typical) {
        this.damping = damping;
        this.typical = typical;
        weights = new double[rows];
        scores = new double[rows];
        deviances = new double[damping == OBSERVED ? rows : 0];
    }

    /** Returns the observed weights, the scores and the deviances of some rows whose η are in range. */
    public static Working observed(Law law, Observations rows, double[] eta) {
        Working working = new Working(eta.length, OBSERVED, 1);
        law.evaluate(rows, eta, working);
        return working;
    }

    /** Returns a row's deviance, after keeping it if it was asked for. */
    double kept(int row, double own) {
        if (row < deviances.length) {
            deviances[row] = own;
        }
        return own;
    }

    /**
     * Returns each row's deviance, or for a {@link JointLaw} minus twice its log-likelihood, in an {@link #observed}
     * block.
     */
    public double[] deviances() {
        return deviances;
    }

    /** Returns the expected weights, and the scores, of some rows. It changes η to the nearest in range. */
    public static Working expected(Law law, Observations rows, double[] eta, double typical) {
        Arrays.setAll(eta, i -> law.clip(eta[i]));
        Working working = new Working(eta.length, EXPECTED, typical);
        law.evaluate(rows, eta, working);
        return working;
    }

    /**
     * Under a link free of units, a row far from its response has a score but hardly any curvature, and asks for a vast
     * step. Once steps have had to be shortened, its weight is raised so that it asks for a few units at most.
     */
    void restrain(double unit) {
        if (damping > LEAST_DAMPING) {
            double least = RESTRAINED_SHARE * Vectors.largest(weights);
            for (int i = 0; i < weights.length; i++) {
                weights[i] = Math.max(
                        weights[i],
                        (damping - LEAST_DAMPING) * Math.max(least, Math.abs(scores[i]) / (RESTRAINED_STEP * unit)));
            }
        }
    }

    /** Returns how the rows involve the law's own coefficients, if it has any. */
    public @Nullable Border border() {
        return border;
    }

    /** Returns the working weights. */
    public double[] weights() {
        return weights;
    }

    /** Returns the scores. */
    public double[] scores() {
        return scores;
    }

    /** Returns what the steps minimise: the deviance, unless a loss's corner is rounded. */
    public double objective() {
        return objective;
    }

    /** Returns the deviance or loss: infinite or NaN if some mean is impossible. */
    public double deviance() {
        return deviance;
    }

    /** Returns Pearson's statistic; for a loss, the sum of the squared scores. */
    public double pearson() {
        return pearson;
    }
}
