package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class MixtureLawsTest {
    @Test
    void exactWeightsHaveTheirClosedForms() {
        assertThat(MixingWeights.simpleOrder(4).values())
                .containsExactly(new double[] {6 / 24.0, 11 / 24.0, 6 / 24.0, 1 / 24.0}, within(1e-15));
        assertThat(MixingWeights.ofCovariance(new double[][] {{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}})
                        .values())
                .containsExactly(MixingWeights.simpleOrder(4).values(), within(1e-12));
        MixingWeights five = MixingWeights.ofCovariance(Matrices.of(
                5, i -> Vectors.of(5, j -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0)));
        assertThat(five.standardErrors()).containsOnly(0);
        assertThat(five.values()[5]).isCloseTo(1 / 720.0, within(1e-15));
    }

    @Test
    void simulatedWeightsKeepTheirRelativeAccuracyAndKnowTheirError() {
        // The simple order on 12 means, with its rows shuffled so that no formula is recognised; the last weight is
        // 1/12!.
        MixingWeights simulated = MixingWeights.ofCovariance(Matrices.of(
                11, i -> Vectors.of(11, j -> i == j ? 2 : Math.abs(i * 3 % 11 - j * 3 % 11) == 1 ? -1 : 0)));
        double[] exact = MixingWeights.simpleOrder(12).values();
        for (int k = 0; k < exact.length; k++) {
            assertThat(simulated.values()[k])
                    .isCloseTo(exact[k], within(4 * simulated.standardErrors()[k]))
                    .isCloseTo(exact[k], withinPercentage(12));
        }
        assertThat(ChiBarSquare.of(simulated).survival(400))
                .isCloseTo(ChiBarSquare.of(MixingWeights.simpleOrder(12)).survival(400), withinPercentage(10));
    }

    @Test
    void aRepeatedRowChangesNothing() {
        assertThat(MixingWeights.ofCovariance(new double[][] {{1, 0, 1}, {0, 1, 0}, {1, 0, 1}})
                        .values())
                .containsExactly(new double[] {0.25, 0.5, 0.25}, within(0.006));
    }

    @Test
    void tailsAreRightFarOut() {
        // P(χ²₂ ≥ x) = exp(−x/2), and P(Beta(1, b) ≥ x) = (1 − x)^b.
        MixingWeights weights = MixingWeights.of(0.5, 0, 0.5);
        assertThat(ChiBarSquare.of(weights).survival(900)).isCloseTo(Math.exp(-450) / 2, withinPercentage(1e-9));
        assertThat(ChiBarSquare.of(weights).survival(0)).isEqualTo(1);
        assertThat(BetaMixture.of(weights, 102).survival(0.9)).isCloseTo(0.5e-50, withinPercentage(1e-9));
        assertThat(BetaMixture.of(weights, 12).criticalValue(0.05)).isCloseTo(1 - Math.pow(0.1, 0.2), within(1e-12));
        assertThat(ChiBarSquare.of(MixingWeights.of(0.5, 0.5)).criticalValue(0.05))
                .isCloseTo(1.6448536269514722 * 1.6448536269514722, within(1e-10));
    }
}
