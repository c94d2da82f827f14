package org.shapefit.glm.internal.family;

import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;

/**
 * The exponential families, as functions of the response y and its mean. For the binomial, y is a proportion and
 * {@code rest} is 1 − mean, passed apart so that it keeps its digits; {@code size} is the negative binomial's
 * parameter.
 */
public enum Law {
    /** Constant variance. */
    GAUSSIAN(Link.IDENTITY, Link.LOG, Link.INVERSE, Link.SQRT),
    /** Variance μ(1 − μ). */
    BINOMIAL(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.LOG, Link.IDENTITY),
    /** Variance μ. */
    POISSON(Link.LOG, Link.IDENTITY, Link.SQRT),
    /** Variance μ + μ²/size. */
    NEGATIVE_BINOMIAL(Link.LOG, Link.IDENTITY, Link.SQRT),
    /** Variance μ². */
    GAMMA(Link.INVERSE, Link.LOG, Link.IDENTITY, Link.SQRT),
    /** Variance μ³. */
    INVERSE_GAUSSIAN(Link.INVERSE_SQUARE, Link.INVERSE, Link.LOG, Link.IDENTITY, Link.SQRT);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Link> links;

    Law(Link... links) {
        this.links = List.of(links);
    }

    /** Returns the links that it can take, R's default first. */
    public List<Link> links() {
        return links;
    }

    /** Says whether the response counts something. */
    public boolean isDiscrete() {
        return this == BINOMIAL || this == POISSON || this == NEGATIVE_BINOMIAL;
    }

    /** Returns the variance at unit dispersion and weight. */
    public double variance(double mean, double rest, double size) {
        return switch (this) {
            case GAUSSIAN -> 1;
            case BINOMIAL -> mean * rest;
            case POISSON -> mean;
            case NEGATIVE_BINOMIAL -> mean * (1 + mean / size);
            case GAMMA -> mean * mean;
            case INVERSE_GAUSSIAN -> mean * mean * mean;
        };
    }

    /** Returns one row's deviance at unit weight. */
    public double deviance(double y, double mean, double rest, double size) {
        return switch (this) {
            case GAUSSIAN -> (y - mean) * (y - mean);
            case BINOMIAL -> 2 * (divergence(y, mean) + divergence(1 - y, rest));
            case POISSON -> 2 * divergence(y, mean);
            case NEGATIVE_BINOMIAL -> 2 * (divergence(y, mean) - divergence(y + size, mean + size));
            case GAMMA -> 2 * divergence(mean, y) / mean;
            case INVERSE_GAUSSIAN -> mean > 0 ? (y - mean) / mean * ((y - mean) / mean) / y : Double.NaN;
        };
    }

    /** Returns a log(a/b) − a + b, which is never negative, without cancellation when a is near b. */
    private static double divergence(double a, double b) {
        if (a == 0) {
            return b;
        }
        double excess = (b - a) / a;
        return Math.abs(excess) < 0.5 ? a * (excess - Math.log1p(excess)) : a * Math.log(a / b) - a + b;
    }

    /** Returns (y − mean)/variance, by its limit where the mean reaches the edge of its range together with y. */
    double pull(double y, double mean, double rest, double size) {
        return switch (this) {
            case BINOMIAL -> ratio(y, mean) - ratio(1 - y, rest);
            case POISSON -> ratio(y, mean) - 1;
            case NEGATIVE_BINOMIAL -> ratio(y, mean) - (y + size) / (mean + size);
            default -> (y - mean) / variance(mean, rest, size);
        };
    }

    /** Returns minus the derivative of the {@link #pull} in the mean, times slope². */
    double stiffness(double y, double mean, double rest, double size, double slope) {
        double relative = slope / mean;
        double successes = y == 0 ? 0 : y * relative * relative;
        return switch (this) {
            case GAUSSIAN -> slope * slope;
            case BINOMIAL -> successes + (y == 1 ? 0 : (1 - y) * (slope / rest) * (slope / rest));
            case POISSON -> successes;
            case NEGATIVE_BINOMIAL -> successes - (y + size) * Math.pow(slope / (mean + size), 2);
            case GAMMA -> 2 * successes / mean - relative * relative;
            case INVERSE_GAUSSIAN -> (3 * successes / mean - 2 * relative * relative) / mean;
        };
    }

    private static double ratio(double part, double whole) {
        return part == 0 ? 0 : part / whole;
    }

    /**
     * Returns one row's log-likelihood at mean = y, as R counts it: weights are precisions for the Gaussian, and
     * frequencies otherwise.
     */
    public double saturated(double y, double weight, double trials, double dispersion, double size) {
        return switch (this) {
            case GAUSSIAN -> -Normal.LOG_ROOT_TWO_PI - Math.log(dispersion / weight) / 2;
            case BINOMIAL ->
                y == 0 || y == 1
                        ? 0
                        : weight / trials * (stirling(trials) - stirling(trials * y) - stirling(trials * (1 - y)));
            case POISSON -> -weight * stirling(y);
            case NEGATIVE_BINOMIAL ->
                y == 0 ? 0 : weight * (stirling(y + size) - stirling(size) - stirling(y) - Math.log1p(y / size));
            case GAMMA -> -weight * (stirling(1 / dispersion) + Math.log(y * dispersion));
            case INVERSE_GAUSSIAN -> -weight * (Normal.LOG_ROOT_TWO_PI + Math.log(dispersion) / 2 + 1.5 * Math.log(y));
        };
    }

    /** Returns log Γ(x + 1) − x log x + x. */
    private static double stirling(double x) {
        if (x > 100) {
            double square = 1 / (x * x);
            return Normal.LOG_ROOT_TWO_PI + Math.log(x) / 2 + (1.0 / 12 - (1.0 / 360 - square / 1260) * square) / x;
        }
        return x == 0 ? 0 : Gamma.logGamma(x + 1) - x * Math.log(x) + x;
    }
}
