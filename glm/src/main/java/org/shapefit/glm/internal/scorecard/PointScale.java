package org.shapefit.glm.internal.scorecard;

import org.shapefit.core.internal.check.Checks;

/**
 * Turns the log odds η of an event into points, which rise as the event becomes less likely.
 *
 * @param odds against the event at that score
 * @param doubling the points that double them
 */
public record PointScale(double score, double odds, double doubling) {
    /** Checks the three numbers. */
    public PointScale {
        Checks.finite("the score", score);
        Checks.positive("the odds", odds);
        Checks.positive("the points that double the odds", doubling);
    }

    /** Returns the points for a unit of η. */
    double slope() {
        return -doubling / Math.log(2);
    }

    /** Returns the whole points that a change in η adds. */
    double added(double change) {
        return Math.rint(slope() * change) + 0.0;
    }

    /** Returns the whole points at η. */
    double at(double eta) {
        return Math.rint(score + slope() * (eta + Math.log(odds)));
    }

    /** Returns η at some points. */
    double eta(double points) {
        return (points - score) / slope() - Math.log(odds);
    }
}
