package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Constraints;
import org.shapefit.core.em.VarianceComponents;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;

class ConstrainedTestTest {
    static final VarianceComponents APEX = VarianceComponents.of(
            new double[][] {{76, 64, 85, 75}, {58, 75, 81, 66}, {49, 63, 62, 46}, {74, 71, 85, 90}, {66, 74, 81, 79}});
    private static final ConstrainedTest TEST = ConstrainedTest.create();
    private static final GlmFit PLANTS = Glm.of("weight ~ group").fit(Published.read("plant_growth"));

    @Test
    void oneInequalityIsTheOneSidedTTestAndEqualitiesAreF() {
        // R 4.2.2: summary(lm(weight ~ group)) has p = 0.08768168 for trt2, and F = 4.846088 with p = 0.01590996.
        assertThat(TEST.of(PLANTS, "group[trt2] >= 0").typeA().orElseThrow().pValue())
                .isCloseTo(0.08768168 / 2, within(1e-8));
        assertThat(TEST.of(PLANTS, "group[trt2] <= 0").typeB().orElseThrow().pValue())
                .isCloseTo(0.08768168 / 2, within(1e-8));
        TestResult anova = TEST.ofTerm(PLANTS, "group").equality().orElseThrow();
        assertThat(new double[] {anova.statistic(), anova.pValue()})
                .containsExactly(new double[] {4.846088, 0.01590996}, within(5e-7));
        assertThat(anova)
                .asString()
                .isEqualTo(
                        "p = 0.0159\n  H0: group has no effect\n  H1: no restriction\n  Statistic: F = 4.846\n  Law: F on 2 and 27 degrees of freedom");
    }

    @Test
    void equalitiesAndInequalitiesMix() {
        // With independent unit variances the statistics are sums of squares: 2² for A, and 1² + 3² for B.
        Constraints mixed =
                Constraints.box(new double[3], new double[] {0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY});
        TestReport report = TEST.of(new double[] {1, 2, -3}, Matrices.identity(3), mixed);
        assertThat(report.typeA().orElseThrow().pValue()).isCloseTo(Normal.below(-2) + Math.exp(-2) / 4, within(1e-12));
        double oneDegree = 2 * Normal.below(-Math.sqrt(10));
        assertThat(report.typeB().orElseThrow().pValue())
                .isCloseTo(
                        oneDegree / 4 + Math.exp(-5) / 2 + (oneDegree + Math.sqrt(20 / Math.PI) * Math.exp(-5)) / 4,
                        within(1e-12));
        TestReport plants = TEST.of(PLANTS, "group[trt1] = 0; group[trt2] >= 0");
        // The last group against the pooled others: t = 0.6795/sqrt(11.180295/28 × 0.15) on 28 degrees of freedom.
        assertThat(plants.typeA().orElseThrow().pValue())
                .isCloseTo(
                        new TDistribution(28).cumulativeProbability(-0.6795 / Math.sqrt(11.180295 / 28 * 0.15)),
                        within(1e-9));
    }

    @Test
    void aSimulatedNullAgreesWithTheLawWhereThatHolds() {
        String order = "0 <= group[trt1] <= group[trt2]";
        TestReport exact = TEST.of(PLANTS, order);
        TestReport simulated = TEST.withSimulatedNull(3000).of(PLANTS, order);
        for (Function<TestReport, Optional<TestResult>> type :
                List.<Function<TestReport, Optional<TestResult>>>of(TestReport::typeA, TestReport::typeB)) {
            TestResult result = type.apply(simulated).orElseThrow();
            assertThat(result.pValue())
                    .isCloseTo(type.apply(exact).orElseThrow().pValue(), within(3.5 * result.monteCarloError()));
        }
    }

    @Test
    void theReportSaysWhatBecameOfPenaltiesAndOtherShapes() {
        GlmFit fit = Glm.of("low ~ decreasing(weight) + decreasing(age)")
                .withFamily(Family.binomial())
                .fit(Published.read("low_birth_weight"));
        assertThat(TEST.withProjections(5000).ofTerm(fit, "weight"))
                .asString()
                .contains(
                        "H0: the effect of weight is flat\n  H1: the effect of weight is decreasing",
                        "lambda=0",
                        "few events",
                        "were kept");
        GlmFit normal = Glm.of("low ~ decreasing(weight) + decreasing(age)").fit(Published.read("low_birth_weight"));
        assertThat(TEST.withProjections(1000).ofTerm(normal, "weight").notes())
                .hasSize(2)
                .anyMatch(note -> note.contains("were freed"));
        assertThat(TEST.withSimulatedNull(19).ofTerm(normal, "weight").notes())
                .anyMatch(note -> note.contains("were kept"));
        GlmFit median = Glm.of("length ~ increasing(dose, smooth=false)")
                .withFamily(Family.leastAbsoluteDeviation())
                .fit(Published.read("tooth_growth"));
        assertThat(TEST.withSimulatedNull(19)
                        .ofTerm(median, "dose")
                        .typeA()
                        .orElseThrow()
                        .pValue())
                .isEqualTo(0.05);
    }

    @Test
    void whatHasNoLawIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TEST.of(PLANTS, "0 <= group[trt1] <= 1"))
                .withMessageContaining("cannot all be tight");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TEST.ofTerm(PLANTS, "grup"))
                .withMessageContaining("did you mean 'group'");
        GlmFit twice = Glm.of("length ~ dose + I(2*dose)").fit(Published.read("tooth_growth"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TEST.of(twice, "dose >= 0"))
                .withMessageContaining("aliased");
    }

    @Test
    void aVarianceOnItsBoundaryGetsHalfTheChiSquare() {
        // Closed form for balanced groups: 20 log(2614/20) − 15 log 75.6 − 5 log 296.
        double statistic = 20 * Math.log(130.7) - 15 * Math.log(75.6) - 5 * Math.log(296);
        double[][] between = {{0, 1, 0}};
        for (TestResult result : List.of(
                TEST.of(APEX, APEX.start(), Constraints.equalTo(between, new double[1]))
                        .equality()
                        .orElseThrow(),
                TEST.of(APEX, APEX.start(), Constraints.atLeast(between, new double[1]))
                        .typeA()
                        .orElseThrow())) {
            assertThat(result.statistic()).isCloseTo(statistic, within(1e-9));
            assertThat(result.pValue()).isCloseTo(Normal.below(-Math.sqrt(statistic)), within(1e-9));
        }
        TestResult ratio = TEST.of(
                        APEX, APEX.start(), Constraints.equalTo(new double[][] {{0, 1, -0.5}}, new double[1]))
                .equality()
                .orElseThrow();
        assertThat(ratio.pValue()).isCloseTo(2 * Normal.below(-Math.sqrt(0.138734)), within(1e-6));
    }
}
