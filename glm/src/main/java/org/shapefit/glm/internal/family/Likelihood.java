package org.shapefit.glm.internal.family;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;

/**
 * A law with a link, as a function of the linear predictor.
 *
 * @param quasi whether a discrete law's dispersion is estimated, not 1
 * @param size the negative binomial's parameter; NaN if it is to be estimated, or means nothing
 * @param loss what replaces the Gaussian's squares, if anything
 */
public record Likelihood(
        Law law,
        Link link,
        boolean quasi,
        double size,
        @Nullable Loss loss) implements Serializable {
    private static final double LEAST_SHARE = 0.05;

    /** At the edge of the range the expected information is infinite; this multiple of the typical stands for that. */
    private static final double AT_EDGE = 1e9;

    /** Checks that the law can take the link. */
    public Likelihood {
        Checks.require(
                law.links().contains(link),
                "the " + Spelling.of(law) + " family cannot take the " + link + " link. Its links are: "
                        + Spelling.list(law.links()));
        Checks.require(
                loss == null || link == Link.IDENTITY,
                "a quantile, expectile or Huber loss takes only the identity link");
    }

    /** Returns the family with another link. */
    public Likelihood withLink(Link other) {
        return new Likelihood(law, other, quasi, size, loss);
    }

    /** Returns the negative binomial with this size. */
    public Likelihood withSize(double other) {
        return new Likelihood(law, link, quasi, other, loss);
    }

    /** Returns the family with another loss, or with squares. */
    public Likelihood withLoss(@Nullable Loss other) {
        return new Likelihood(law, link, quasi, size, other);
    }

    /** Returns the least η that gives a mean in range. */
    public double least() {
        return hasUnitlessLink() || (law == Law.GAUSSIAN && link != Link.SQRT) ? Double.NEGATIVE_INFINITY : 0;
    }

    /** Returns the greatest η that gives a mean in range. */
    public double greatest() {
        return law == Law.BINOMIAL && (link == Link.LOG || link == Link.IDENTITY)
                ? link.apply(1)
                : Double.POSITIVE_INFINITY;
    }

    /** Returns the nearest η in range. */
    public double clip(double eta) {
        return Math.max(least(), Math.min(greatest(), eta));
    }

    /** Returns the mean, held at the edge of its range where η is beyond it. */
    public double mean(double eta) {
        return link.mean(clip(eta));
    }

    /** Says whether the observed and the expected information are the same. */
    public boolean isCanonical() {
        return link == law.links().get(0) && law != Law.NEGATIVE_BINOMIAL;
    }

    /** Returns the family's name as users spell it. */
    public String name() {
        if (loss != null) {
            return Spelling.of(loss.kind())
                    + (loss.kind() == Loss.Kind.LAD ? "" : "(" + Spelling.exact(loss.parameter()) + ")");
        }
        return (quasi ? "quasi_" : "")
                + Spelling.of(law)
                + (Double.isNaN(size) ? "" : "(" + Spelling.exact(size) + ")");
    }

    /** Says whether the dispersion is 1. */
    public boolean hasKnownDispersion() {
        return law.isDiscrete() && !quasi;
    }

    /** Says whether the deviance is exactly quadratic in the coefficients. */
    public boolean isLinear() {
        return law == Law.GAUSSIAN && link == Link.IDENTITY && loss == null;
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
                    case LOG -> 0.0 - Math.expm1(eta);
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

    /** Returns d²μ/dη². */
    private double bend(double eta, double mean, double slope) {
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

    /** Returns the variance of a row of unit weight, at unit dispersion; an unknown size counts as the Poisson's. */
    public double variance(double eta) {
        return law.variance(mean(eta), rest(clip(eta)), Double.isNaN(size) ? Double.POSITIVE_INFINITY : size);
    }

    /** Returns the deviance, or the loss, of a row of unit weight. */
    public double deviance(double y, double eta) {
        return loss != null ? loss.value(y - eta) : law.deviance(y, mean(eta), rest(clip(eta)), size);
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

    /**
     * Fills in a block's contribution at linear predictors in range. The weights are the observed information, which
     * gives Newton's rate and stays finite at the edge of the range, but never less than a small share of the expected.
     *
     * @param typical the null model's information in a row of unit weight
     * @param expected whether to give the expected information instead
     */
    public void evaluate(double[] y, double[] prior, double[] eta, double typical, boolean expected, Working out) {
        if (loss != null) {
            loss.evaluate(y, prior, eta, out);
            return;
        }
        if (link == Link.LOGIT) {
            logistic(y, prior, eta, out);
            return;
        }
        boolean canonical = isCanonical();
        for (int i = 0; i < y.length; i++) {
            double mean = link.mean(eta[i]);
            double rest = rest(eta[i]);
            double slope = link == Link.LOG ? mean : slope(eta[i]);
            double pull = law.pull(y[i], mean, rest, size);
            double weight =
                    slope == 0 ? (link == Link.SQRT ? typical : 0) : slope / law.variance(mean, rest, size) * slope;
            if (!canonical && !expected) {
                weight = Math.max(
                        LEAST_SHARE * Math.min(weight, typical),
                        law.stiffness(y[i], mean, rest, size, slope) - pull * bend(eta[i], mean, slope));
            }
            out.scores[i] = prior[i] * pull * slope;
            out.weights[i] = prior[i] * (expected && law.isDiscrete() ? Math.min(weight, AT_EDGE * typical) : weight);
            out.deviance += prior[i] * law.deviance(y[i], mean, rest, size);
            out.pearson += prior[i] * pull * (y[i] - mean);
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
