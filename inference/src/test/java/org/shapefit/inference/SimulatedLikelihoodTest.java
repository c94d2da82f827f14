package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.shapefit.core.em.GaussianMixture;
import org.shapefit.core.em.Generative;
import org.shapefit.core.em.MultivariateNormal;
import org.shapefit.core.em.Objective;
import org.shapefit.core.em.VarianceComponents;
import org.shapefit.core.internal.linalg.Matrices;

/** Simulated nulls for any likelihood, against exact laws. Each tolerance is three Monte Carlo errors. */
class SimulatedLikelihoodTest {
    private static final String EQUAL_MEANS = "mean[0,0] = mean[1,0]";

    /** Two unit normals with means r(cos a, sin a). At r = 0 the angle is lost, and the ratio is χ² on 2, not 1. */
    private static class Polar implements Objective {
        final double[] y;

        Polar(double... y) {
            this.y = y;
        }

        @Override
        public double value(double[] theta) {
            double across = y[0] - theta[0] * Math.cos(theta[1]);
            double up = y[1] - theta[0] * Math.sin(theta[1]);
            return -Math.log(2 * Math.PI) - (across * across + up * up) / 2;
        }
    }

    private static final class DrawnPolar extends Polar implements Generative {
        DrawnPolar(double... y) {
            super(y);
        }

        @Override
        public Objective draw(double[] theta, RandomGenerator random) {
            return new DrawnPolar(
                    theta[0] * Math.cos(theta[1]) + random.nextGaussian(),
                    theta[0] * Math.sin(theta[1]) + random.nextGaussian());
        }
    }

    @Test
    void aParameterLostUnderTheNullIsSimulatedOrWarnedOf() {
        double[] start = {1, 1};
        TestReport drawn = ConstrainedTest.create().of(new DrawnPolar(2, 1), start, "theta[0] = 0");
        TestResult result = drawn.equality().orElseThrow();
        assertThat(result.statistic()).isCloseTo(5, within(1e-6));
        // exp(−5/2), where χ² on 1 gives 0.025.
        assertThat(result.pValue()).isCloseTo(0.0821, within(0.041));
        assertThat(result.law()).contains("simulated");
        assertThat(drawn.warnings()).isEmpty();
        assertThat(ConstrainedTest.create()
                        .of(new Polar(2, 1), start, "theta[0] = 0")
                        .warnings())
                .singleElement()
                .asString()
                .contains("not identified", "Generative");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> ConstrainedTest.create().withSimulatedNull(19).of(new Polar(2, 1), start, "theta[0] = 0"))
                .withMessageContaining("Generative");
    }

    @Test
    void regularTestsKeepTheirLaw() {
        Objective redundant = theta -> -1 - Math.pow(theta[0] + theta[1] - 1, 2) - Math.pow(theta[2] - 1, 2);
        GaussianMixture apart = mixture(6);
        for (TestReport report : List.of(
                ConstrainedTest.create().of(new DrawnPolar(2, 1), new double[] {1, 1}, "theta[1] = 0"),
                ConstrainedTest.create().of(redundant, new double[3], "theta[2] = 0"),
                ConstrainedTest.create().of(apart, apart.fit().parameters(), "weight[0] = 0.4"))) {
            assertThat(report.equality().orElseThrow().law()).startsWith("chi-square on 1");
            assertThat(report.warnings()).isEmpty();
            assertThat(report.notes()).isEmpty();
        }
    }

    private static GaussianMixture mixture(double gap) {
        SplittableRandom random = new SplittableRandom(4);
        return GaussianMixture.of(
                Matrices.of(30, i -> new double[] {gap * (i % 2) + random.nextGaussian()}),
                2,
                GaussianMixture.Covariance.EQUAL_FULL);
    }

    @Test
    void equalMeansInAMixtureAreSimulated() {
        GaussianMixture one = mixture(0);
        TestReport report = ConstrainedTest.create().of(one, one.start(1), EQUAL_MEANS);
        assertThat(report.equality().orElseThrow().law()).contains("simulated");
        assertThat(report.notes()).singleElement().asString().contains("not identified");
        assertThat(report.warnings()).isEmpty();
        GaussianMixture two = mixture(6);
        assertThat(ConstrainedTest.create()
                        .withSimulatedNull(19)
                        .of(two, two.start(1), EQUAL_MEANS)
                        .equality()
                        .orElseThrow()
                        .pValue())
                .isEqualTo(0.05);
    }

    /** With equal groups the ratio rises with F, for which R 4.2.2's anova(lm(y ~ group)) gives p = 0.12776. */
    @Test
    void aZeroVarianceAgreesWithTheFTest() {
        VarianceComponents model = VarianceComponents.of(new double[][] {{1, 3, 2}, {5, 4, 3}, {6, 4, 3}, {5, 3, 4}});
        TestReport report = ConstrainedTest.create().withSimulatedNull(999).of(model, model.start(), "between = 0");
        assertThat(report.equality().orElseThrow().pValue()).isCloseTo(0.12776, within(0.032));
        assertThat(report.warnings()).isEmpty();
    }

    /** R 4.2.2's t.test gives 0.12065, or half that on one side; the large-sample law gives 0.033 for that half. */
    @Test
    void aSignAgreesWithTheTTest() {
        MultivariateNormal model = MultivariateNormal.of(new double[][] {{0.9}, {-0.4}, {1.3}, {0.2}, {1.1}});
        TestReport report = ConstrainedTest.create().withSimulatedNull(999).of(model, model.start(), "mean[0] >= 0");
        assertThat(report.typeA().orElseThrow().pValue()).isCloseTo(0.12065 / 2, within(0.023));
        assertThat(report.typeB().orElseThrow().pValue()).isEqualTo(1);
    }
}
