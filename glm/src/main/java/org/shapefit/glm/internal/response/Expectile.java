package org.shapefit.glm.internal.response;

import java.util.random.RandomGenerator;
import org.shapefit.core.internal.text.Spelling;

/** Squares, weighted 2 × level above the fit and 2 × (1 − level) below it (Newey and Powell, 1987). */
public final class Expectile extends Loss {
    private final double level;

    /** Takes a level strictly between 0 and 1. */
    public Expectile(double level) {
        super("expectile(" + Spelling.exact(level) + ")", 1);
        this.level = level;
    }

    @Override
    double value(double residual) {
        return score(residual) * residual;
    }

    @Override
    double score(double residual) {
        return curvature(residual) * residual;
    }

    @Override
    double curvature(double residual) {
        return 2 * (residual < 0 ? 1 - level : level);
    }

    @Override
    double majoriser(double residual) {
        return 2 * Math.max(level, 1 - level);
    }

    @Override
    public void fit(Fitting fitting) {
        fitting.converge(Gaussian.IDENTITY);
        fitting.converge(this);
    }

    /** The error whose score is the residual's, with a random sign. */
    @Override
    public double wildError(RandomGenerator random, double residual) {
        double score = random.nextBoolean() ? score(residual) : -score(residual);
        return score / curvature(score);
    }
}
