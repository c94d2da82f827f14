package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** Robust and clustered errors, through standard errors, tests, intervals and bands. */
class RobustErrorsTest {
    private static final Table TEETH = Published.read("tooth_growth");
    private static final Glm LINE = Glm.of("length ~ dose + supplement");
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    /** Twelve runs of five rows each. */
    private static Table inRuns() {
        return Table.builder()
                .add("length", TEETH.numbers("length"))
                .add("dose", TEETH.numbers("dose"))
                .add("run", Vectors.of(60, i -> Math.floorDiv(i, 5)))
                .add("vc", Vectors.of(60, i -> i < 30 ? 1 : 0))
                .build();
    }

    private static void assertErrors(GlmFit fit, double... expected) {
        assertThat(fit.standardErrors().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .containsExactly(expected, within(1e-7));
    }

    @Test
    void standardErrorsMatchR() {
        // R 4.2.2: vcov of lm; sandwich::vcovHC of lm and of glm; and the sum of squared changes in coef as each run is
        // left out.
        assertErrors(LINE.fit(TEETH), 1.282364945, 0.876834290, 1.093604500);
        assertErrors(LINE.withRobustErrors().fit(TEETH), 1.429082210, 0.908295353, 1.122297797);
        assertErrors(
                Glm.of("low ~ weight + smoke")
                        .withFamily(Family.binomial())
                        .withRobustErrors()
                        .fit(Published.read("low_birth_weight")),
                0.834040104,
                0.006304026,
                0.332884319);
        assertErrors(
                Glm.of("length ~ dose + vc").withClusters("run").fit(inRuns()), 2.365693485, 1.600693614, 2.001257159);
    }

    @Test
    void aBindingConstraintKeepsTheErrorsAndIsMarked() {
        GlmFit fit = LINE.subjectTo("supplement[VC] >= -1").withRobustErrors().fit(TEETH);
        // Those of the free fit, as above.
        assertErrors(fit, 1.429082210, 0.908295353, 1.122297797);
        assertThat(fit.coefficientsOnBound()).containsExactly("supplement[VC]");
        assertThat(fit.summary()).contains("on a bound", "robust (HC3)");
        assertThat(LINE.subjectTo("`(Intercept)` >= 12").fit(TEETH).coefficientsOnBound())
                .containsExactly("(Intercept)");
    }

    @Test
    void testsIntervalsAndBandsCarryTheSandwich() {
        GlmFit robust = LINE.withRobustErrors().fit(TEETH);
        // R 4.2.2: Student's test with vcovHC on 57 degrees of freedom, and his interval with the jackknife's error on
        // 11.
        assertThat(TEST.of(robust, "supplement[VC] <= 0").typeA().orElseThrow().pValue())
                .isCloseTo(0.0016868692 / 2, within(1e-9));
        assertThat(TEST.ofTerm(robust, "supplement").equality().orElseThrow().pValue())
                .isCloseTo(0.0016868692, within(1e-9));
        GlmFit clustered = Glm.of("length ~ dose + vc").withClusters("run").fit(inRuns());
        Interval interval = Profile.ofCoefficient(clustered, "vc").interval(0.95);
        assertThat(new double[] {interval.lower(), interval.upper()})
                .containsExactly(new double[] {-8.104737309, 0.704737309}, within(1e-6));
        Band origin = Bands.of(clustered.model()).pointwise(Table.of("dose", new double[1], "vc", new double[1]), 0.95);
        assertThat(origin.upper()[0] - origin.estimate()[0]).isCloseTo(2.200985160 * 2.365693485, within(1e-6));
    }

    @Test
    void theBootstrapResamplesWholeClusters() {
        // Ten clusters of identical rows: a mean of ten values, whose squares about it sum to 82.5.
        Table table = Table.of("y", Vectors.of(100, i -> i % 10), "g", Vectors.of(100, i -> i % 10));
        GlmFit fit = Glm.of("y ~ 1").withClusters("g").fit(table);
        for (Bootstrap bootstrap : List.of(Bootstrap.create(), Bootstrap.wild())) {
            assertThat(bootstrap.run(fit).standardErrors()[0]).isCloseTo(Math.sqrt(82.5) / 10, withinPercentage(5));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bootstrap.residual().run(fit))
                .withMessageContaining("case or the wild");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TEST.withSimulatedNull(99).of(fit, "`(Intercept)` >= 0"))
                .withMessageContaining("clustered");
    }

    @Test
    void aClustersOwnLevelKeepsItsModelBasedErrorWithAWarning() {
        Glm model = Glm.of("length ~ factor(run)");
        GlmFit clustered = model.withClusters("run").fit(inRuns());
        assertThat(clustered.warnings())
                .anyMatch(warning -> warning.contains("A single cluster determines 12 parameters"));
        assertThat(clustered.standardErrors().get("run[3]"))
                .isCloseTo(model.fit(inRuns()).standardErrors().get("run[3]"), withinPercentage(1e-3));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("y ~ 1")
                        .withClusters("g")
                        .fit(Table.of("y", new double[] {1, 2, 4}, "g", new double[3])))
                .withMessageContaining("two clusters");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theErrorOfAQuantileIsItsLargeSampleValue(boolean robust) {
        double[] y = Samplers.normal(new SplittableRandom(1), 20_000);
        Glm model = Glm.of("y ~ 1").withFamily(Family.quantile(0.9));
        // √(τ(1 − τ)/n) over the normal density at its 0.9 quantile, 0.175498.
        assertThat((robust ? model.withRobustErrors() : model)
                        .fit(Table.of("y", y))
                        .standardErrors()
                        .get("(Intercept)"))
                .isCloseTo(Math.sqrt(0.09 / y.length) / 0.175498, withinPercentage(8));
    }

    @Test
    void aPlainlyWrongVarianceIsReportedAndARightOneIsNot() {
        SplittableRandom random = new SplittableRandom(2);
        double[] x = random.doubles(400).toArray();
        Glm curve = Glm.of("y ~ increasing(x)");
        Table fanned = Table.of("x", x, "y", Vectors.of(400, i -> Math.exp(2 * x[i]) * random.nextGaussian()));
        assertThat(curve.fit(fanned).warnings()).singleElement().asString().contains("unequal variance", "--robust");
        assertThat(curve.withRobustErrors().fit(fanned).warnings()).isEmpty();
        assertThat(curve.fit(Table.of("x", x, "y", Samplers.normal(random, 400)))
                        .warnings())
                .isEmpty();
        Glm counts = curve.withFamily(Family.poisson());
        assertThat(counts.fit(Table.of(
                                "x",
                                x,
                                "y",
                                Vectors.of(400, i -> Samplers.poisson(random, Samplers.gamma(random, 2, 5)))))
                        .warnings())
                .singleElement()
                .asString()
                .contains("times as much");
        assertThat(counts.fit(Table.of("x", x, "y", Vectors.of(400, i -> Samplers.poisson(random, 5))))
                        .warnings())
                .isEmpty();
    }

    /** The two residuals of a pair are always of one size, and a lone row has none, whatever the variance. */
    @ParameterizedTest
    @ValueSource(ints = {2, 6, 12})
    void manySmallGroupsAreNotTakenForUnequalVariance(int rowsPerGroup) {
        SplittableRandom random = new SplittableRandom(3);
        int rows = 400 * rowsPerGroup;
        Table table = Table.of(
                "g", Vectors.of(rows, i -> random.nextInt(400)), "y", Vectors.of(rows, i -> random.nextGaussian()));
        assertThat(Glm.of("y ~ factor(g)").fit(table).warnings()).isEmpty();
    }
}
