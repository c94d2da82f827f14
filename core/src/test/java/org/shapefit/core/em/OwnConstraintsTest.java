package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;

/** The expected values are from R 4.2.2: optim and optimHess on (p, q), with r = 1 − p − q. */
class OwnConstraintsTest {
    private static final double[] ESTIMATE = {0.294497187, 0.154003152, 0.551499661};
    private static final double[] ERRORS = {0.0158059, 0.0119114, 0.0174141};

    @Test
    void everyMethodKeepsToThem() {
        Alleles model = new Alleles.Declaring();
        for (Maximiser<?> method : List.of(
                Em.of(model),
                Em.of(model).withAcceleration(Acceleration.quasiNewton()),
                Em.of(model).withAcceleration(Acceleration.stepDoubling()),
                Em.of(MonotoneMap.oneStepNewton(model)),
                Newton.of(model))) {
            Maximum best = method.fit(Alleles.START);
            assertThat(best.parameters()).containsExactly(ESTIMATE, within(1e-7));
            assertThat(best.standardErrors()).containsExactly(ERRORS, within(1e-6));
            assertThat(best.names()).isEqualTo(Alleles.NAMES);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"OAKES", "SUPPLEMENTED_EM"})
    void soDoesEachInformation(InformationMethod method) {
        assertThat(Em.of(new Alleles.Declaring()).fit(Alleles.START).standardErrors(method))
                .containsExactly(ERRORS, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void restrictionsInTextJoinThem(Em.RestrictedStep step) {
        // R: optimize over q, with p = 1.5q.
        Maximum best = Em.of(new Alleles.Declaring())
                .withRestrictedStep(step)
                .subjectTo("p <= 1.5*q")
                .fit(Alleles.START);
        assertThat(best.parameters())
                .containsExactly(new double[] {1.5 * 0.178761775, 0.178761775, 1 - 2.5 * 0.178761775}, within(1e-7));
        assertThat(best.parameter("q")).isEqualTo(best.parameters()[1]);
    }

    @Test
    void oneThatIsNotDeclaredIsReported() {
        Maximum best = Em.of(new Alleles()).withNames("p", "q", "r").fit(Alleles.START);
        assertThat(best.parameters()).containsExactly(ESTIMATE, within(1e-7));
        assertThat(best.isStationary()).isFalse();
        assertThatThrownBy(best::standardErrors)
                .isInstanceOf(SolverException.class)
                .hasMessageContainingAll("score is not zero", "OwnConstraints");
        assertThat(best.summary()).contains("0.294497", "score is not zero");
        assertThat(Em.of(new Alleles())
                        .subjectTo(Constraints.parse("p + q + r = 1", Alleles.NAMES))
                        .fit(Alleles.START)
                        .summary())
                .contains("theta[2]", "0.017414");
    }

    @Test
    void oneThatTheUpdateIgnoresIsImposed() {
        class Apart implements MonotoneMap, OwnConstraints {
            @Override
            public double value(double[] theta) {
                return -Math.pow(theta[0] - 1, 2) - Math.pow(theta[1] - 3, 2);
            }

            @Override
            public double[] update(double[] theta) {
                return new double[] {1, 3};
            }

            @Override
            public Constraints ownConstraints() {
                return Constraints.parse("a = b", List.of("a", "b"));
            }
        }
        assertThat(Em.of(new Apart()).fit(0, 0).parameters()).containsExactly(new double[] {2, 2}, within(1e-8));
    }

    @Test
    void aMaximumOnAnUndeclaredEdgeHasNoErrors() {
        MonotoneMap clipped = new MonotoneMap() {
            @Override
            public double value(double[] theta) {
                return -Math.pow(theta[0] + 1, 2);
            }

            @Override
            public boolean isInDomain(double[] theta) {
                return theta[0] >= 0;
            }

            @Override
            public double[] update(double[] theta) {
                return new double[1];
            }
        };
        assertThatThrownBy(Em.of(clipped).fit(1)::standardErrors).hasMessageContaining("score is not zero");
    }

    @Test
    void textBecomesRows() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Em.of(new Alleles.Declaring()).fit(0.5, 0.5))
                .withMessageContaining("the start has 2");
        Constraints parsed = Constraints.parse(
                "0 <= rate[New York] <= 2*(`a b` - 1); m[0, 1]/4 = 3", List.of("rate[New York]", "a b", "m[0,1]"));
        assertThat(parsed.rows()).isDeepEqualTo(new double[][] {{-1, 0, 0}, {1, -2, 0}, {0, 0, 0.25}});
        assertThat(parsed.upper()).containsExactly(0, -2, 3);
        assertThat(parsed.lower()).containsExactly(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, 3);
        Map.of(
                        "p*q = 1",
                        "not linear",
                        "pp = 1",
                        "'pp'",
                        "p - p = 1",
                        "no parameter",
                        "p/0 = 1",
                        "not finite",
                        "p + q",
                        "expected")
                .forEach((text, cause) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> Constraints.parse(text, Alleles.NAMES))
                        .withMessageContainingAll("at character", cause));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Em.of(new Alleles()).subjectTo("p = q"))
                .withMessageContaining("withNames");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Em.of(new Alleles()).withNames("p", "q").fit(Alleles.START))
                .withMessageContaining("names for 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Em.of(new Alleles()).withNames("p", "p"))
                .withMessageContaining("two parameters");
    }

    @Test
    void theReadyMadeModelsHaveNames() {
        double[][] rows = {{1, 2}, {3, 1}, {4, 7}, {0, 5}};
        assertThat(VarianceComponents.of(rows).parameterNames()).containsExactly("mean", "between", "within");
        assertThat(MultivariateNormal.of(rows).parameterNames())
                .containsExactly("mean[0]", "mean[1]", "variance[0]", "variance[1]", "correlation[0,1]");
        assertThat(GaussianMixture.of(rows, 2, GaussianMixture.Covariance.PROPORTIONAL)
                        .parameterNames())
                .containsExactly(
                        "weight[0]",
                        "mean[0,0]",
                        "mean[0,1]",
                        "mean[1,0]",
                        "mean[1,1]",
                        "covariance[0,0,0]",
                        "covariance[0,1,0]",
                        "covariance[0,1,1]",
                        "factor[1]");
    }
}
