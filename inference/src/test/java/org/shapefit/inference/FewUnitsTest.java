package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** Tests and intervals that rest on few groups, against the regression of the groups' means. */
class FewUnitsTest {
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);
    private static final double[] DOSES = {0, 1, 2, 3, 4};

    /** Each group has four rows, which lie about its mean by these multiples of a spread. */
    private static final double[] WITHIN = {-3, -1, 1, 3};

    private static Table groups(double[] means, double spread) {
        int rows = WITHIN.length * means.length;
        double[] group = Vectors.of(rows, i -> Math.floorDiv(i, WITHIN.length));
        return Table.of(
                "x",
                group,
                "g",
                group,
                "y",
                Vectors.of(rows, i -> means[(int) group[i]] + spread * WITHIN[i % WITHIN.length]));
    }

    private static double oneSided(GlmFit line) {
        double t = line.coefficients().get("x") / line.standardErrors().get("x");
        return TDistribution.of(DOSES.length - 2).survivalProbability(t);
    }

    /** Five means leave three degrees of freedom to a line, and a curve may not take them. */
    @Test
    void aCurveBetweenFiveGroupsIsTestedAsTheLineThroughTheirMeans() {
        double[] means = {0.2, 1.9, 1.1, 2.4, 3.3};
        double exact = oneSided(Glm.of("y ~ x").fit(Table.of("x", DOSES, "y", means)));
        for (String term : List.of("increasing(x)", "increasing(x, smooth=false)")) {
            TestReport report = TEST.ofTerm(Glm.of("y ~ " + term + " + (1 | g)").fit(groups(means, 0.1)), "x");
            assertThat(report.typeA().orElseThrow().pValue()).as(term).isCloseTo(exact, withinPercentage(0.1));
            assertThat(report.typeB().orElseThrow().pValue()).as(term).isGreaterThan(0.5);
        }
    }

    /** R's qt(0.975, 3), as pbkrtest gives; the observed information would give the 18 of the rows. */
    @Test
    void aVarianceOfZeroKeepsTheDegreesOfItsGroups() {
        GlmFit fit = Glm.of("y ~ x + (1 | g)").fit(groups(new double[] {0, 1.1, 2, 2.9, 4}, 1));
        assertThat(fit.model().randomEffects().get("g").standardDeviation()).isZero();
        Interval slope = Profile.ofCoefficient(fit, "x").interval(0.95);
        assertThat((slope.upper() - slope.estimate()) / fit.standardErrors().get("x"))
                .isCloseTo(3.182446, within(1e-3));
    }

    /** With vast counts each group's log mean is known, so the exact answers are those of the normal law. */
    @Test
    void anIntegratedLikelihoodHasTheLawsOfItsGroupMeans() {
        double[] counts = {1.2e6, 2.9e6, 1.8e6, 3.9e6, 5.1e6};
        GlmFit means = Glm.of("log(y) ~ x").fit(Table.of("x", DOSES, "y", counts));
        GlmFit mixed =
                Glm.of("y ~ x + (1 | g)").withFamily(Family.poisson()).fit(groups(Vectors.scaled(1e-3, counts), 1));
        assertThat(TEST.of(mixed, "x >= 0").typeA().orElseThrow().pValue())
                .isCloseTo(oneSided(means), withinPercentage(2));
        Interval exact = Profile.ofCoefficient(means, "x").interval(0.95);
        assertThat(Profile.ofCoefficient(mixed, "x").interval(0.95).upper())
                .isCloseTo(exact.upper(), withinPercentage(1));
        Table last = Table.of("x", new double[] {4});
        assertThat(Math.log(1e3
                        * Bands.of(mixed.model().population())
                                .pointwise(last, 0.95)
                                .upper()[0]))
                .isCloseTo(Bands.of(means.model()).pointwise(last, 0.95).upper()[0], within(0.01));
    }

    @Test
    void twoCurvesShareTwelveGroups() {
        SplittableRandom random = new SplittableRandom(5);
        double[] w = random.doubles(12).toArray();
        Table one = groups(Vectors.of(12, g -> 3 * w[g] + random.nextGaussian()), 0.3);
        Table table = Table.builder()
                .add("x", one.numbers("x"))
                .add("g", one.numbers("g"))
                .add("y", one.numbers("y"))
                .add("w", Vectors.map(one.numbers("g"), g -> w[(int) g]))
                .build();
        TestReport report = TEST.ofTerm(
                Glm.of("y ~ increasing(x) + increasing(w) + (1 | g)").fit(table), "x");
        // Twelve means, less a constant, two more functions of x and three of w.
        assertThat(report.notes().get(0)).contains("increasing(x) on 3 functions and increasing(w) on 4 functions");
        assertThat(report.typeA().orElseThrow().law()).containsPattern("on (6|5.99)");
    }

    @Test
    void aLevelForEachGroupLeavesNothingToTestWith() {
        GlmFit fit = Glm.of("y ~ factor(x) + (1 | g)").fit(groups(DOSES, 0.1));
        assertThat(TEST.ofTerm(fit, "x").warnings()).anyMatch(text -> text.contains("at most one degree of freedom"));
    }

    @Test
    void aDefaultCurveBetweenFewGroupsOfCountsIsSilent() {
        double[] means = {20, 41, 26, 30, 55, 38, 70, 44};
        assertThat(Glm.of("y ~ increasing(x) + (1 | g)")
                        .withFamily(Family.poisson())
                        .fit(groups(means, 1))
                        .warnings())
                .isEmpty();
    }
}
