package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.Shape;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class EmTest {
    static final List<Acceleration> ACCELERATIONS = List.of(
            Acceleration.none(),
            Acceleration.squarem(),
            Acceleration.stepDoubling(),
            Acceleration.quasiNewton(),
            Acceleration.schultzHotelling(1),
            Acceleration.schultzHotelling(3),
            Acceleration.oneStepNewton());

    /** Rao's genetic linkage counts (125, 18, 20, 34), whose maximum is the root of a quadratic. */
    private static final double LINKAGE = (15 + Math.sqrt(53_809)) / 394;

    private static class Linkage implements MonotoneMap {
        @Override
        public double value(double[] theta) {
            return 125 * Math.log(2 + theta[0]) + 38 * Math.log(1 - theta[0]) + 34 * Math.log(theta[0]);
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return theta[0] > 0 && theta[0] < 1;
        }

        static double hidden(double[] theta) {
            return 125 * theta[0] / (2 + theta[0]);
        }

        @Override
        public double[] update(double[] theta) {
            return new double[] {(hidden(theta) + 34) / (hidden(theta) + 72)};
        }
    }

    private static final class FullLinkage extends Linkage implements Surrogate, MissingInformation {
        @Override
        public Objective surrogate(double[] anchor) {
            return theta -> (hidden(anchor) + 34) * Math.log(theta[0]) + 38 * Math.log(1 - theta[0]);
        }

        @Override
        public double[][] missingInformation(double[] theta) {
            return new double[][] {{hidden(theta) * 2 / (2 + theta[0]) / (theta[0] * theta[0])}};
        }
    }

    static MonotoneMap map(Objective objective, UnaryOperator<double[]> update) {
        return new MonotoneMap() {
            @Override
            public double value(double[] theta) {
                return objective.value(theta);
            }

            @Override
            public boolean isInDomain(double[] theta) {
                return objective.isInDomain(theta);
            }

            @Override
            public double[] update(double[] theta) {
                return update.apply(theta);
            }
        };
    }

    static void assertRises(Maximum result) {
        double[] trace = result.trace();
        assertThat(IntStream.range(1, trace.length)
                        .allMatch(k -> trace[k] >= trace[k - 1] - 1e-13 * Math.abs(trace[k])))
                .isTrue();
    }

    @Test
    void everyAccelerationReachesTheClosedForm() {
        for (Acceleration acceleration : ACCELERATIONS) {
            Maximum result =
                    Em.of(new FullLinkage()).withAcceleration(acceleration).fit(0.01);
            assertThat(result.parameters()[0]).as(acceleration.toString()).isCloseTo(LINKAGE, within(1e-9));
            assertRises(result);
        }
        assertThat(Em.of(MonotoneMap.oneStepNewton(new FullLinkage())).fit(0.01).parameters()[0])
                .isCloseTo(LINKAGE, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "EMPIRICAL")
    void standardErrorsMatchTheClosedFormInformation(InformationMethod method) {
        double information = 125 / Math.pow(2 + LINKAGE, 2) + 38 / Math.pow(1 - LINKAGE, 2) + 34 / (LINKAGE * LINKAGE);
        assertThat(Em.of(new FullLinkage()).fit(0.5).standardErrors(method)[0])
                .isCloseTo(1 / Math.sqrt(information), within(1e-8));
        if (method != InformationMethod.NUMERICAL) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Em.of(new Linkage()).fit(0.5).covariance(method))
                    .withMessageContaining("implement");
        }
    }

    @Test
    void aFaultyMapIsReportedAsWhatItIs() {
        Linkage good = new Linkage();
        Map<Maximum.Stop, UnaryOperator<double[]>> faults = Map.of(
                Maximum.Stop.WENT_DOWNHILL, theta -> new double[] {theta[0] / 2},
                Maximum.Stop.LEFT_DOMAIN, theta -> new double[] {theta[0] + 2},
                Maximum.Stop.NOT_FINITE, theta -> new double[] {theta[0] > 0.4 ? Double.NaN : 0.45},
                Maximum.Stop.STALLED, theta -> new double[] {(theta[0] + 0.5) / 2});
        faults.forEach((stop, update) -> List.of(Acceleration.none(), Acceleration.squarem())
                .forEach(acceleration -> {
                    Maximum result = Em.of(map(good, update))
                            .withAcceleration(acceleration)
                            .fit(0.3);
                    assertThat(result.stop()).isEqualTo(stop);
                    assertThatThrownBy(result::parameters)
                            .isInstanceOf(SolverException.class)
                            .hasMessageContaining("no maximum was found");
                    assertThat(result.lastPoint()[0]).isBetween(0.3, 0.6);
                }));
        assertThat(Em.of(good)
                        .withAcceleration(Acceleration.none())
                        .withMaxIterations(2)
                        .fit(0.3)
                        .stop())
                .isEqualTo(Maximum.Stop.ITERATION_LIMIT);
        assertThatThrownBy(() -> Em.of(good).fit(2)).hasMessageContaining("outside the model's domain");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-40, 1, 1e40})
    void smallStepsAreNotMistakenForConvergence(double unit) {
        MonotoneMap slow = map(theta -> 5 - Math.pow(theta[0] / unit - 3, 2) - Math.pow(theta[1], 2), theta ->
                new double[] {theta[0] + 5e-4 * (3 * unit - theta[0]), theta[1] / 2});
        for (Acceleration acceleration : ACCELERATIONS.subList(0, 6)) {
            Maximum result = Em.of(slow).withAcceleration(acceleration).fit(0, 1);
            assertThat(result.parameters()[0] / unit)
                    .as(acceleration.toString())
                    .isCloseTo(3, within(1e-8));
            assertThat(result.standardErrors()[0] / unit).isCloseTo(Math.sqrt(0.5), within(1e-7));
        }
    }

    @Test
    void sharesThatSumToOneNeedNoDeclaring() {
        MonotoneMap shares = map(p -> 3 * Math.log(p[0]) + Math.log(p[1]), p -> new double[] {0.75, 0.25});
        assertThat(Em.of(shares).fit(0.5, 0.5).parameters()).containsExactly(0.75, 0.25);
    }

    @Test
    void inequalitiesBindOrNotWithAnyModel() {
        for (MonotoneMap model : List.of(new Linkage(), new FullLinkage())) {
            for (Em.RestrictedStep step : Em.RestrictedStep.values()) {
                Em em = Em.of(model).withRestrictedStep(step);
                assertThat(em.subjectTo(Constraints.box(new double[1], new double[] {0.5}))
                                .fit(0.9)
                                .parameters()[0])
                        .isCloseTo(0.5, within(1e-12));
                assertThat(em.subjectTo(Constraints.box(new double[1], new double[] {0.7}))
                                .fit(0.9)
                                .parameters()[0])
                        .isCloseTo(LINKAGE, within(1e-8));
                assertThatThrownBy(() -> em.subjectTo(Constraints.box(new double[] {2}, new double[] {3}))
                                .fit(0.9))
                        .isInstanceOf(InfeasibleException.class);
            }
        }
    }

    @Test
    void newtonAndScoringMeetLinearRestrictions() {
        // Poisson means with a fixed total of 6 are in proportion to the counts.
        double[] counts = {2, 3, 7};
        Objective poisson = map(
                theta -> Vectors.sum(Vectors.of(3, j -> counts[j] * Math.log(theta[j]) - theta[j])), theta -> theta);
        for (Newton method : List.of(
                Newton.of(poisson),
                Newton.scoring(
                        poisson, theta -> Matrices.of(3, j -> Vectors.scaled(1 / theta[j], Vectors.unit(3, j)))))) {
            Maximum result = method.subjectTo(Constraints.equalTo(new double[][] {{1, 1, 1}}, new double[] {6}))
                    .fit(9, 9, 0.1);
            assertThat(result.parameters()).containsExactly(new double[] {1, 1.5, 3.5}, within(1e-8));
            assertThat(Vectors.sum(result.covariance()[0])).isCloseTo(0, within(1e-12));
            assertThat(method.subjectTo(Constraints.shape(Shape.DECREASING, new double[] {1, 2, 3}))
                            .fit(1, 2, 3)
                            .parameters())
                    .containsOnly(new double[] {4}, within(1e-8));
        }
        Objective banana = theta -> -100 * Math.pow(theta[1] - theta[0] * theta[0], 2) - Math.pow(1 - theta[0], 2);
        assertThat(Newton.of(banana).fit(-1.2, 1).parameters()).containsOnly(new double[] {1}, within(1e-7));
    }

    @Test
    void gaussNewtonMatchesR() {
        double[] x = {1, 2, 3, 4, 5, 7};
        double[] y = {8.3, 10.3, 19, 16, 15.6, 19.8};
        GaussNewton curve =
                GaussNewton.of(theta -> Vectors.of(6, i -> y[i] - theta[0] * (1 - Math.exp(-theta[1] * x[i]))));
        // R 4.2.2: nls on Marske's biochemical oxygen demand data (BOD).
        Maximum free = curve.fit(5, 2);
        assertThat(Vectors.concat(free.parameters(), free.standardErrors()))
                .containsExactly(new double[] {19.1426, 0.53109, 2.4959, 0.20308}, within(1e-4));
        assertThat(free.objective()).isCloseTo(25.99027, within(1e-5));
        // With the rate held at its bound, the model is linear.
        double[] shape = Vectors.of(6, i -> 1 - Math.exp(-0.4 * x[i]));
        assertThat(curve.subjectTo(Constraints.box(new double[2], new double[] {100, 0.4}))
                        .fit(5, 2)
                        .parameters())
                .containsExactly(new double[] {Vectors.dot(shape, y) / Vectors.dot(shape, shape), 0.4}, within(1e-8));
        assertThat(GaussNewton.of(theta -> Vectors.of(
                                6, i -> 2 * Math.exp(-x[i]) - theta[0] * Math.exp(theta[1] * x[i]) - theta[2]))
                        .fit(1, -0.5, 0)
                        .parameters())
                .containsExactly(new double[] {2, -1, 0}, within(1e-9));
    }
}
