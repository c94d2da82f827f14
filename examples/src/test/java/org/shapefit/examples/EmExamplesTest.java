package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.shapefit.core.em.Em;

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
    void anOrderOfTeamsIsTested() {
        // R 4.2.2: the Poisson glm of the three outcomes has a deviance lower by 10.8745 with abilities than without,
        // and they are in this order.
        assertThat(ExamplesTest.output("bradley-terry"))
                .contains("ability[Ash] - ability[Birch] >= 0", "ratio = 10.87", "chi-bar-square");
    }

    @Test
    void regressionsMatchR() {
        // R 4.2.2: glm(low ~ weight + smoke, binomial), lm(length ~ dose) and glm(claims ~ log(holders), poisson).
        assertThat(ExamplesTest.output("quadratic-bound"))
                .contains("(0.6220, -0.0133, 0.6767)", "(0.7959, 0.0061, 0.3247)");
        assertThat(ExamplesTest.output("de-pierro")).contains("(7.4225, 9.7636)", "(-0.9815, 0.8463)");
    }

    @Test
    void theOtherReadyMadeModelsRecoverWhatWasSimulated() {
        assertThat(ExamplesTest.output("scaling")).contains("stress is almost 0");
        assertThat(ExamplesTest.output("hidden-markov")).containsPattern("state 1 +(4\\.9|5\\.0)");
        assertThat(ExamplesTest.output("tomography").lines()).hasSize(25);
        assertThat(ExamplesTest.output("lasso-failure-times")).contains("Chosen: [karnofsky");
    }

    @Test
    void theMedianDecayIsNlrqs() {
        // R 4.2.2: quantreg's nlrq.
        assertThat(ExamplesTest.output("nonlinear-quantiles")).contains("0.5 (5.5603, 19.7810, 0.4020)");
    }

    @Test
    void bloodGroupsHaveOptimsErrorIntervalAndTest() {
        // R 4.2.2: optim, optimHess and uniroot, with r = 1 − p − q.
        assertThat(ExamplesTest.output("blood-groups")).contains("0.017414", "0.517149", "0.58534", "p = 0.0183");
    }

    @Test
    void censoredLifetimesHaveTheirClosedForm() {
        // The rate is 9/359, and its error 3/359.
        assertThat(ExamplesTest.output("censored-lifetimes").lines())
                .hasSize(5)
                .allMatch(line -> line.contains("0.0250696") || line.contains("0.0083565"));
    }
}
