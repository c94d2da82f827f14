package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Link;

/** Counts with variance μ. */
public final class Poisson extends CountFamily {
    static final List<Link> LINKS = List.of(Link.LOG, Link.IDENTITY, Link.SQRT);

    /** Takes the link, and whether the dispersion is estimated. */
    public Poisson(Link link, boolean quasi) {
        super("poisson", link, LINKS, quasi);
    }

    @Override
    public Law withLink(Link other) {
        return new Poisson(other, quasi);
    }

    @Override
    public boolean isConvex() {
        return true;
    }

    @Override
    public boolean hasExpectedWeights() {
        return link == Link.LOG;
    }

    @Override
    double varianceAt(double mean, double rest) {
        return mean;
    }

    @Override
    double devianceAt(double y, double mean, double rest) {
        return 2 * divergence(y, mean, mean - y);
    }

    @Override
    double meanScore(double y, double mean, double rest) {
        return y == 0 ? -1 : (y - mean) / mean;
    }

    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        return countCurvature(y, mean, slope);
    }

    @Override
    double saturated(double y, double weight, double second, double dispersion) {
        return -weight * stirling(y);
    }

    @Override
    public double logLoss(double y, double eta, double dispersion) {
        return quasi ? Double.NaN : super.logLoss(y, eta, dispersion);
    }

    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        return Samplers.poisson(random, weight * mean) / weight;
    }
}
