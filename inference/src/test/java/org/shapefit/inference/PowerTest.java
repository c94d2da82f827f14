package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

class PowerTest {
    private static void assertPower(Power.Estimate found, double expected) {
        assertThat(found.power()).isCloseTo(expected, within(4 * found.monteCarloError() + 1e-8));
        assertThat(found.monteCarloError()).isLessThan(0.01);
    }

    @Test
    void meansMatchRsClosedForms() {
        // power.anova.test(4, 20, var(c(10, 11, 12, 12)), 6.25)
        assertPower(
                Power.ofMeans(new double[] {10, 11, 12, 12}, 2.5).unordered().at(20), 0.6754881645);
        // For two groups the ordered test is the t test: power.t.test(12, 1, 1, alternative = "one.sided").
        assertPower(Power.ofMeans(new double[] {3, 4}, 1).at(12), 0.7667561417);
        Power falling = Power.ofMeans(new double[] {4, 2}, 2).withSamples(20_000);
        assertThat(falling.shape()).isEqualTo(Shape.DECREASING);
        assertPower(falling.at(12, 12), 0.7667561417);
    }

    @Test
    void flatMeansGiveTheLevelInUnequalGroups() {
        assertPower(Power.ofMeans(new double[4], 1).withSamples(20_000).at(9, 2, 5, 3), 0.05);
        assertPower(
                Power.ofMeans(new double[6], 1)
                        .withSamples(20_000)
                        .withAlpha(0.1)
                        .at(20, 2, 5, 3, 3, 8),
                0.1);
    }

    /** Counts the rejections of the fitted test itself, in whole studies. */
    @Test
    void theOrderedTestOfMeansIsThatOfAFit() {
        double[] dose = Vectors.of(16, i -> Math.max(0, i / 3 - 2));
        SplittableRandom random = new SplittableRandom(3);
        Glm glm = Glm.of("y ~ increasing(dose, smooth=false)");
        int studies = 400;
        double rejected = 0;
        for (int study = 0; study < studies; study++) {
            Table data = Table.of("dose", dose, "y", Vectors.map(dose, d -> 0.5 * d + random.nextGaussian()));
            rejected += pValue(glm.fit(data)) <= 0.05 ? 1 : 0;
        }
        assertThat(Power.ofMeans(new double[] {0, 0.5, 1, 1.5}, 1)
                        .withSamples(20_000)
                        .at(9, 3, 3, 1)
                        .power())
                .isCloseTo(rejected / studies, within(3 * 0.5 / Math.sqrt(studies)));
    }

    private static double pValue(GlmFit fit) {
        return ConstrainedTest.create()
                .ofTerm(fit, "dose")
                .typeA()
                .orElseThrow()
                .pValue();
    }

    /**
     * Sums over all tables of two groups. With many events, the ordered test is the signed root of G² against 1.645.
     */
    @Test
    void risksMatchEnumeration() {
        double ordered = 0;
        double unordered = 0;
        for (int a = 0; a <= 90; a++) {
            for (int b = 0; b <= 60; b++) {
                double chance = BinomialDistribution.of(90, 0.35).probability(a)
                        * BinomialDistribution.of(60, 0.5).probability(b);
                ordered += root(a, 90, b, 60) > 1.644854 ? chance : 0;
                unordered += Math.abs(root(a, 90, b, 60)) > 1.959964 ? chance : 0;
            }
        }
        assertPower(Power.ofRisks(0.35, 0.5).at(90, 60), ordered);
        assertPower(Power.ofRisks(0.65, 0.5).at(90, 60), ordered);
        assertPower(Power.ofRisks(0.35, 0.5).unordered().at(90, 60), unordered);
    }

    /** With few events a table is rejected if under 50 of 999 tables drawn at its pooled risk are as extreme. */
    @Test
    void fewEventsMatchEnumerationOfTheSimulatedNull() {
        int n = 8;
        double power = 0;
        for (int a = 0; a <= n; a++) {
            for (int b = a + 1; b <= n; b++) {
                BinomialDistribution pooled = BinomialDistribution.of(n, (a + b) / (2.0 * n));
                double p = 0;
                for (int c = 0; c <= n; c++) {
                    for (int d = c + 1; d <= n; d++) {
                        p += root(c, n, d, n) >= root(a, n, b, n) - 1e-9
                                ? pooled.probability(c) * pooled.probability(d)
                                : 0;
                    }
                }
                power += BinomialDistribution.of(n, 0.1).probability(a)
                        * BinomialDistribution.of(n, 0.5).probability(b)
                        * BinomialDistribution.of(999, p).cumulativeProbability(49);
            }
        }
        assertPower(Power.ofRisks(0.1, 0.5).at(n), power);
    }

    private static double root(int a, int n, int b, int m) {
        return Math.signum(b * n - a * m) * Math.sqrt(Math.max(0, 2 * (best(a, n) + best(b, m) - best(a + b, n + m))));
    }

    private static double best(double x, double n) {
        return x == 0 || x == n ? 0 : x * Math.log(x / n) + (n - x) * Math.log(1 - x / n);
    }

    @Test
    void aSizeIsTheLeastThatReachesThePowerOnAnyThreads() throws Exception {
        Power plan = Power.ofMeans(new double[] {10, 11, 12, 12}, 2.5)
                .withSamples(4000)
                .withSeed(7);
        Power.Estimate found = plan.sizesFor(0.8, 2, 1, 1, 1);
        int n = found.sizes().get(1);
        assertThat(found.sizes()).containsExactly(2 * n, n, n, n);
        assertThat(found.power()).isGreaterThanOrEqualTo(0.8);
        assertThat(plan.at(2 * n - 2, n - 1, n - 1, n - 1).power()).isLessThan(0.8);
        ForkJoinPool alone = new ForkJoinPool(1);
        try {
            assertThat(alone.submit(() -> plan.at(2 * n, n, n, n)).get())
                    .isEqualTo(new Power.Estimate(found.sizes(), found.power(), found.monteCarloError(), List.of()));
        } finally {
            alone.shutdown();
        }
        // power.anova.test(4, NULL, var(c(10, 11, 12, 12)), 6.25, power = 0.9) gives n between 33 and 34.
        assertThat(plan.unordered().sizesFor(0.9).sizes()).containsOnly(34);
    }

    @Test
    void hopelessPlansAreRefused() {
        Power rising = Power.ofRisks(0.3, 0.5).withSamples(1000);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Power.ofRisks(0.2, 0.2).sizesFor(0.8))
                .withMessageContaining("all alike");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rising.withShape(Shape.DECREASING).sizesFor(0.8))
                .withMessageContaining("other direction");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Power.ofRisks(0.1, 20))
                .withMessageContaining("group 2 is 20");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Power.ofRisks(0.1, 0.3, 0.2).at(9))
                .withMessageContaining("rise and fall");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rising.at(5, 5, 5))
                .withMessageContaining("2 groups but 3 sizes");
        assertThatIllegalArgumentException().isThrownBy(() -> rising.at(5, 0)).withMessageContaining("group 2 is 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rising.sizesFor(0.04))
                .withMessageContaining("above the test's level");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Power.ofMeans(new double[] {0, 1}, 1).at(1))
                .withMessageContaining("variance");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Power.ofMeans(new double[] {0, 1e-6}, 1)
                        .withSamples(1000)
                        .sizesFor(0.8))
                .withMessageContaining("too small");
        assertThat(rising.withShape(Shape.DECREASING).at(50).warnings())
                .singleElement()
                .asString()
                .contains("not decreasing");
    }
}
