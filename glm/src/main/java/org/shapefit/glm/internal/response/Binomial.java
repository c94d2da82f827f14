package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Erfcx;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;

/** The proportion of successes in as many trials as a row's weight: variance μ(1 − μ). */
public final class Binomial extends CountFamily {

    /** The |η| at which the smaller chance is about exp(−{@link #FARTHEST_LOG}) under the probit link. */
    private static final double FARTHEST_PROBIT = 25;

    /** The η at which the chance of failure is that small under the complementary log-log. */
    private static final double FARTHEST_CLOGLOG = 5.8;

    /** The {@link #startingEta} of a binary row, which most rows are. */
    private final double failure;

    private final double success;

    /** Takes the link, and whether the dispersion is estimated. */
    public Binomial(Link link, boolean quasi) {
        super("binomial", link, List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.LOG, Link.IDENTITY), quasi);
        failure = workingResponse(0, 1);
        success = workingResponse(1, 1);
    }

    @Override
    public Law withLink(Link other) {
        return new Binomial(other, quasi);
    }

    @Override
    public boolean takesTrials() {
        return true;
    }

    @Override
    public @Nullable String fault(double y) {
        return y >= 0 && y <= 1
                ? null
                : "a binomial response must be from 0 to 1; for counts of successes, name the column of trials with --trials or withTrials";
    }

    @Override
    public @Nullable String fault(double successes, double trials) {
        if (!(successes >= 0 && successes <= trials)) {
            return "it must be from 0 to the row's trials, " + Spelling.exact(trials);
        }
        return quasi || (isWhole(successes) && isWhole(trials))
                ? null
                : "it and its trials (" + Spelling.exact(trials)
                        + ") must be whole counts; for a proportion, give the trials as weights";
    }

    @Override
    boolean isWholeCount(double y, double trials) {
        return y == 0 || y == 1 || isWhole(y * trials);
    }

    @Override
    public double greatest() {
        return link == Link.LOG ? 0 : link == Link.IDENTITY ? 1 : Double.POSITIVE_INFINITY;
    }

    @Override
    public boolean isConvex() {
        return true;
    }

    @Override
    public boolean hasExpectedWeights() {
        return link == Link.LOGIT;
    }

    @Override
    public double startingMean(double y, double weight, double overall) {
        return (weight * y + 0.5) / (weight + 1);
    }

    /** The working response at the starting mean, as in R, which saves a step on binary data. */
    @Override
    public double startingEta(double y, double weight, double overall) {
        return weight == 1 && y == 0 ? failure : weight == 1 && y == 1 ? success : workingResponse(y, weight);
    }

    private double workingResponse(double y, double weight) {
        double mean = startingMean(y, weight, 0);
        double eta = link.apply(mean);
        return eta + (y - mean) / LinkDerivatives.first(link, eta, mean);
    }

    @Override
    double rest(double eta) {
        return switch (link) {
            case LOGIT, PROBIT -> link.mean(-eta);
            case CLOGLOG -> Math.exp(-Math.exp(eta));
            case LOG -> 0.0 - Math.expm1(eta);
            default -> 1 - eta;
        };
    }

    @Override
    double varianceAt(double mean, double rest) {
        return mean * rest;
    }

    @Override
    double devianceAt(double y, double mean, double rest) {
        double excess = y > 0.5 ? (1 - y) - rest : mean - y;
        return 2 * (divergence(y, mean, excess) + divergence(1 - y, rest, -excess));
    }

    @Override
    double meanScore(double y, double mean, double rest) {
        return ratio(y, mean) - ratio(1 - y, rest);
    }

    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        return countCurvature(y, mean, slope) + countCurvature(1 - y, rest, slope);
    }

    @Override
    boolean isInTail(double eta) {
        return switch (link) {
            case PROBIT -> Math.abs(eta) > FARTHEST_PROBIT;
            case CLOGLOG -> eta < -FARTHEST_LOG || eta > FARTHEST_CLOGLOG;
            case IDENTITY -> false;
            default -> Math.abs(eta) > FARTHEST_LOG;
        };
    }

    /** One outcome is certain to every digit, so only the other's log chance and its derivatives matter. */
    @Override
    Tail tail(double y, double eta) {
        double upsets = eta > 0 ? 1 - y : y;
        if (upsets == 0) {
            return new Tail(0, 0, 0, 0);
        }
        double surprise = Math.abs(eta);
        double hazard = 1;
        double curvature = 0;
        if (link == Link.PROBIT) {
            double mills = Erfcx.value(Math.abs(eta) / Math.sqrt(2)) * Math.sqrt(Math.PI / 2);
            surprise = eta * eta / 2 + Normal.LOG_ROOT_TWO_PI - Math.log(mills);
            hazard = 1 / mills;
            curvature = 1 - 1 / (eta * eta);
        } else if (link == Link.CLOGLOG && eta > 0) {
            surprise = Math.exp(eta);
            hazard = surprise;
            curvature = surprise;
        }
        double saturated = upsets * Math.log(upsets) + (upsets < 1 ? (1 - upsets) * Math.log1p(-upsets) : 0);
        return new Tail(
                2 * (upsets * surprise + saturated),
                -Math.signum(eta) * upsets * hazard,
                upsets * curvature,
                upsets * upsets * Math.exp(FARTHEST_LOG));
    }

    /** Under the logit link: one exponential and one logarithm for a binary row, and no overflow at any η. */
    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        if (link != Link.LOGIT) {
            super.evaluate(rows, eta, out);
            return;
        }
        double[] y = rows.y();
        double[] prior = rows.weights();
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
            double loss;
            if (y[i] > 0 && y[i] < 1) {
                loss = (distance > FARTHEST_LOG ? tail(y[i], eta[i]).deviance() : devianceAt(upsets, unlikely, likely))
                        / 2;
            } else {
                // The last term gives back what rounding took from 1 + odds, at less cost than log1p.
                loss = upsets * distance + Math.log(1 + odds) - (1 + odds - 1 - odds) * likely;
            }
            out.weights[i] = prior[i] * likely * unlikely;
            out.scores[i] = prior[i] * (eta[i] > 0 ? -excess : excess);
            deviance += out.kept(i, 2 * prior[i] * loss);
            pearson += excess == 0 ? 0 : prior[i] * excess * excess / (likely * unlikely);
        }
        out.deviance = deviance;
        out.objective = out.deviance;
        out.pearson = pearson;
        out.restrain(1);
    }

    @Override
    double saturated(double y, double weight, double trials, double dispersion) {
        return y == 0 || y == 1
                ? 0
                : weight / trials * (stirling(trials) - stirling(trials * y) - stirling(trials * (1 - y)));
    }

    /** An observation is one trial, whose chance is kept 2⁻⁵² from 0 and 1, as scikit-learn keeps it. */
    @Override
    public double logLoss(double y, double eta, double dispersion) {
        return -y * Math.log(Math.max(Vectors.EPSILON, mean(eta)))
                - (1 - y) * Math.log(Math.max(Vectors.EPSILON, rest(clip(eta))));
    }

    @Override
    public boolean canDraw(double weight) {
        return !quasi && isWhole(weight) && weight > 0.5;
    }

    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        return Samplers.binomial(random, Math.round(weight), mean) / Math.rint(weight);
    }
}
