package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Link;

/** Positive responses with variance μ³. */
public final class InverseGaussian extends PositiveFamily {
    /** Takes the link. */
    public InverseGaussian(Link link) {
        super("inverse_gaussian", link, List.of(Link.INVERSE_SQUARE, Link.INVERSE, Link.LOG, Link.IDENTITY, Link.SQRT));
    }

    @Override
    public Law withLink(Link other) {
        return new InverseGaussian(other);
    }

    @Override
    public boolean isConvex() {
        return link == Link.INVERSE_SQUARE || link == Link.INVERSE;
    }

    /** Under the inverse link the deviance is (yη − 1)²/y, which is smooth at η = 0. */
    @Override
    public boolean mayRestAtInfinity() {
        return link == Link.INVERSE;
    }

    @Override
    public boolean hasExpectedWeights() {
        return link == Link.INVERSE_SQUARE;
    }

    @Override
    double varianceAt(double mean, double rest) {
        return mean * mean * mean;
    }

    @Override
    double devianceAt(double y, double mean, double rest) {
        return mean > 0 ? (y - mean) / mean * ((y - mean) / mean) / y : Double.NaN;
    }

    @Override
    double meanCurvature(double y, double mean, double rest, double slope) {
        return (3 * y / mean - 2) * (slope / mean) * (slope / mean) / mean;
    }

    @Override
    double saturated(double y, double weight, double second, double dispersion) {
        return -weight * (Normal.LOG_ROOT_TWO_PI + Math.log(dispersion) / 2 + 1.5 * Math.log(y));
    }

    /** By Michael, Schucany and Haas (1976); Commons RNG has no sampler for this law. */
    @Override
    double draw(RandomGenerator random, double mean, double weight, double dispersion) {
        double half = mean * Math.pow(random.nextGaussian(), 2) * dispersion / (2 * weight);
        double ratio = 1 + half + Math.sqrt(half * (2 + half));
        return random.nextDouble() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
    }
}
