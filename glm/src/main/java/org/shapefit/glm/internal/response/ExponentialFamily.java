package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/**
 * A law that is known by its variance function (McCullagh and Nelder 1989, chapter 2). Subclasses give functions of the
 * response and its mean, and this class takes them through the link. Their argument {@code rest} is 1 − mean, passed
 * apart so that it keeps its digits; only the binomial uses it.
 */
public abstract class ExponentialFamily extends Law {
    /** The infinite information at the edge of a count's range is cut to this multiple of the typical. */
    private static final double AT_EDGE = 1e9;

    /** A row whose deviance is this small a share of a typical row's cannot show in any statistic. */
    static final double NEGLIGIBLE = 1e-11;

    /** Beyond this, Stirling's series gives log Γ to rounding, without the cancellation of the direct form. */
    private static final double STIRLING = 100;

    /** Up to this |log μ|, the square of a mean fits in a double with room to spare. */
    static final double FARTHEST_LOG = 330;

    /** Takes the link, and those that the law can take. */
    ExponentialFamily(String law, Link link, List<Link> links) {
        super(law, link);
        if (!links.contains(link)) {
            throw new IllegalArgumentException(
                    "the " + law + " family cannot take the " + link + " link. Its links are: " + Spelling.list(links));
        }
    }

    /** Returns the variance at unit dispersion and weight. */
    abstract double varianceAt(double mean, double rest);

    /** Returns one row's deviance at unit weight. */
    abstract double devianceAt(double y, double mean, double rest);

    /** Returns the log-likelihood's derivative in the mean, (y − mean)/variance, by its limit where both are zero. */
    double meanScore(double y, double mean, double rest) {
        return (y - mean) / varianceAt(mean, rest);
    }

    /** Returns minus the second derivative in the mean, times slope², which keeps it from overflowing. */
    abstract double meanCurvature(double y, double mean, double rest, double slope);

    /** Returns one row's log-likelihood at mean = y. */
    abstract double saturated(double y, double weight, double second, double dispersion);

    /** Draws the mean of as many observations as the weight. */
    abstract double draw(RandomGenerator random, double mean, double weight, double dispersion);

    @Override
    public final double drawAt(RandomGenerator random, double eta, double weight, double dispersion) {
        return draw(random, mean(eta), weight, dispersion);
    }

    /** A row's contribution where its mean, or a power of it, no longer fits in a double. */
    record Tail(double deviance, double score, double curvature, double pearson) {}

    /** Says whether η is that far out. */
    boolean isInTail(double eta) {
        return link == Link.LOG && Math.abs(eta) > FARTHEST_LOG;
    }

    /** Under the log link, a deviance that is not vast there is linear in η to every digit. */
    Tail tail(double y, double eta) {
        double last = Math.copySign(FARTHEST_LOG, eta);
        double mean = link.mean(last);
        double slope = meanScore(y, mean, rest(last));
        double score = y == 0 && eta < 0 ? 0 : slope * mean;
        return new Tail(
                y == 0 && eta < 0 ? 0 : devianceAt(y, mean, rest(last)) - 2 * score * (eta - last),
                score,
                0,
                slope * (y - mean));
    }

    /** Returns 1 − mean. */
    double rest(double eta) {
        return Double.NaN;
    }

    /** Says whether the response can lie on the edge of its range, as a count can, so that its mean can too. */
    boolean isDiscrete() {
        return false;
    }

    /** Returns the dispersion at which R's {@code logLik} is taken: the mean deviance, with weights as frequencies. */
    double likelihoodDispersion(Moments moments, double deviance) {
        return hasKnownDispersion() ? 1 : deviance / moments.weight();
    }

    @Override
    public double least() {
        return hasUnitlessLink() ? Double.NEGATIVE_INFINITY : 0;
    }

    @Override
    public int ownParameters() {
        return hasKnownDispersion() ? 0 : 1;
    }

    @Override
    public boolean canDraw(double weight) {
        return true;
    }

    @Override
    public final double variance(double eta) {
        return varianceAt(mean(eta), rest(clip(eta)));
    }

    @Override
    public final double deviance(double y, double eta) {
        return isInTail(clip(eta)) ? tail(y, eta).deviance : devianceAt(y, mean(eta), rest(clip(eta)));
    }

    @Override
    public final double information(double eta) {
        double slope = LinkDerivatives.first(link, eta, link.mean(eta));
        return slope == 0 ? 0 : slope / variance(eta) * slope;
    }

    @Override
    public int limitSide(double y) {
        double eta = link.apply(y);
        return isDiscrete() && Double.isInfinite(eta) ? (int) Math.signum(eta) : 0;
    }

    @Override
    public boolean isAtLimit(double y, double weight, double eta, double typical, double hidden) {
        if (limitSide(y) == 0) {
            return false;
        }
        double deviance = deviance(y, eta);
        return Math.max(1, weight) * deviance <= NEGLIGIBLE * Math.min(1, typical) || weight * deviance <= hidden;
    }

    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        boolean canonical = hasExpectedWeights();
        double most = isDiscrete() && isBounded() ? AT_EDGE * out.typical : Double.POSITIVE_INFINITY;
        for (int i = 0; i < eta.length; i++) {
            double y = rows.y()[i];
            double prior = rows.weights()[i];
            if (isInTail(eta[i])) {
                Tail tail = tail(y, eta[i]);
                out.scores[i] = prior * tail.score;
                out.weights[i] = out.damping == Working.EXPECTED ? 0 : prior * tail.curvature;
                out.deviance += out.kept(i, prior * tail.deviance);
                out.pearson += prior * tail.pearson;
                continue;
            }
            double mean = link.mean(eta[i]);
            double rest = rest(eta[i]);
            double slope = LinkDerivatives.first(link, eta[i], mean);
            double score = meanScore(y, mean, rest);
            // The square root's slope is zero at the edge, where the information has a limit that is not.
            double weight = slope == 0 ? (link == Link.SQRT ? out.typical : 0) : slope / varianceAt(mean, rest) * slope;
            if (out.damping == Working.EXPECTED) {
                weight = Math.min(weight, most);
            } else if (!canonical) {
                double observed =
                        meanCurvature(y, mean, rest, slope) - score * LinkDerivatives.second(link, eta[i], mean, slope);
                // A count at the edge has a linear deviance, which the vast expected information there would freeze.
                boolean linear = isDiscrete() && varianceAt(y, 1 - y) == 0;
                weight = Math.max(observed, out.damping * (linear ? Math.min(weight, out.typical) : weight));
            }
            out.scores[i] = prior * score * slope;
            out.weights[i] = prior * weight;
            out.deviance += out.kept(i, prior * devianceAt(y, mean, rest));
            out.pearson += prior * score * (y - mean);
        }
        out.objective = out.deviance;
        if (hasUnitlessLink()) {
            out.restrain(1);
        }
    }

    @Override
    public double logLikelihood(Responses responses, double deviance) {
        double dispersion = likelihoodDispersion(responses.moments(), deviance);
        return dispersion == 0
                ? Double.POSITIVE_INFINITY
                : responses.sum((y, weight, second) -> saturated(y, weight, second, dispersion))
                        - deviance / (2 * dispersion);
    }

    @Override
    public double logLoss(double y, double eta, double dispersion) {
        return dispersion > 0 ? deviance(y, eta) / (2 * dispersion) - saturated(y, 1, 1, dispersion) : Double.NaN;
    }

    @Override
    public boolean isIntegrable() {
        return hasUnitlessLink() && !isBounded();
    }

    /** A weight divides the dispersion, if there is one. */
    @Override
    public double logConstant(Responses responses, double dispersion) {
        return responses.sum((y, weight, second) ->
                hasKnownDispersion() ? saturated(y, weight, second, 1) : saturated(y, 1, 1, dispersion / weight));
    }

    /** Returns a log(a/b) − a + b, which is never negative, given b − a apart so that nothing cancels. */
    static double divergence(double a, double b, double difference) {
        if (a == 0) {
            return b;
        }
        double excess = difference / a;
        return Math.abs(excess) < 0.5 ? a * (excess - Math.log1p(excess)) : a * Math.log(a / b) + difference;
    }

    /** Returns part/whole, with 0/0 = 0. */
    static double ratio(double part, double whole) {
        return part == 0 ? 0 : part / whole;
    }

    /** Returns count × (slope/mean)², with nothing for a count of 0. */
    static double countCurvature(double count, double mean, double slope) {
        return count == 0 ? 0 : count * (slope / mean) * (slope / mean);
    }

    /** Returns log Γ(x + 1) − x log x + x. */
    static double stirling(double x) {
        if (x > STIRLING) {
            double square = 1 / (x * x);
            return Normal.LOG_ROOT_TWO_PI + Math.log(x) / 2 + (1.0 / 12 - (1.0 / 360 - square / 1260) * square) / x;
        }
        return x == 0 ? 0 : LogGamma.value(x + 1) - x * Math.log(x) + x;
    }
}
