package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.OwnConstraints;
import org.shapefit.core.em.ParameterNames;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;

/** Shares that sum to 1, whose tests and profiles have the multinomial's closed forms. */
class OwnConstraintsTest {
    private static final double[] COUNTS = {30, 50, 20};
    private static final double[] START = {0.2, 0.3, 0.5};

    private static class Shares implements MonotoneMap, ParameterNames {
        @Override
        public List<String> parameterNames() {
            return List.of("p", "q", "r");
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return Arrays.stream(theta).allMatch(share -> share > 0);
        }

        @Override
        public double value(double[] theta) {
            return Vectors.dot(COUNTS, Arrays.stream(theta).map(Math::log).toArray());
        }

        @Override
        public double[] update(double[] theta) {
            return Vectors.scaled(0.01, COUNTS);
        }
    }

    private static final class Declaring extends Shares implements OwnConstraints {
        @Override
        public Constraints ownConstraints() {
            return Constraints.parse("p + q + r = 1", parameterNames());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p = q", "p = q; p + q + r = 1"})
    void theyAreNotCountedAsTested(String hypothesis) {
        TestReport report = ConstrainedTest.create().of(new Declaring(), START, hypothesis);
        double ratio = 2 * (30 * Math.log(30 / 40.0) + 50 * Math.log(50 / 40.0));
        assertThat(report.equality().orElseThrow().statistic()).isCloseTo(ratio, within(1e-8));
        assertThat(report.equality().orElseThrow().pValue())
                .isCloseTo(2 * Normal.below(-Math.sqrt(ratio)), within(1e-9));
        assertThat(report.toString()).contains("p - q = 0");
    }

    @Test
    void anOrdersWeightsComeFromTheCovarianceWithinThem() {
        // At equal shares the observed information is proportional to the counts. Given the sum, the covariance of a'θ
        // and b'θ is then Σab/n − Σa/n × Σb/n / Σ1/n.
        double[] inverse = Arrays.stream(COUNTS).map(count -> 1 / count).toArray();
        ToDoubleBiFunction<double[], double[]> covariance = (a, b) -> Vectors.dot(Vectors.product(a, b), inverse)
                - Vectors.dot(a, inverse) * Vectors.dot(b, inverse) / Vectors.sum(inverse);
        double[] first = {1, 0, -1};
        double[] second = {-1, 1, 0};
        double both = 0.25
                + Math.asin(covariance.applyAsDouble(first, second)
                                / Math.sqrt(covariance.applyAsDouble(first, first)
                                        * covariance.applyAsDouble(second, second)))
                        / (2 * Math.PI);
        double ratio = 2 * (30 * Math.log(0.9) + 50 * Math.log(1.5) + 20 * Math.log(0.6));
        assertThat(ConstrainedTest.create()
                        .of(new Declaring(), START, "r <= p <= q")
                        .typeA()
                        .orElseThrow()
                        .pValue())
                .isCloseTo(Normal.below(-Math.sqrt(ratio)) + both * Math.exp(-ratio / 2), withinPercentage(1e-3));
    }

    @Test
    void aProfileIsTheBinomials() {
        Em method = Em.of(new Declaring());
        Profile profile = Profile.ofParameter(method, method.fit(START), "r");
        assertThat(profile.name()).isEqualTo("r");
        assertThat(profile.statistics(0.3)[0])
                .isCloseTo(2 * (20 * Math.log(0.2 / 0.3) + 80 * Math.log(0.8 / 0.7)), within(1e-7));
        assertThat(profile.statistics(profile.interval(0.95).upper())[0]).isCloseTo(3.841459, within(1e-4));
    }

    @Test
    void whatWouldBeWrongIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ConstrainedTest.create().of(new Shares(), START, "p = q; p + q + r = 1"))
                .withMessageContaining("OwnConstraints");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Profile.ofParameter(
                        Em.of(new Shares()), Em.of(new Shares()).fit(START), 0))
                .withMessageContaining("OwnConstraints");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ConstrainedTest.create().of(new Declaring(), START, "p + q + r = 1"))
                .withMessageContaining("nothing to test");
        Em free = Em.of(new Declaring());
        Em held = free.subjectTo("p >= q");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Profile.ofParameter(free, held.fit(START), "r"))
                .withMessageContaining("same model and constraints");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Profile.ofParameter(held, free.fit(START), "r"))
                .withMessageContaining("same model and constraints");
    }
}
