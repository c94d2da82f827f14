package org.shapefit.glm.internal.fit;

import org.shapefit.glm.internal.response.Law;

/**
 * Recognises steps that are on their way to an infinite η, as under separation, and says how many to take as one. That
 * saves most of the passes that the way to the limit would cost.
 */
final class Drift {
    /** Towards an infinite η a Newton step moves 1 under the logit and log links, and 0.03 or more under the others. */
    static final double ESCAPING = 1e-3;

    /** Near a maximum each move is far less than the last. One of at least this share of it is drifting to infinity. */
    private static final double STEADY = 0.8;

    /** Drifting steps are taken this many at once, but for no longer a move than this in η. */
    private static final double MOST_AT_ONCE = 8;

    /**
     * Newton's step gains what it promises, and one along a straight slope twice that. Steps that gain this many times
     * their promise are held back by the ridge of a singular Hessian.
     */
    private static final double STRAIGHT = 1.9;

    /** After this many of them in a row, ever more are taken at once. */
    private static final int LONG_CRAWL = 5;

    /** Their number grows by the factor that cuts a failed step, so one cut undoes an overshoot. */
    private static final double GROWTH = StepControl.SHORTENING;

    private int crawl;

    /**
     * Notes a step and the fall that it brought, and returns how many such steps to take next: one, unless they crawl.
     *
     * @param ridged whether the step was taken whole, for a real gain, under a singular Hessian
     */
    double afterCrawl(Step step, double fall, boolean ridged) {
        crawl = ridged && fall > STRAIGHT * step.gain() ? crawl + 1 : 0;
        return crawl > LONG_CRAWL ? Math.pow(GROWTH, crawl - LONG_CRAWL) : 1;
    }

    /**
     * Says whether separated rows are drifting. Each step then moves them about as far as the last, and gains less than
     * one unit of deviance, so that the other rows have settled.
     */
    static boolean isSteady(Law law, Step step, double move, double lastMove) {
        return law.hasUnitlessLink() && !law.isBounded() && move > STEADY * lastMove && step.gain() < 1;
    }

    /** Returns how many steady steps with this move to take at once. */
    static double atOnce(double move) {
        return move > ESCAPING ? MOST_AT_ONCE / Math.max(1, move) : 1;
    }
}
