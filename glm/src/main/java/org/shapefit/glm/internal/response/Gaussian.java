package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/** The normal distribution: constant variance. */
public final class Gaussian extends ExponentialFamily {
    /** Least squares. */
    public static final Gaussian IDENTITY = new Gaussian(Link.IDENTITY, false);

    /** Whether no response is negative. */
    private final boolean positive;

    private Gaussian(Link link, boolean positive) {
        super("gaussian", link, List.of(Link.IDENTITY, Link.LOG, Link.INVERSE, Link.SQRT));
        this.positive = positive;
    }

    @Override
    public Law withLink(Link other) {
        return new Gaussian(other, false);
    }

    /** An inverse mean that crossed zero would jump from one infinity to the other, which no positive data call for. */
    @Override
    public Law forResponses(Responses responses) {
        return link == Link.INVERSE ? new Gaussian(link, responses.moments().least() >= 0) : this;
    }

    @Override
    public Law forPrediction() {
        return positive ? new Gaussian(link, false) : this;
    }

    @Override
    public double least() {
        return link == Link.SQRT || (link == Link.INVERSE && positive) ? 0 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public boolean isLeastSquares() {
        return link == Link.IDENTITY;
    }

    @Override
    public boolean hasAdditiveErrors() {
        return true;
    }

    @Override
    public boolean isConvex() {
        return isLeastSquares();
    }

    @Override
    public boolean hasExpectedWeights() {
        return isLeastSquares();
    }

    @Override
    public double startingMean(double y, double weight, double overall) {
        if (isLeastSquares()) {
            return y;
        }
        return overall > 0 ? Math.max(y, overall / 10) : Math.min(y, overall / 10);
    }

    @Override
    public int limitSide(double y) {
        return y > 0 ? 0 : link == Link.LOG ? -1 : link == Link.INVERSE ? 1 : 0;
    }

    /** The information is μ² under the log link and μ⁴ under the inverse, and either mean can sink to zero. */
    @Override
    public boolean isAtLimit(double y, double weight, double eta, double typical, double hidden) {
        return limitSide(0) != 0
                && Math.abs(link.mean(eta)) <= NEGLIGIBLE * Math.pow(typical, link == Link.LOG ? 0.5 : 0.25);
    }

    /** Least squares needs none of the general case's calls for each row. */
    @Override
    public void evaluate(Observations rows, double[] eta, Working out) {
        if (!isLeastSquares()) {
            super.evaluate(rows, eta, out);
            return;
        }
        double[] y = rows.y();
        double[] prior = rows.weights();
        double squares = 0;
        for (int i = 0; i < eta.length; i++) {
            double residual = y[i] - eta[i];
            out.weights[i] = prior[i];
            out.scores[i] = prior[i] * residual;
            squares += out.kept(i, prior[i] * (residual * residual));
        }
        out.deviance = squares;
        out.objective = squares;
        out.pearson = squares;
    }

    @Override
    double varianceAt(double mean, double rest) {
        return 1;
    }

    @Override
    double devianceAt(double y, double mean, double rest) {
        return (y - mean) * (y - mean);
    }

    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        return slope * slope;
    }

    /** The deviance follows the last step of a fit, which Pearson's statistic, its equal, does not. */
    @Override
    public double scatter(double deviance, double pearson, double meanWeight) {
        return deviance;
    }

    /** Here weights are precisions. */
    @Override
    double likelihoodDispersion(Moments moments, double deviance) {
        return deviance / moments.count();
    }

    @Override
    double saturated(double y, double weight, double second, double dispersion) {
        return -Normal.LOG_ROOT_TWO_PI - Math.log(dispersion / weight) / 2;
    }

    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        return mean + Math.sqrt(dispersion / weight) * random.nextGaussian();
    }
}
