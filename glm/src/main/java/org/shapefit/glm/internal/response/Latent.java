package org.shapefit.glm.internal.response;

import org.apache.commons.numbers.gamma.Erfcx;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;

/** The log-concave law of a standardised error that is seen only between two thresholds, or beyond a time. */
enum Latent {
    LOGISTIC(Link.LOGIT),
    NORMAL(Link.PROBIT),
    /** The least extreme value, which is the logarithm of an exponential variable. */
    EXTREME(Link.CLOGLOG);

    /** Below this, 1 − exp(−eᶻ) is eᶻ to every digit. */
    private static final double TINY_LOG = -40;

    /** Newton's steps that take a value in the far tail from one digit to all. */
    private static final int TAIL_STEPS = 5;

    /** Its quantile function, whose inverse is its distribution function. */
    final Link link;

    Latent(Link link) {
        this.link = link;
    }

    double logDensity(double z) {
        return switch (this) {
            case LOGISTIC -> logBelow(z) + logBelow(-z);
            case NORMAL -> -z * z / 2 - Normal.LOG_ROOT_TWO_PI;
            case EXTREME -> z - Math.exp(z);
        };
    }

    /** Returns the derivative of the log density. */
    double slope(double z) {
        return switch (this) {
            case LOGISTIC -> -Math.tanh(z / 2);
            case NORMAL -> -z;
            case EXTREME -> -Math.expm1(z);
        };
    }

    /** Returns minus its second derivative. */
    double curvature(double z) {
        return switch (this) {
            case LOGISTIC -> 2 * Math.exp(logDensity(z));
            case NORMAL -> 1;
            case EXTREME -> Math.exp(z);
        };
    }

    double logBelow(double z) {
        return switch (this) {
            case LOGISTIC -> Math.min(0, z) - Math.log1p(Math.exp(-Math.abs(z)));
            case NORMAL ->
                z > 0 ? Math.log1p(-Normal.below(-z)) : Math.log(Erfcx.value(-z / Math.sqrt(2)) / 2) - z * z / 2;
            case EXTREME ->
                z < TINY_LOG ? z : z > 0 ? Math.log1p(-Math.exp(-Math.exp(z))) : Math.log(-Math.expm1(-Math.exp(z)));
        };
    }

    double logAbove(double z) {
        return this == EXTREME ? -Math.exp(z) : logBelow(-z);
    }

    /** Returns the density over the chance of a greater value. */
    double hazard(double z) {
        if (this == NORMAL && z > 0) {
            // The two logarithms share a term z²/2, which would cost their difference its digits.
            return Math.sqrt(2 / Math.PI) / Erfcx.value(z / Math.sqrt(2));
        }
        return this == EXTREME ? Math.exp(z) : Math.exp(logDensity(z) - logAbove(z));
    }

    /** Returns the hazard's derivative. */
    double hazardSlope(double z) {
        return this == EXTREME ? Math.exp(z) : Math.max(0, hazard(z) * (hazard(z) + slope(z)));
    }

    /** Returns the value beyond which lies a chance with this logarithm. */
    double beyond(double logChance) {
        if (this == EXTREME) {
            return Math.log(-logChance);
        }
        if (logChance > TINY_LOG) {
            return logChance > -1 ? link.apply(-Math.expm1(logChance)) : -link.apply(Math.exp(logChance));
        }
        // So far out the chance itself may underflow, and Newton's steps find the value from its leading term.
        double z = this == NORMAL ? Math.sqrt(-2 * logChance) : -logChance;
        for (int step = 0; step < TAIL_STEPS; step++) {
            z += (logAbove(z) - logChance) / hazard(z);
        }
        return z;
    }

    /** Returns the log chance between two bounds, which may be infinite, from the tail in which it keeps its digits. */
    double logBetween(double lower, double upper) {
        boolean low = lower + upper < 0;
        double outer = low ? logBelow(upper) : logAbove(lower);
        double inner = low ? logBelow(lower) : logAbove(upper);
        double gap = inner - outer;
        double rest = gap < -1 ? Math.log1p(-Math.exp(gap)) : Math.log(-Math.expm1(gap));
        return outer == Double.NEGATIVE_INFINITY ? outer : outer + rest;
    }
}
