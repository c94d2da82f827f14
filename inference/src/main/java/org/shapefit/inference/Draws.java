package org.shapefit.inference;

import java.util.random.RandomGenerator;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.internal.family.Likelihood;

/** Draws responses from a family. */
record Draws(RandomGenerator random) {
    /** Returns the mean of as many observations as the row's weight. */
    double response(Likelihood family, double mean, double weight, double dispersion) {
        return switch (family.law()) {
            case GAUSSIAN -> mean + Math.sqrt(dispersion / weight) * random.nextGaussian();
            case BINOMIAL -> Samplers.binomial(random, Math.round(weight), mean) / Math.rint(weight);
            case POISSON -> Samplers.poisson(random, weight * mean) / weight;
            case NEGATIVE_BINOMIAL ->
                Samplers.poisson(random, Samplers.gamma(random, weight * family.size(), weight * mean)) / weight;
            case GAMMA -> Math.max(Double.MIN_NORMAL, Samplers.gamma(random, weight / dispersion, mean));
            case INVERSE_GAUSSIAN -> inverseGaussian(mean, weight / dispersion);
        };
    }

    /** Michael, Schucany and Haas (1976). */
    private double inverseGaussian(double mean, double shape) {
        double half = mean * Math.pow(random.nextGaussian(), 2) / (2 * shape);
        double ratio = 1 + half + Math.sqrt(half * (2 + half));
        return random.nextDouble() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
    }
}
