package org.shapefit.inference;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.AbstractRandomGenerator;
import org.shapefit.glm.internal.family.Likelihood;

/** Draws responses from a family, with commons-math's samplers on our generator. */
final class Draws extends AbstractRandomGenerator {
    /** Up to this many trials are quicker drawn one by one. */
    private static final int FEW_TRIALS = 500;

    private final RandomGenerator random;

    Draws(RandomGenerator random) {
        this.random = random;
    }

    @Override
    public void setSeed(long seed) {
        throw new UnsupportedOperationException("the generator is already seeded");
    }

    @Override
    public double nextDouble() {
        return random.nextDouble();
    }

    /** Returns the mean of as many observations as the row's weight. */
    double response(Likelihood family, double mean, double weight, double dispersion) {
        return switch (family.law()) {
            case GAUSSIAN -> mean + Math.sqrt(dispersion / weight) * random.nextGaussian();
            case BINOMIAL -> binomial((int) Math.rint(weight), mean) / Math.rint(weight);
            case POISSON -> poisson(weight * mean) / weight;
            case NEGATIVE_BINOMIAL -> poisson(gamma(weight * family.size(), weight * mean)) / weight;
            case GAMMA -> Math.max(Double.MIN_NORMAL, gamma(weight / dispersion, mean));
            case INVERSE_GAUSSIAN -> inverseGaussian(mean, weight / dispersion);
        };
    }

    private double binomial(int trials, double chance) {
        return trials > FEW_TRIALS
                ? new BinomialDistribution(this, trials, chance).sample()
                : (double) IntStream.range(0, trials)
                        .filter(k -> random.nextDouble() < chance)
                        .count();
    }

    private double poisson(double mean) {
        return mean > 1e9
                ? Math.rint(mean + Math.sqrt(mean) * random.nextGaussian())
                : mean > 0
                        ? new PoissonDistribution(
                                        this,
                                        mean,
                                        PoissonDistribution.DEFAULT_EPSILON,
                                        PoissonDistribution.DEFAULT_MAX_ITERATIONS)
                                .sample()
                        : 0;
    }

    double gamma(double shape, double mean) {
        return mean > 0 ? new GammaDistribution(this, shape, mean / shape).sample() : 0;
    }

    /** Michael, Schucany and Haas (1976). */
    private double inverseGaussian(double mean, double shape) {
        double half = mean * Math.pow(random.nextGaussian(), 2) / (2 * shape);
        double ratio = 1 + half + Math.sqrt(half * (2 + half));
        return random.nextDouble() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
    }
}
