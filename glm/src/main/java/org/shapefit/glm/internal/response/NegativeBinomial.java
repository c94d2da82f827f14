package org.shapefit.glm.internal.response;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Digamma;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Moments;

/** Counts with variance μ + μ²/size. The size is given, or estimated by maximum likelihood. */
public final class NegativeBinomial extends CountFamily {
    /** The least size that is tried; at it nearly every count is zero. */
    private static final double LEAST_SIZE = 1e-8;

    /** A size this many times the mean count, or than 1, adds nothing to the variance that any data could show. */
    private static final double POISSON_LIKE = 1e8;

    /** Beyond this size, two digammas cancel to fewer digits than the first terms of their difference's series give. */
    private static final double LARGE_SIZE = 1e3;

    /** Below this, three terms of the series of log(1 + e) − e are more exact than the difference. */
    private static final double SMALL_EXCESS = 1e-4;

    /** Beyond this log mean the size's score falls by just the rest of it, while the mean itself may overflow. */
    private static final double VAST_LOG = 500;

    /** NaN until it has been estimated. */
    private final double size;

    private final boolean estimated;

    /** Takes the link, and the size or NaN. */
    public NegativeBinomial(Link link, double size) {
        this(link, size, Double.isNaN(size));
    }

    private NegativeBinomial(Link link, double size, boolean estimated) {
        super(
                "negative_binomial" + (Double.isNaN(size) ? "" : "(" + Spelling.exact(size) + ")"),
                link,
                Poisson.LINKS,
                false);
        this.size = size;
        this.estimated = estimated;
    }

    @Override
    public Law withLink(Link other) {
        return new NegativeBinomial(other, size);
    }

    @Override
    public OptionalDouble size() {
        return Double.isNaN(size) ? OptionalDouble.empty() : OptionalDouble.of(size);
    }

    @Override
    public int ownParameters() {
        return estimated ? 1 : 0;
    }

    @Override
    public boolean isConvex() {
        return link == Link.LOG;
    }

    /** An unknown size counts as the Poisson's. */
    @Override
    double varianceAt(double mean, double rest) {
        return Double.isNaN(size) ? mean : mean * (1 + mean / size);
    }

    /**
     * The deviance of y successes and {@code size} failures at the chance μ/(μ + size). Both parts are positive, where
     * the usual form is a difference that large counts reduce to rounding.
     */
    @Override
    double devianceAt(double y, double mean, double rest) {
        double scale = (y + size) / (mean + size);
        double excess = size * ((mean - y) / (mean + size));
        return 2 * (divergence(y, scale * mean, excess) + divergence(size, scale * size, -excess));
    }

    @Override
    double meanScore(double y, double mean, double rest) {
        return (y == 0 ? -1 : (y - mean) / mean) * (size / (mean + size));
    }

    /** y/μ² − (y + size)/(μ + size)², with the parts in y subtracted first. */
    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        double share = size / (mean + size);
        return countCurvature(y, mean, slope) * share * (2 - share) - countCurvature(size, mean + size, slope);
    }

    @Override
    double saturated(double y, double weight, double second, double dispersion) {
        return y == 0 ? 0 : weight * (stirling(y + size) - stirling(size) - stirling(y) - Math.log1p(y / size));
    }

    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        return Samplers.poisson(random, Samplers.gamma(random, weight * size, weight * mean)) / weight;
    }

    /** Finds the size that solves its own score equation at the coefficients fitted with it. */
    @Override
    public void fit(Fitting fitting) {
        if (!estimated) {
            fitting.converge(this);
            return;
        }
        double start = Double.isNaN(size) ? 1 : size;
        fitting.converge(new NegativeBinomial(link, start, true));
        double most = largestSize(fitting.mean((y, eta) -> y));
        OwnParameter.solve(
                start, LEAST_SIZE, most, trial -> fitting.converge(new NegativeBinomial(link, trial, true)), trial -> {
                    double digamma = Digamma.value(trial);
                    return fitting.mean((y, eta) -> {
                        double beyond = link == Link.LOG ? Math.max(0, eta - VAST_LOG) : 0;
                        return sizeScore(y, mean(eta - beyond), trial, digamma) - beyond;
                    });
                });
    }

    /**
     * The mean's standard deviation beyond the Poisson's is sinh of the value times that, so 0 is an ordinary point.
     */
    @Override
    public Law withOverdispersion(double value, Moments moments) {
        double inverse = Math.pow(Math.sinh(value), 2) / Math.max(1, moments.mean()) + 1 / largestSize(moments.mean());
        return new NegativeBinomial(link, Math.max(LEAST_SIZE, 1 / inverse), true);
    }

    private static double largestSize(double meanCount) {
        return POISSON_LIKE * Vectors.powerOfTwo(Math.max(1, meanCount));
    }

    /** Returns one row's score for the size, in a form that keeps its digits when that is large. */
    private static double sizeScore(double y, double mean, double size, double digamma) {
        double excess = (y - mean) / (mean + size);
        double misfit = Math.abs(excess) < SMALL_EXCESS
                ? -excess * excess * (0.5 - excess * (1.0 / 3 - excess / 4))
                : Math.log((y + size) / (mean + size)) - excess;
        if (size < LARGE_SIZE) {
            return y == 0 ? misfit : Digamma.value(y + size) - digamma - Math.log1p(y / size) + misfit;
        }
        return y / (size * (y + size)) * (0.5 + (1 / size + 1 / (y + size)) / 12) + misfit;
    }

    @Override
    public List<String> warnings(Responses responses) {
        List<String> warnings = new ArrayList<>(super.warnings(responses));
        if (estimated && size >= largestSize(responses.moments().mean()) / 2) {
            warnings.add(
                    "The counts are not overdispersed, so the negative binomial's size is infinite and the fit is the Poisson's.");
        }
        return warnings;
    }

    /** Firth's penalty would also have to allow for θ. */
    @Override
    public boolean takesFirth() {
        return false;
    }

    @Override
    public String label() {
        return Double.isNaN(size) ? name() : "negative_binomial(" + Spelling.rounded(size) + ")";
    }
}
