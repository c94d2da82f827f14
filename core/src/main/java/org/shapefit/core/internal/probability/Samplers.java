package org.shapefit.core.internal.probability;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.shapefit.core.internal.linalg.Vectors;

/** Single draws from the common distributions, by Commons RNG on the caller's generator. None slows with its mean. */
public final class Samplers {
    /** Commons RNG counts in an int. Beyond this mean, the Poisson's skewness is under 10⁻⁴ and the normal serves. */
    private static final double LARGEST_POISSON = 1e9;

    /** Up to this many trials are quickest drawn one by one. */
    private static final int FEW_TRIALS = 32;

    private Samplers() {}

    /** Draws independent standard normals. */
    public static double[] normal(RandomGenerator random, int size) {
        return Vectors.of(size, i -> random.nextGaussian());
    }

    /** Draws a standard normal above a bound, by inversion. */
    public static double normalAbove(RandomGenerator random, double least) {
        return Math.max(
                least, -Normal.quantile(Math.max(Double.MIN_VALUE, random.nextDouble() * Normal.below(-least))));
    }

    /** Draws a gamma variable with this shape and mean. */
    public static double gamma(RandomGenerator random, double shape, double mean) {
        return mean
                / shape
                * AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, shape, 1)
                        .sample();
    }

    /** Draws a Poisson count. */
    public static double poisson(RandomGenerator random, double mean) {
        if (mean > LARGEST_POISSON) {
            return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
        }
        return mean > 0 ? PoissonSampler.of(random::nextLong, mean).sample() : 0;
    }

    /**
     * Draws a binomial count. Commons RNG's own sampler builds a table for each chance, so many trials are halved by
     * drawing the median of their uniforms, which is a beta variable (Knuth, Seminumerical Algorithms, 3.4.1).
     */
    public static double binomial(RandomGenerator random, long trials, double chance) {
        if (trials > FEW_TRIALS) {
            long rank = trials / 2;
            double median = ChengBetaSampler.of(random::nextLong, (double) rank, trials + 1.0 - rank)
                    .sample();
            return median < chance
                    ? rank + binomial(random, trials - rank, (chance - median) / (1 - median))
                    : binomial(random, rank - 1, chance / median);
        }
        int successes = 0;
        for (int k = 0; k < trials; k++) {
            successes += random.nextDouble() < chance ? 1 : 0;
        }
        return successes;
    }

    /** Draws an index with these chances, which sum to 1. */
    public static int category(RandomGenerator random, double[] chances) {
        double rest = random.nextDouble();
        int k = 0;
        while (k + 1 < chances.length && rest >= chances[k]) {
            rest -= chances[k++];
        }
        return k;
    }
}
