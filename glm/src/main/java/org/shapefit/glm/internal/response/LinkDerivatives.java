package org.shapefit.glm.internal.response;

import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;

/** What the fitter needs of a {@link Link} beyond its public methods. */
final class LinkDerivatives {
    private LinkDerivatives() {}

    static boolean isUnitless(Link link) {
        return link == Link.LOG || link == Link.LOGIT || link == Link.PROBIT || link == Link.CLOGLOG;
    }

    /** Returns dμ/dη. */
    static double first(Link link, double eta, double mean) {
        return switch (link) {
            case IDENTITY -> 1;
            case LOG -> mean;
            case LOGIT -> mean * link.mean(-eta);
            case PROBIT -> Normal.density(eta);
            case CLOGLOG -> Math.exp(eta - Math.exp(eta));
            case INVERSE -> -mean * mean;
            case INVERSE_SQUARE -> -mean * mean * mean / 2;
            case SQRT -> 2 * eta;
        };
    }

    /** Returns d²μ/dη², given the first derivative. */
    static double second(Link link, double eta, double mean, double slope) {
        return switch (link) {
            case IDENTITY -> 0;
            case LOG -> mean;
            case LOGIT -> slope * (1 - 2 * mean);
            case PROBIT -> -eta * slope;
            case CLOGLOG -> slope == 0 ? 0 : -slope * Math.expm1(eta);
            case INVERSE -> -2 * slope * mean;
            case INVERSE_SQUARE -> -1.5 * slope / eta;
            case SQRT -> 2;
        };
    }
}
