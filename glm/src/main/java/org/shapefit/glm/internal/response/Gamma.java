package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Link;

/** Positive responses with variance μ². */
public final class Gamma extends PositiveFamily {
    /** Takes the link. */
    public Gamma(Link link) {
        super("gamma", link, List.of(Link.INVERSE, Link.LOG, Link.IDENTITY, Link.SQRT));
    }

    @Override
    public Law withLink(Link other) {
        return new Gamma(other);
    }

    @Override
    public boolean isConvex() {
        return link == Link.INVERSE || link == Link.LOG;
    }

    @Override
    public boolean hasExpectedWeights() {
        return link == Link.INVERSE;
    }

    /** Under every link its density falls to zero at the edge of the range, so a mode is never there. */
    @Override
    public boolean isIntegrable() {
        return true;
    }

    @Override
    double varianceAt(double mean, double rest) {
        return mean * mean;
    }

    @Override
    double devianceAt(double y, double mean, double rest) {
        return 2 * divergence(mean, y, y - mean) / mean;
    }

    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        return (2 * y / mean - 1) * (slope / mean) * (slope / mean);
    }

    @Override
    double saturated(double y, double weight, double second, double dispersion) {
        return -weight * (stirling(1 / dispersion) + Math.log(y * dispersion));
    }

    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        return Math.max(Double.MIN_NORMAL, Samplers.gamma(random, weight / dispersion, mean));
    }
}
