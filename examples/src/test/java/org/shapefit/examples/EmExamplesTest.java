package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;

class EmExamplesTest {
    @Test
    void apexRatingsHaveTheirExactValues() {
        // Closed forms for balanced groups.
        assertThat(ExamplesTest.output("variance-components"))
                .contains("(71.0000, 55.1000, 75.6000)", "-75.045591", "(71.0000, 40.6833, 81.3667)", "0.13873");
        assertThat(ApexRatings.restricted(Em.RestrictedStep.NEWTON).parameters())
                .containsExactly(
                        ApexRatings.restricted(Em.RestrictedStep.PROJECTION).parameters(), within(1e-6));
    }

    @Test
    void theBivariateNormalHasItsFactoredEstimates() {
        assertThat(ExamplesTest.output("bivariate-normal"))
                .contains("14.72222", "89.53395", "49.33333", "114.6950", "-0.89500");
    }

    @Test
    void everyTeamIsExpectedToWinWhatItWonAndQuasiNewtonIsTenTimesQuicker() {
        BradleyTerry league = new BradleyTerry(30, 1);
        Maximum fast =
                Em.of(league).withAcceleration(Acceleration.quasiNewton()).fit(league.start());
        double[] theta = fast.parameters();
        for (int team = 0; team < 30; team++) {
            int i = team;
            double expected = Algebra.sum(
                    30,
                    j -> (league.wins[i][j] + league.wins[j][i])
                            / (1 + BradleyTerry.strength(theta, j) / BradleyTerry.strength(theta, i)));
            assertThat(expected).isCloseTo(Arrays.stream(league.wins[i]).sum(), within(1e-7));
        }
        assertThat(10 * fast.iterations())
                .isLessThan(Em.of(league)
                        .withAcceleration(Acceleration.none())
                        .fit(league.start())
                        .iterations());
        assertThat(ExamplesTest.output("bradley-terry")).contains("converged");
    }

    @Test
    void regressionsMatchR() {
        // R 4.2.2: glm(low ~ weight + smoke, binomial), lm(length ~ dose) and glm(claims ~ log(holders), poisson).
        assertThat(ExamplesTest.output("quadratic-bound"))
                .contains("(0.6220, -0.0133, 0.6767)", "(0.7959, 0.0061, 0.3247)");
        assertThat(ExamplesTest.output("de-pierro")).contains("(7.4225, 9.7636)", "(-0.9815, 0.8463)");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void scalingRecoversExactDistances(boolean separated) {
        Scaling map = new Scaling(12, 0, separated);
        double[] theta = Em.of(map).fit(map.start()).parameters();
        IntStream.range(0, 12)
                .forEach(i -> assertThat(Algebra.vector(12, j -> Scaling.distance(theta, i, j)))
                        .containsExactly(map.distances[i], within(1e-8)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void tomographyRecoversThePictureFromExactCounts(boolean emission) {
        double[] picture = Tomography.phantom(6);
        assertThat(Em.of(new Tomography(picture, 6, emission, null))
                        .fit(Algebra.vector(36, p -> 0.5))
                        .parameters())
                .containsExactly(picture, within(1e-6));
    }

    @Test
    void theScaledRecursionEqualsTheSumOverAllPaths() {
        HiddenMarkov chain = HiddenMarkov.simulate(10);
        double[] theta = {0.3, 0.2, 0.4, 1.5, 4};
        double paths = Algebra.sum(
                1 << 10,
                path -> (path % 2 == 1 ? theta[0] : 1 - theta[0])
                        * Math.exp(Algebra.sum(
                                10,
                                t -> Math.log(chain.emit(theta, t, path >> t & 1)
                                        * (t == 0 ? 1 : HiddenMarkov.move(theta, path >> t - 1 & 1, path >> t & 1))))));
        assertThat(chain.value(theta)).isCloseTo(Math.log(paths), within(1e-12));
        assertThat(Em.of(HiddenMarkov.simulate(5000)).fit(0.5, 0.5, 0.5, 2, 3).parameters())
                .endsWith(new double[] {0.1, 0.2, 1, 5}, within(0.1));
    }

    @Test
    void censoredLifetimesHaveTheirClosedForm() {
        // The rate is 9/359, and its error 3/359.
        assertThat(ExamplesTest.output("censored-lifetimes").lines())
                .hasSize(5)
                .allMatch(line -> line.contains("0.0250696") || line.contains("0.0083565"));
    }

    @Test
    void theLassoFitMeetsItsSubgradientConditions() {
        LassoFailureTimes model = new LassoFailureTimes(40, 3);
        double[] beta = Em.of(model).fit(new double[5]).parameters();
        assertThat(beta).contains(0);
        for (int k = 0; k < 5; k++) {
            int j = k;
            DoubleUnaryOperator loss = h -> model.loss(Algebra.vector(5, i -> beta[i] + (i == j ? h : 0)));
            double slope = (loss.applyAsDouble(1e-5) - loss.applyAsDouble(-1e-5)) / 2e-5;
            assertThat(slope + 3 * Math.signum(beta[j])).isCloseTo(0, within(beta[j] == 0 ? 3 : 1e-6));
        }
    }
}
