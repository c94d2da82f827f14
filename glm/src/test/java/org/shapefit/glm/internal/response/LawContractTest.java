package org.shapefit.glm.internal.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Link;

/** What every law and loss must meet. The expected values are finite differences of its deviance, and its moments. */
public class LawContractTest {
    /** Returns every law with every link that it takes. */
    public static Stream<Law> laws() {
        return Stream.of(
                        Gaussian.IDENTITY,
                        new Binomial(Link.LOGIT, false),
                        new Poisson(Link.LOG, false),
                        new NegativeBinomial(Link.LOG, 3),
                        new Gamma(Link.LOG),
                        new Tweedie(1.3),
                        new InverseGaussian(Link.LOG),
                        new Expectile(0.8),
                        new Huber(0.2))
                .flatMap(law -> Arrays.stream(Link.values()).flatMap(link -> {
                    try {
                        return Stream.of(law.withLink(link));
                    } catch (IllegalArgumentException refusal) {
                        assertThat(refusal).hasMessageContaining("link");
                        return Stream.empty();
                    }
                }));
    }

    private static Working at(Law law, double y, double eta) {
        Working out = new Working(1, 0, 1);
        law.evaluate(
                new Observations(new double[] {y}, new double[] {2}, new double[] {2}, new double[] {1}),
                new double[] {eta},
                out);
        return out;
    }

    @ParameterizedTest
    @MethodSource("laws")
    void scoresAndWeightsAreTheDerivativesOfTheDeviance(Law law) {
        double h = 1e-5;
        boolean convex = true;
        for (double y : new double[] {0.01, 0.35, 0.95}) {
            double eta = law.link().apply(0.4);
            Working here = at(law, y, eta);
            assertThat(here.deviance()).isCloseTo(2 * law.deviance(y, eta), within(1e-13));
            assertThat(here.scores()[0])
                    .isCloseTo((law.deviance(y, eta - h) - law.deviance(y, eta + h)) / (2 * h), within(1e-6));
            double curvature =
                    (at(law, y, eta - h).scores()[0] - at(law, y, eta + h).scores()[0]) / (2 * h);
            assertThat(here.weights()[0]).isCloseTo(Math.max(0, curvature), within(1e-5));
            convex &= curvature > -1e-9;
        }
        assertThat(convex || !law.isConvex()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("laws")
    void drawsHaveTheLawsMomentsAndWildErrorsNoMeanScore(Law law) {
        RandomGenerator random = new SplittableRandom(1);
        int n = 10_000;
        double eta = law.link().apply(0.4);
        double[] z = law.canDraw(5)
                ? Vectors.of(n, i -> (law.drawAt(random, eta, 5, 1) - 0.4) / Math.sqrt(law.variance(eta) / 5))
                : Vectors.of(
                        n,
                        i -> at(law, law.wildError(random, 1.5), 0).scores()[0]
                                / at(law, 1.5, 0).scores()[0]);
        assertThat(Vectors.sum(z) / n).isCloseTo(0, within(0.04));
        assertThat(Vectors.dot(z, z) / n).isCloseTo(1, within(0.08));
    }

    @Test
    void theNegativeBinomialDevianceKeepsItsDigitsForLargeCounts() {
        // To second order it is (y − μ)²/variance.
        double mean = 1e9;
        assertThat(new NegativeBinomial(Link.IDENTITY, 2).deviance(mean + 1e3, mean))
                .isCloseTo(1e6 / (mean + mean * mean / 2), withinPercentage(1e-3));
    }
}
