package org.shapefit.core.internal.probability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;

class SamplersTest {
    private static final int DRAWS = 20_000;

    /** The sample's mean and variance must be within five standard errors of the law's, for a kurtosis up to 9. */
    private static void check(ToDoubleFunction<RandomGenerator> sampler, double mean, double variance) {
        RandomGenerator random = new SplittableRandom(1);
        double[] z = Vectors.of(DRAWS, i -> (sampler.applyAsDouble(random) - mean) / Math.sqrt(variance));
        assertThat(Vectors.sum(z) / DRAWS).isCloseTo(0, within(5 / Math.sqrt(DRAWS)));
        assertThat(Vectors.dot(z, z) / DRAWS).isCloseTo(1, within(5 * Math.sqrt(8.0 / DRAWS)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 35, 1e7, 1e12})
    void poissonCountsHaveTheirMoments(double mean) {
        check(random -> Samplers.poisson(random, mean), mean, mean);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.3", "33, 0.9", "1000, 0.002", "10000000000, 0.4"})
    void binomialCountsHaveTheirMoments(long trials, double chance) {
        check(random -> Samplers.binomial(random, trials, chance), trials * chance, trials * chance * (1 - chance));
    }

    @Test
    void gammaAndTruncatedNormalDrawsHaveTheirMoments() {
        check(random -> Samplers.gamma(random, 2, 6), 6, 18);
        // The half-normal has mean √(2/π) and variance 1 − 2/π.
        check(random -> Samplers.normalAbove(random, 0), Math.sqrt(2 / Math.PI), 1 - 2 / Math.PI);
    }
}
