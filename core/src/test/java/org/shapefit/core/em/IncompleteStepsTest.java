package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;

/** EM whose M-step or E-step cannot be done whole. */
class IncompleteStepsTest {
    private static final double[] SEEN = {1.2, 0.4, 2.9, -0.3, 1.7, 2.2, 0.9, 3.4};

    /**
     * A normal sample of which some more values are missing altogether, so the maximum is the mean and variance of
     * those seen.
     */
    private record Gappy(int missing, boolean isMulticycle)
            implements Ecm<double[]>, MonteCarloModel<double[]>, ParameterNames {
        private static double squares(double mean) {
            return Arrays.stream(SEEN).map(y -> (y - mean) * (y - mean)).sum();
        }

        @Override
        public List<String> parameterNames() {
            return List.of("mean", "variance");
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return theta[1] > 0;
        }

        @Override
        public double value(double[] theta) {
            return -(SEEN.length * Math.log(theta[1]) + squares(theta[0]) / theta[1]) / 2;
        }

        @Override
        public double[] expect(double[] theta) {
            return theta;
        }

        @Override
        public List<BiFunction<double[], double[], double[]>> conditionalSteps() {
            int n = SEEN.length + missing;
            return List.of(
                    (old, t) ->
                            new double[] {t[0], (squares(t[0]) + missing * (old[1] + Math.pow(old[0] - t[0], 2))) / n},
                    (old, t) -> new double[] {(Vectors.sum(SEEN) + missing * old[0]) / n, t[1]});
        }

        /** Returns the sum of the missing values, and that of their squares. */
        @Override
        public double[] draw(double[] theta, RandomGenerator random) {
            double[] values = Vectors.of(missing, i -> random.nextGaussian(theta[0], Math.sqrt(theta[1])));
            return new double[] {Vectors.sum(values), Vectors.dot(values, values)};
        }

        @Override
        public double completeValue(double[] t, double[] sums) {
            return value(t)
                    - (missing * Math.log(t[1]) + (sums[1] - 2 * t[0] * sums[0] + missing * t[0] * t[0]) / t[1]) / 2;
        }
    }

    private static final double MEAN = 12.4 / 8;
    private static final double VARIANCE = Gappy.squares(MEAN) / 8;
    private static final double[] ERRORS = {Math.sqrt(VARIANCE / 8), VARIANCE / 2};

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void conditionalStepsReachTheMaximum(boolean multicycle) {
        Maximum best = Em.of(new Gappy(20, multicycle)).fit(-5, 30);
        assertThat(best.parameters()).containsExactly(new double[] {MEAN, VARIANCE}, within(1e-7));
        assertThat(best.standardErrors()).containsExactly(ERRORS, within(1e-5));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> best.standardErrors(InformationMethod.SUPPLEMENTED_EM))
                .withMessageContaining("ECM");
        assertThat(Em.of(new Gappy(20, multicycle))
                        .subjectTo("mean = 0")
                        .fit(1, 1)
                        .parameter("variance"))
                .isCloseTo(Gappy.squares(0) / 8, within(1e-7));
    }

    /** With five values in six missing, a step is a sixth of the distance that is left. */
    @ParameterizedTest
    @CsvSource({"4, 1", "4, 2", "40, 3"})
    void monteCarloStopsWithinItsPrecision(int missing, long seed) {
        MonteCarloMaximum best = MonteCarloEm.of(new Gappy(missing, false))
                .withPrecision(0.2)
                .withSeed(seed)
                .fit(-5, 30);
        double[] off = Vectors.minus(best.parameters(), new double[] {MEAN, VARIANCE});
        assertThat(Math.hypot(off[0] / ERRORS[0], off[1] / ERRORS[1])).isLessThan(0.2);
        assertThat(best.standardErrors()[0])
                .isCloseTo(ERRORS[0], withinPercentage(20))
                .isEqualTo(Math.sqrt(best.covariance()[0][0]));
        assertThat(best.monteCarloErrors()[0]).isBetween(0.01 * ERRORS[0], 0.1 * ERRORS[0]);
        int[] sizes = best.sampleSizes();
        assertThat(sizes).isSorted();
        assertThat(sizes[sizes.length - 1]).isGreaterThan(sizes[0]);
        assertThat(best.toString()).contains("variance", "Monte Carlo error");
    }

    @Test
    void monteCarloTakesRestrictionsAndSaysWhenItFallsShort() {
        MonteCarloEm<double[]> method = MonteCarloEm.of(new Gappy(4, false));
        double variance = Gappy.squares(3) / 8;
        assertThat(method.subjectTo("mean >= 3").fit(0, 1).parameters())
                .containsExactly(new double[] {3, variance}, within(0.05 * variance / 2));
        assertThatThrownBy(() ->
                        method.subjectTo(Constraints.none(2)).withMostDraws(100).fit(0, 1))
                .isInstanceOf(SolverException.class)
                .hasMessageContaining("100 draws");
        assertThatIllegalArgumentException().isThrownBy(() -> method.fit(0, -1)).withMessageContaining("domain");
    }
}
