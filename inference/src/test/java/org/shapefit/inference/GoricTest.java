package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** GORIC, GORICA and type C, against their closed forms for independent normal estimates, and the new terms' tests. */
class GoricTest {
    private static final double[][] IDENTITY = Matrices.identity(2);
    private static final List<Constraints> POSITIVE = List.of(Constraints.nonNegative(2));
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    /** The quadrant has level probabilities ¼, ½, ¼, so its penalty is 1 and its complement's 2 − 2/4. */
    @Test
    void theComplementIsFittedAtTheNearestEdgeOrFreely() {
        double constant = 2 * Math.log(2 * Math.PI);
        assertThat(Goric.approximate(new double[] {1.5, 3}, IDENTITY, POSITIVE).scores())
                .containsExactly(new double[] {constant + 2, constant + 2.25 + 3}, within(1e-12));
        assertThat(Goric.approximate(new double[] {-2, 3}, IDENTITY, POSITIVE).scores())
                .containsExactly(new double[] {constant + 4 + 2, constant + 3}, within(1e-12));
    }

    @Test
    void aFitIsWeighedAsItsConstrainedFitsAre() {
        Table plants = Published.read("plant_growth");
        Glm glm = Glm.of("weight ~ group");
        List<Constraint> rivals =
                List.of(Constraint.parse("0 <= group[trt1] <= group[trt2]"), Constraint.parse("group[trt1] = 0"));
        assertThat(Goric.of(glm.fit(plants), rivals).scores())
                .containsExactly(
                        ModelComparison.ofHypotheses(glm, plants, rivals).scores(), within(1e-9));
        // With one inequality both sides have the same penalty, so the odds are the likelihood ratio.
        List<Constraint> one = List.of(Constraint.parse("group[trt2] >= 0"));
        GlmFit fit = glm.fit(plants);
        double[] exact = Goric.of(fit, one).weights();
        assertThat(Math.log(exact[0] / exact[1]))
                .isCloseTo(
                        fit.logLikelihood()
                                - glm.subjectTo("group[trt2] = 0").fit(plants).logLikelihood(),
                        within(1e-9));
        double[] approximate = Goric.approximate(fit, one).weights();
        assertThat(Math.log(approximate[0] / approximate[1]))
                .isCloseTo(
                        Math.pow(
                                        fit.coefficients().get("group[trt2]")
                                                / fit.standardErrors().get("group[trt2]"),
                                        2)
                                / 2,
                        within(1e-9));
    }

    /** R: pnorm(-1.5); and half the p-value of trt2 in summary(lm(weight ~ group, PlantGrowth)). */
    @Test
    void typeCIsTheWeakestOneSidedTest() {
        assertThat(TEST.of(new double[] {1.5, 3}, IDENTITY, POSITIVE.get(0))
                        .typeC()
                        .orElseThrow()
                        .pValue())
                .isCloseTo(0.06680720127, within(1e-10));
        GlmFit fit = Glm.of("weight ~ group").fit(Published.read("plant_growth"));
        assertThat(TEST.of(fit, "group[trt2] >= 0; group[trt2] >= group[trt1]")
                        .typeC()
                        .orElseThrow()
                        .pValue())
                .isCloseTo(0.08768 / 2, within(1e-5));
        assertThat(TEST.of(fit, "group[trt2] >= 0; group[trt1] = 0").typeC()).isEmpty();
    }

    private static Table curves(DoubleBinaryOperator truth) {
        SplittableRandom random = new SplittableRandom(5);
        double[] x = Vectors.of(600, i -> random.nextDouble() * (i % 2 == 0 ? 1 : 0.6));
        return Table.of(
                "x",
                x,
                "g",
                Vectors.of(600, i -> i % 2),
                "y",
                Vectors.of(600, i -> truth.applyAsDouble(x[i], i % 2) + 0.1 * random.nextGaussian()));
    }

    /** The second level has rows on only part of the range. */
    @Test
    void oneLevelsCurveIsTestedAgainstAnothers() {
        Glm glm = Glm.of("y ~ increasing(x, by=factor(g))");
        String above = "curve(x, g=1) >= curve(x, g=0)";
        TestReport apart = TEST.of(glm.fit(curves((x, g) -> Math.tanh(8 * (x - 0.3)) + 0.2 * g)), above);
        assertThat(apart.typeA().orElseThrow().pValue()).isLessThan(1e-6);
        assertThat(apart.typeB().orElseThrow().pValue()).isGreaterThan(0.2);
        assertThat(TEST.of(glm.fit(curves((x, g) -> x + g * (x - 0.3))), above)
                        .typeB()
                        .orElseThrow()
                        .pValue())
                .isLessThan(1e-6);
        assertThat(TEST.ofTerm(glm.fit(curves((x, g) -> g == 0 ? 3 * x : -x)), "x")
                        .typeB()
                        .orElseThrow()
                        .pValue())
                .isLessThan(1e-6);
    }

    @Test
    void whatACurveDoesOutsideItsStretchIsNoEvidence() {
        TestReport report = TEST.ofTerm(
                Glm.of("y ~ increasing(x, on=[0.2, 0.5])")
                        .fit(curves((x, g) -> x < 0.2 ? 20 * (0.2 - x) : x > 0.5 ? Math.sin(14 * (x - 0.5)) : 0)),
                "x");
        assertThat(report.typeA().orElseThrow().pValue()).isGreaterThan(0.02);
        assertThat(report.typeB().orElseThrow().pValue()).isGreaterThan(0.02);
    }
}
