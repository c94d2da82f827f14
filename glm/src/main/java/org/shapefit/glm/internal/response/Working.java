package org.shapefit.glm.internal.response;

import java.util.Arrays;

/**
 * What a block of rows contributes at given linear predictors. A row's working weight is its own curvature, which gives
 * Newton's rate, but at least the {@code damping} times a safe weight: the expected information, or a majoriser's.
 */
public final class Working {
    /** The damping that asks for the expected information, as standard errors use. */
    public static final double EXPECTED = -1;

    final double damping;

    /** The null model's information in a row of unit weight. */
    final double typical;

    /** Half the second derivative of each row's objective in η, or a stand-in for it. */
    final double[] weights;

    /** Minus half the first derivative. */
    final double[] scores;

    double objective;
    double deviance;
    double pearson;

    /** Makes room for a block. */
    public Working(int rows, double damping, double typical) {
        this.damping = damping;
        this.typical = typical;
        weights = new double[rows];
        scores = new double[rows];
    }

    /** Returns the expected weights, and the scores, of some rows. It changes η to the nearest in range. */
    public static Working expected(Law law, Observations rows, double[] eta, double typical) {
        Arrays.setAll(eta, i -> law.clip(eta[i]));
        Working working = new Working(eta.length, EXPECTED, typical);
        law.evaluate(rows, eta, working);
        return working;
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
