package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** Unless a test says otherwise, values are from R's multcomp: glht with summary and confint, at abseps = 1e-5. */
class ContrastsTest {
    private static final double[] DOSES = {0, 0, 0, 5, 5, 20, 20, 80, 0, 80};
    private static final double[] RANKS = {1, 1, 1, 2, 2, 3, 3, 4, 1, 4};
    private static final double[] Y =
            Vectors.of(40, i -> 0.4 * Math.sin(i) + 0.45 * RANKS[i % 10] + 1.3 * Math.cos(i * i));
    private static final Table DATA = Table.builder()
            .add("dose", Vectors.of(40, i -> DOSES[i % 10]))
            .add(
                    "arm",
                    IntStream.range(0, 40)
                            .mapToObj(i -> List.of("none", "low", "mid", "high").get((int) RANKS[i % 10] - 1))
                            .toArray(String[]::new))
            .add("z", Vectors.of(40, i -> Math.sin(i)))
            .add("y", Y)
            .add("minus", Vectors.scaled(-1, Y))
            .add("k", Vectors.map(Y, y -> Math.floor(Math.exp(y / 1.5))))
            .add("t", Vectors.of(40, i -> Math.exp(-Y[i] + Math.sin(3 * i))))
            .add("e", Vectors.of(40, i -> i % 7 == 0 ? 0 : 1))
            .add("g", IntStream.range(0, 40).mapToObj(i -> "g" + i / 4).toArray(String[]::new))
            .add("grouped", Vectors.of(40, i -> Y[i] + Math.sin(2 * Math.floor(i / 4.0))))
            .add("w", Vectors.of(40, i -> 1 + i % 3))
            .add("gappy", Vectors.of(40, i -> i < 6 ? Double.NaN : DOSES[i % 10]))
            .build();
    private static final Contrasts.Type DUNNETT = Contrasts.Type.parse("dunnett");
    private static final Contrasts.Type WILLIAMS = Contrasts.Type.WILLIAMS;

    private static Contrasts of(Glm glm, Table data, String term, Contrasts.Type type) {
        return ConstrainedTest.create().contrasts(glm.fit(data), term, type, 0.95);
    }

    private static Contrasts of(String formula, Contrasts.Type type) {
        return of(Glm.of(formula), DATA, formula.contains("arm") ? "arm" : "dose", type);
    }

    private static double[] each(Contrasts found, ToDoubleFunction<Contrasts.Comparison> field) {
        return found.comparisons().stream().mapToDouble(field).toArray();
    }

    /** Allows four Monte Carlo errors, and twice the one that multcomp was asked for. */
    private static void assertP(Contrasts found, double... expected) {
        for (int j = 0; j < expected.length; j++) {
            Contrasts.Comparison one = found.comparisons().get(j);
            assertThat(one.pValue()).isCloseTo(expected[j], within(4 * one.monteCarloError() + 2e-5));
            assertThat(one.monteCarloError()).isLessThan(0.002 * expected[j]);
        }
    }

    @Test
    void dunnettsMatchMultcompForEachKindOfTerm() {
        for (String term : List.of("increasing(dose)", "increasing(arm, levels=['none', 'low', 'mid', 'high'])")) {
            Contrasts found = of("y ~ z + " + term, DUNNETT);
            assertP(found, 0.828396, 0.260052, 0.000288);
            assertThat(each(found, Contrasts.Comparison::estimate))
                    .containsExactly(new double[] {-0.0399949, 0.4858810, 1.6075947}, within(1e-6));
            assertThat(each(found, Contrasts.Comparison::lower))
                    .containsExactly(new double[] {-0.879096, -0.363182, 0.768457}, within(1e-3));
            assertThat(each(found, Contrasts.Comparison::upper)).containsOnly(Double.POSITIVE_INFINITY);
            assertThat(found.degrees()).isCloseTo(35, within(1e-9));
            assertThat(found.criticalValue()).isCloseTo(2.169733, within(2e-3));
            assertThat(found.statisticName()).isEqualTo("t");
            assertThat(found.warnings()).isEmpty();
        }
        Contrasts tree = of("y ~ tree(arm, root='none') + z", DUNNETT);
        assertThat(tree.comparisons())
                .extracting(Contrasts.Comparison::label)
                .containsExactly("high vs none", "low vs none", "mid vs none");
        assertP(tree, 0.000288, 0.828396, 0.260052);
    }

    @Test
    void williamssMatchMultcompInBothDirections() {
        Contrasts rising = of("y ~ increasing(dose, smooth=false) + z", WILLIAMS);
        assertP(rising, 0.000211, 0.002351, 0.022623);
        assertThat(each(rising, Contrasts.Comparison::lower))
                .containsExactly(new double[] {0.838331, 0.416288, 0.109865}, within(1e-3));
        assertThat(rising.pValue()).isEqualTo(rising.comparisons().get(0).pValue());
        assertThat(rising.monteCarloError()).isPositive().isLessThan(1e-6);
        assertThat(rising.toString()).contains("Williams's", "20 to 80 vs 0");
        Contrasts falling = of("minus ~ decreasing(dose) + z", WILLIAMS);
        assertP(falling, 0.000211, 0.002351, 0.022623);
        assertThat(falling.direction()).isEqualTo(-1);
        assertThat(each(falling, Contrasts.Comparison::upper))
                .containsExactly(new double[] {-0.838331, -0.416288, -0.109865}, within(1e-3));
        assertThat(falling.notes()).anyMatch(note -> note.contains("unsmoothed"));
    }

    @Test
    void aComparisonIsAValueThatItsPartsRebuild() {
        Contrasts.Comparison found =
                of("y ~ factor(dose) + z", DUNNETT).comparisons().get(0);
        assertThat(new Contrasts.Comparison(
                        found.label(),
                        found.estimate(),
                        found.standardError(),
                        found.statistic(),
                        found.pValue(),
                        found.monteCarloError(),
                        found.lower(),
                        found.upper()))
                .isEqualTo(of("y ~ factor(dose) + z", DUNNETT).comparisons().get(0));
    }

    @Test
    void aPlainFactorIsTestedOnBothSides() {
        Contrasts found = of("y ~ factor(dose) + z", DUNNETT);
        assertP(found, 0.999340, 0.499061, 0.000582);
        assertThat(each(found, Contrasts.Comparison::upper))
                .containsExactly(new double[] {0.920257, 1.457533, 2.567888}, within(1e-3));
    }

    @Test
    void otherLawsAndErrorsMatchMultcomp() {
        // With vcov = sandwich::vcovHC.
        assertP(
                of(Glm.of("y ~ increasing(dose) + z").withRobustErrors(), DATA, "dose", DUNNETT),
                0.839125,
                0.313698,
                0.000286);
        Contrasts counts = of(Glm.of("k ~ increasing(dose) + z").withFamily(Family.poisson()), DATA, "dose", WILLIAMS);
        assertThat(each(counts, Contrasts.Comparison::lower))
                .containsExactly(new double[] {0.807876, 0.445377, 0.151457}, within(1e-3));
        // On survival's coxph, with alternative = "less".
        Contrasts cox =
                of(Glm.of("Surv(t, e) ~ decreasing(dose) + z").withFamily(Family.parse("cox")), DATA, "dose", DUNNETT);
        assertP(cox, 0.850538, 0.988242, 0.999987);
        assertThat(each(cox, Contrasts.Comparison::upper))
                .containsExactly(new double[] {1.12499, 1.64353, 2.46908}, within(1e-3));
        // On nlme's lme.
        Contrasts mixed = of("grouped ~ increasing(dose) + z + (1 | g)", DUNNETT);
        assertThat(each(mixed, Contrasts.Comparison::standardError))
                .containsExactly(new double[] {0.389597, 0.411974, 0.388741}, within(1e-4));
        assertThat(mixed.degrees()).isBetween(26.0, 35.0);
    }

    @Test
    void countsAreRepeatedRowsAndAMissingDoseIsInNoGroup() {
        Glm glm = Glm.of("y ~ increasing(dose, smooth=false) + z");
        assertThat(each(of(glm.withCounts("w"), DATA, "dose", WILLIAMS), Contrasts.Comparison::lower))
                .containsExactly(
                        each(
                                of(glm, DATA.select(Vectors.repeated(DATA.numbers("w"))), "dose", WILLIAMS),
                                Contrasts.Comparison::lower),
                        within(1e-3));
        Glm gappy = Glm.of("y ~ increasing(gappy, smooth=false)");
        assertThat(each(of(gappy.withMissingLevels(), DATA, "gappy", WILLIAMS), Contrasts.Comparison::estimate))
                .containsExactly(
                        each(of(gappy, DATA, "gappy", WILLIAMS), Contrasts.Comparison::estimate), within(1e-9));
    }

    /** In equal groups P(max Z > t) = ∫ φ(u)(1 − Φ(√2 t − u)³) du, which is summed here on a grid. */
    @Test
    void tinyPValuesKeepTheirRelativeAccuracy() {

        Table equal =
                Table.of("dose", new double[] {0, 1, 2, 3}, "k", Vectors.filled(4, 400), "exposure", new double[] {
                    1, 0.8, 0.65, 0.5
                });
        Contrasts found = of(
                Glm.of("k ~ increasing(dose, smooth=false) + offset(log(exposure))")
                        .withFamily(Family.poisson()),
                equal,
                "dose",
                DUNNETT);
        for (Contrasts.Comparison one : found.comparisons()) {
            double p = 0;
            for (int step = -1000; step < 2000; step++) {
                double q = Normal.below(step / 100.0 - Math.sqrt(2) * one.statistic());
                p += Normal.density(step / 100.0) * q * (3 - 3 * q + q * q) / 100;
            }
            assertThat(one.pValue() / p).isCloseTo(1, within(2e-3));
        }
        assertThat(found.pValue()).isBetween(1e-24, 1e-21);
    }

    @Test
    void aControlWithNoEventsGetsLikelihoodRatios() {
        Table data = Table.of(
                "dose", new double[] {0, 10, 30, 100}, "x", new double[] {0, 2, 5, 12}, "n", Vectors.filled(4, 50));
        Glm glm = Glm.of("x ~ increasing(dose, smooth=false)")
                .withFamily(Family.binomial())
                .withTrials("n");
        Contrasts found = of(glm, data, "dose", DUNNETT);
        // The roots of the deviances of R's glm, for the control and one dose at a common risk.
        assertThat(each(found, Contrasts.Comparison::statistic))
                .containsExactly(new double[] {1.677322, 2.682303, 4.275161}, within(1e-4));
        assertThat(each(found, Contrasts.Comparison::estimate)).containsOnly(Double.POSITIVE_INFINITY);
        assertThat(found.warnings()).anyMatch(warning -> warning.contains("Wald tests would miss"));
        // At the limit, the best control risk by brute force gives the critical value.
        double limit = found.comparisons().get(2).lower();
        double best = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < 10_000; step++) {
            double eta = -step / 1000.0;
            best = Math.max(
                    best, 12 * (eta + limit) - 50 * Math.log1p(Math.exp(eta + limit)) - 50 * Math.log1p(Math.exp(eta)));
        }
        assertThat(Math.sqrt(2 * (12 * Math.log(0.24) + 38 * Math.log(0.76) - best)))
                .isCloseTo(found.criticalValue(), within(1e-4));
        assertThat(of(glm, data, "dose", WILLIAMS).pValue()).isLessThan(1e-4);
        // The trend test keeps the four doses apart too: 2 Σ n KL(share, 0.095).
        double ratio = 0;
        for (double x : data.numbers("x")) {
            ratio += 2 * ((x == 0 ? 0 : x * Math.log(x / 4.75)) + (50 - x) * Math.log((50 - x) / 45.25));
        }
        assertThat(ConstrainedTest.create()
                        .withSimulatedNull(19)
                        .ofTerm(glm.fit(data), "dose")
                        .typeA()
                        .orElseThrow()
                        .statistic())
                .isCloseTo(ratio, within(1e-5));
    }

    /** The control outlasts the others, so at any hazard ratio it is in each risk set: the ratio is 2 log(C(6, 3)). */
    @Test
    void aCoxControlWithNoEventsGetsThemToo() {
        Table data = Table.of(
                "dose", new double[] {1, 1, 1, 0, 0, 0}, "t", new double[] {1, 2, 3, 4, 5, 6}, "e", new double[] {
                    1, 1, 1, 0, 0, 0
                });
        Contrasts found = of(
                Glm.of("Surv(t, e) ~ increasing(dose, smooth=false)").withFamily(Family.parse("cox")),
                data,
                "dose",
                DUNNETT);
        assertThat(found.pValue()).isCloseTo(Normal.below(-Math.sqrt(2 * Math.log(20))), within(1e-6));
    }

    /** MASS: glm.nb's theta, and at it the fall in glm's deviance when a dose is merged with the control. */
    @Test
    void aNegativeBinomialKeepsItsSizeInThoseRatios() {
        Table data = Table.of("dose", Vectors.of(24, i -> Math.floorDiv(i, 8)), "y", new double[] {
            0, 1, 0, 5, 2, 0, 7, 1, 0, 0, 0, 0, 0, 0, 0, 0, 30, 4, 12, 0, 55, 9, 21, 3
        });
        Contrasts found =
                of(Glm.of("y ~ factor(dose)").withFamily(Family.parse("negative_binomial")), data, "dose", DUNNETT);
        assertThat(each(found, Contrasts.Comparison::statistic))
                .containsExactly(new double[] {-3.552748955, 3.247429525}, within(1e-5));
    }

    @Test
    void termsWithoutSuchGroupsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of("y ~ dose", DUNNETT))
                .withMessageContaining("2 to 50 groups");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of("y ~ tree(arm, root='none')", WILLIAMS))
                .withMessageContaining("increasing or a decreasing");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of("y ~ arm * z", DUNNETT))
                .withMessageContaining("also depend on");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of("y ~ dose + arm", DUNNETT))
                .withMessageContaining("aliased");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ConstrainedTest.create()
                        .withSimulatedNull(99)
                        .contrasts(Glm.of("y ~ arm").fit(DATA), "arm", DUNNETT, 0.95))
                .withMessageContaining("no simulated null");
    }

    /** An unsmoothed term has the same groups under any rising transform. */
    @Test
    void groupsAreNamedByTheirDosesUnderARisingTransform() {
        Glm plain = Glm.of("y ~ increasing(gappy, smooth=false)").withMissingLevels();
        Glm logged = Glm.of("y ~ increasing(log(gappy + 1), smooth=false)").withMissingLevels();
        for (Contrasts.Type type : Contrasts.Type.values()) {
            assertThat(of(logged, DATA, "gappy", type).toString())
                    .isEqualTo(of(plain, DATA, "gappy", type).toString());
        }
        assertThat(of("y ~ increasing(sqrt(dose))", WILLIAMS).toString()).contains("20 to 80 vs 0");
        MinimumDose least = ConstrainedTest.create()
                .minimumDose(
                        Glm.of("y ~ increasing(log(dose + 1), smooth=false) + z")
                                .fit(DATA),
                        "dose");
        assertThat(least.dose(0.05)).contains("80");
        // A cap joins the two highest doses in one group, which neither of them names.
        assertThat(of("y ~ increasing(pmin(dose, 15), smooth=false)", DUNNETT).toString())
                .contains("15 vs 0");
    }
}
