package org.shapefit.glm.internal.family;

import java.io.Serializable;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Normal;
import org.shapefit.core.internal.Spelling;
import org.shapefit.glm.Link;

/**
 * A law with a link, as a function of the linear predictor.
 *
 * @param quasi whether a discrete law's dispersion is estimated, not 1
 * @param size the negative binomial's parameter; NaN if it is to be estimated, or means nothing
 */
public record Likelihood(Law law, Link link, boolean quasi, double size) implements Serializable {
    /** Checks that the law can take the link. */
    public Likelihood {
        Checks.require(
                law.links().contains(link),
                "the " + Spelling.of(law) + " family cannot take the " + link + " link. Its links are: "
                        + Spelling.list(law.links()));
    }

    /** Returns the family's name as users spell it. */
    public String name() {
        return (quasi ? "quasi_" : "") + Spelling.of(law);
    }

    /** Says whether the dispersion is 1. */
    public boolean hasKnownDispersion() {
        return law.isDiscrete() && !quasi;
    }

    /** Says whether the deviance is exactly quadratic in the coefficients. */
    public boolean isLinear() {
        return law == Law.GAUSSIAN && link == Link.IDENTITY;
    }

    /** Says whether η is free of the response's units. */
    public boolean hasUnitlessLink() {
        return link == Link.LOG || link == Link.LOGIT || link == Link.PROBIT || link == Link.CLOGLOG;
    }

    /** Returns 1 − mean without cancellation; only the binomial needs it. */
    private double rest(double eta) {
        return law != Law.BINOMIAL
                ? Double.NaN
                : switch (link) {
                    case LOGIT, PROBIT -> link.mean(-eta);
                    case CLOGLOG -> Math.exp(-Math.exp(eta));
                    case LOG -> -Math.expm1(eta);
                    default -> 1 - eta;
                };
    }

    /** Returns dμ/dη. */
    public double slope(double eta) {
        double mean = link == Link.PROBIT ? Double.NaN : link.mean(eta);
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

    /** Returns the variance of a row of unit weight, at unit dispersion. */
    public double variance(double eta) {
        return law.variance(link.mean(eta), rest(eta), size);
    }

    /** Returns the deviance of a row of unit weight. */
    public double deviance(double y, double eta) {
        return law.deviance(y, link.mean(eta), rest(eta), size);
    }

    /** Returns the expected information in a row of unit weight. */
    public double information(double eta) {
        double slope = slope(eta);
        return slope == 0 ? 0 : slope / variance(eta) * slope;
    }

    /** Returns a mean near y that every link can take, given the overall mean. */
    public double startingMean(double y, double weight, double overall) {
        return switch (law) {
            case BINOMIAL -> (weight * y + 0.5) / (weight + 1);
            case POISSON, NEGATIVE_BINOMIAL -> y + (overall > 0 ? Math.min(overall, 0.5) : 0.5);
            case GAUSSIAN -> link == Link.IDENTITY ? y : Math.max(y, overall / 10);
            default -> 0.9 * y + 0.1 * overall;
        };
    }

    /** Fills in a block's contribution. */
    public void evaluate(double[] y, double[] prior, double[] eta, Working out) {
        if (link == Link.LOGIT) {
            logistic(y, prior, eta, out);
            return;
        }
        for (int i = 0; i < y.length; i++) {
            double mean = link.mean(eta[i]);
            double rest = rest(eta[i]);
            double slope = slope(eta[i]);
            double pull = prior[i] * law.pull(y[i], mean, rest, size);
            out.scores[i] = pull * slope;
            out.weights[i] = prior[i] * information(eta[i]);
            out.deviance += prior[i] * law.deviance(y[i], mean, rest, size);
            out.pearson += pull * (y[i] - mean);
        }
    }

    /** One exponential and one logarithm for a binary row, and no overflow at any η. */
    private static void logistic(double[] y, double[] prior, double[] eta, Working out) {
        double deviance = 0;
        double pearson = 0;
        for (int i = 0; i < y.length; i++) {
            double distance = Math.abs(eta[i]);
            double odds = Math.exp(-distance);
            double likely = 1 / (1 + odds);
            double unlikely = odds * likely;
            // The share of the row that took the less likely outcome.
            double upsets = eta[i] > 0 ? 1 - y[i] : y[i];
            double excess = upsets - unlikely;
            double loss = upsets * distance + (odds < 1e-5 ? odds * (1 - odds * (0.5 - odds / 3)) : -Math.log(likely));
            if (y[i] > 0 && y[i] < 1) {
                loss += y[i] * Math.log(y[i]) + (1 - y[i]) * Math.log1p(-y[i]);
            }
            out.weights[i] = prior[i] * likely * unlikely;
            out.scores[i] = prior[i] * (eta[i] > 0 ? -excess : excess);
            deviance += prior[i] * loss;
            pearson += excess == 0 ? 0 : prior[i] * excess * excess / (likely * unlikely);
        }
        out.deviance += 2 * deviance;
        out.pearson += pearson;
    }
}
