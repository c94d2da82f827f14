package org.shapefit.glm.internal.family;

/** What a block of rows contributes at given linear predictors: for each row a weight and a score, and two sums. */
public final class Working {
    /** Half the second derivative of each row's deviance in η, or a stand-in for it. */
    final double[] weights;

    /** Minus half the first derivative. */
    final double[] scores;

    double deviance;
    double pearson;

    /** Makes room for a block. */
    public Working(int rows) {
        weights = new double[rows];
        scores = new double[rows];
    }

    /** Returns the working weights. */
    public double[] weights() {
        return weights;
    }

    /** Returns the scores. */
    public double[] scores() {
        return scores;
    }

    /** Returns the deviance: infinite or NaN if some mean is impossible. */
    public double deviance() {
        return deviance;
    }

    /** Returns Pearson's statistic. */
    public double pearson() {
        return pearson;
    }
}
