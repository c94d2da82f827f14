package org.shapefit.glm.internal.family;

import java.io.Serializable;

/**
 * A loss other than squares, on the identity link. Each has a quadratic majoriser (Lange, Hunter and Yang 2000,
 * Examples 2 and 5) whose steps are safe but slow, and a curvature whose Newton steps are fast but may overshoot; the
 * working weight blends the two.
 *
 * @param parameter the level of a quantile or expectile, or Huber's constant
 * @param scale the residuals' scale: it puts the check loss in squared units, and sets Huber's threshold
 * @param rounding the width over which the check loss's corner is rounded
 * @param caution the share of the majoriser in the working weight
 */
public record Loss(Kind kind, double parameter, double scale, double rounding, double caution) implements Serializable {
    /** Which loss. */
    public enum Kind {
        /** The check loss. */
        QUANTILE,
        /** Twice the check loss at ½. */
        LAD,
        /** Squares, weighted by their sign. */
        EXPECTILE,
        /** Squares near zero, and absolute values beyond. */
        HUBER
    }

    /** Returns a loss that has not met the data. */
    public static Loss of(Kind kind, double parameter) {
        return new Loss(kind, parameter, 1, 0, 1);
    }

    /** Says whether the loss has a corner at zero. */
    public boolean hasCorner() {
        return kind == Kind.QUANTILE || kind == Kind.LAD;
    }

    /** Returns the loss with another scale and rounding. */
    public Loss at(double newScale, double newRounding) {
        return new Loss(kind, parameter, newScale, newRounding, caution);
    }

    /** Returns the loss with another share of the majoriser. */
    public Loss withCaution(double share) {
        return new Loss(kind, parameter, scale, rounding, share);
    }

    /** Returns the loss of a residual as users know it; expectile and Huber losses are r² where they are squares. */
    public double value(double r) {
        double side = r < 0 ? 1 - parameter : parameter;
        double threshold = parameter * scale;
        return switch (kind) {
            case QUANTILE -> side * Math.abs(r);
            case LAD -> Math.abs(r);
            case EXPECTILE -> 2 * side * r * r;
            case HUBER -> Math.abs(r) <= threshold ? r * r : threshold * (2 * Math.abs(r) - threshold);
        };
    }

    void evaluate(double[] y, double[] prior, double[] eta, Working out) {
        for (int i = 0; i < y.length; i++) {
            double r = y[i] - eta[i];
            double value;
            double score;
            double curvature;
            double majoriser;
            if (hasCorner()) {
                // The logarithmic barrier of the linear program, whose majoriser is Hunter and Lange's 1/(ε + |r|).
                double length = Math.hypot(r, rounding);
                majoriser = scale / (rounding + length);
                value = 2
                        * scale
                        * (length
                                - rounding * Math.log((rounding + length) / (2 * rounding))
                                + (2 * parameter - 1) * r);
                score = majoriser * r + scale * (2 * parameter - 1);
                curvature = majoriser * rounding / length;
            } else if (kind == Kind.EXPECTILE) {
                curvature = 2 * (r < 0 ? 1 - parameter : parameter);
                majoriser = 2 * Math.max(parameter, 1 - parameter);
                score = curvature * r;
                value = score * r;
            } else {
                majoriser = Math.min(1, parameter * scale / Math.abs(r));
                curvature = majoriser < 1 ? 0 : 1;
                score = majoriser * r;
                value = value(r);
            }
            out.weights[i] = prior[i] * (curvature + caution * (majoriser - curvature));
            out.scores[i] = prior[i] * score;
            out.deviance += prior[i] * value;
            out.pearson += prior[i] * score * score;
        }
    }
}
