package org.shapefit.glm.internal.response;

import java.util.Arrays;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** The check losses of several levels, whose curves are fitted together. It is no law of one linear predictor. */
public final class QuantileLevels extends Loss {
    /** Enough for every whole percentage. */
    private static final int MOST_LEVELS = 99;

    private final double[] levels;

    private QuantileLevels(double[] levels) {
        super("quantile(" + String.join(", ", Lists.of(levels.length, k -> Spelling.exact(levels[k]))) + ")", 1);
        this.levels = levels;
    }

    /** Checks and sorts the levels. */
    public static QuantileLevels of(double[] given) {
        Checks.require(given.length >= 2, "centiles need at least two levels, as in quantile(0.1, 0.5, 0.9)");
        Checks.require(
                given.length <= MOST_LEVELS,
                "the family has " + given.length + " quantiles, but the limit is " + MOST_LEVELS);
        double[] levels = Vectors.map(given, level -> Checks.fraction("the quantile", level));
        Arrays.sort(levels);
        for (int k = 1; k < levels.length; k++) {
            Checks.require(levels[k] > levels[k - 1], "the quantile " + Spelling.exact(levels[k]) + " is given twice");
        }
        return new QuantileLevels(levels);
    }

    @Override
    public double[] centileLevels() {
        return levels.clone();
    }

    @Override
    public void checkOneCurve() {
        throw refusal();
    }

    private IllegalArgumentException refusal() {
        return new IllegalArgumentException("the family " + name()
                + " has several curves, which shapefit fit and evaluate take, and Glm.fitCentiles and"
                + " CrossValidation.runCentiles; a test, an interval, a search, Glm.fit or a fit on Spark needs one"
                + " level, as in quantile(" + Spelling.exact(levels[levels.length - 1]) + ")");
    }

    @Override
    double value(double residual) {
        throw refusal();
    }

    @Override
    double score(double residual) {
        throw refusal();
    }

    @Override
    double curvature(double residual) {
        throw refusal();
    }

    @Override
    double majoriser(double residual) {
        throw refusal();
    }
}
