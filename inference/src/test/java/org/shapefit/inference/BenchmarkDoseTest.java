package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

class BenchmarkDoseTest {
    private static final double[] DOSES = {0, 10, 30, 100};

    private static Glm binomial(String terms) {
        return Glm.of("k ~ " + terms).withFamily(Family.binomial()).withTrials("n");
    }

    private static Table study(double... affected) {
        return Table.of("dose", DOSES, "k", affected, "n", Vectors.filled(4, 50));
    }

    private static double[] limits(Inverse inverse) {
        Interval found = inverse.oneSided(0.95);
        return new double[] {found.lower(), found.upper()};
    }

    /** R 4.2.2: uniroot on the deviance, minimised by optimize over the lines that have the effect at that dose. */
    @Test
    void theLimitsAreThoseOfABruteForceProfile() {
        GlmFit fit = binomial("dose").fit(study(2, 5, 14, 31));
        Inverse extra = Inverse.ofExtraRisk(fit, "dose", 0.1);
        assertThat(extra.estimate()).isCloseTo(27.7127710731, within(1e-6));
        assertThat(limits(extra)).containsExactly(new double[] {22.80661265, 33.60672419}, within(1e-5));
        assertThat(extra.oneSided(0.95).level()).isEqualTo(0.9);
        assertThat(extra.warnings()).isEmpty();
        assertThat(limits(Inverse.ofGain(fit, "dose", 0.1)))
                .containsExactly(new double[] {25.00287065, 35.50968487}, within(1e-5));
        assertThat(limits(Inverse.ofShare(fit, "dose", 0.5)))
                .containsExactly(new double[] {57.23975445, 64.7503888}, within(1e-5));
        GlmFit spared = binomial("dose").fit(study(48, 45, 36, 19));
        assertThat(limits(Inverse.ofGain(spared, "dose", -0.1)))
                .containsExactly(new double[] {25.00287065, 35.50968487}, within(1e-5));
    }

    @Test
    void countsAreTrials() {
        GlmFit fit = Glm.of("y ~ dose")
                .withFamily(Family.binomial())
                .withCounts("n")
                .fit(Table.of(
                        "dose",
                        Vectors.concat(DOSES, DOSES),
                        "y",
                        Vectors.of(8, i -> i < 4 ? 1 : 0),
                        "n",
                        new double[] {2, 5, 14, 31, 48, 45, 36, 19}));
        assertThat(limits(Inverse.ofExtraRisk(fit, "dose", 0.1)))
                .containsExactly(new double[] {22.80661265, 33.60672419}, within(1e-5));
        assertThat(LackOfFit.of(fit, "dose").statistic()).isCloseTo(4.459297095, within(1e-6));
    }

    /** The same profile in R, over the control's risk, with the first two risks joined by a line. */
    @Test
    void aControlWithNoEventsLeavesRoomBelowTheEstimate() {
        GlmFit fit = binomial("increasing(dose, smooth=false)").fit(study(0, 10, 20, 35));
        Inverse extra = Inverse.ofExtraRisk(fit, "dose", 0.1);
        assertThat(extra.estimate()).isCloseTo(5, within(1e-6));
        assertThat(limits(extra)).containsExactly(new double[] {3.303071537, 8.437465184}, within(1e-5));
        assertThat(limits(Inverse.of(fit, "dose", 0.1))[0]).isCloseTo(3.303, within(1e-3));
    }

    /** The same profile in R. */
    /** A curve in dose/weight, at a weight of 4, is the same curve in the dose to a unit of weight. */
    @Test
    void theHeldPredictorsSayWhereACurveEnds() {
        Table rows = Table.builder()
                .add("dose", new double[] {0, 20, 60, 400})
                .add("weight", new double[] {0.25, 2, 2, 4})
                .add("k", new double[] {2, 5, 14, 31})
                .add("n", Vectors.filled(4, 50))
                .build();
        Interval each = Inverse.ofExtraRisk(
                        binomial("increasing(dose, smooth=false)").fit(study(2, 5, 14, 31)), "dose", 0.3)
                .interval(0.9);
        Interval whole = Inverse.ofExtraRisk(
                        binomial("increasing(I(dose / weight), smooth=false)").fit(rows), "dose", 0.3)
                .at(Table.of("weight", new double[] {4}))
                .interval(0.9);
        assertThat(new double[] {whole.lower() / 4, whole.upper() / 4})
                .containsExactly(new double[] {each.lower(), each.upper()}, within(1e-4));

        GlmFit within = binomial("dose + increasing(weight, smooth=false)")
                .withExtrapolation(Extrapolation.MISSING)
                .fit(rows);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.ofGain(within, "dose", 0.1)
                        .at(Table.of("weight", new double[] {5}))
                        .estimate())
                .withMessageContaining("has no mean");
    }

    /** The control's 2 of 50 do not reject a risk of 5%, and no dose below 0 has a root. */
    @Test
    void anIntervalEndsWhereItsTransformDoes() {
        GlmFit fit = binomial("increasing(sqrt(dose))").fit(study(2, 5, 14, 31));
        assertThat(Inverse.of(fit, "dose", 0.05).interval(0.95).lower()).isCloseTo(0, within(1e-6));
    }

    @Test
    void aFlatFitHasOnlyALowerLimit() {
        GlmFit fit = binomial("dose").fit(study(5, 5, 5, 5));
        Inverse extra = Inverse.ofExtraRisk(fit, "dose", 0.1);
        Interval found = extra.oneSided(0.95);
        assertThat(found.lower()).isCloseTo(96.04014607, within(1e-4));
        assertThat(found.estimate()).isInfinite();
        assertThat(found.upper()).isInfinite();
        assertThat(extra.warnings()).singleElement().asString().contains("only a lower limit");
        assertThatIllegalArgumentException()
                .isThrownBy(extra::estimate)
                .withMessageContaining("never reaches the extra risk 0.1");
        assertThatIllegalArgumentException()
                .isThrownBy(Inverse.ofShare(fit, "dose", 0.5)::estimate)
                .withMessageContaining("no effect to take a share of");
    }

    /** On a line the gain g is reached g/slope above the lowest dose, so its limits are those of the slope. */
    @Test
    void aGainOnALineFollowsTheSlopeUnderAnyErrors() {
        Table sleep = Published.read("sleep_study");
        String line = "reaction ~ days";
        for (Glm glm : List.of(
                Glm.of(line),
                Glm.of(line).withRobustErrors(),
                Glm.of(line).withClusters("subject"),
                Glm.of(line + " + (1 | subject)"))) {
            GlmFit fit = glm.fit(sleep);
            Interval slope = Profile.of(fit, Combination.coefficient("days")).interval(0.9);
            assertThat(limits(Inverse.ofGain(fit, "days", 30)))
                    .containsExactly(new double[] {30 / slope.upper(), 30 / slope.lower()}, within(1e-5));
        }
    }

    @Test
    void anEffectWithoutMeaningIsRefused() {
        GlmFit risks = binomial("dose").fit(study(2, 5, 14, 31));
        GlmFit counts = Glm.of("k ~ dose").withFamily(Family.poisson()).fit(study(2, 5, 14, 31));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.ofExtraRisk(counts, "dose", 0.1))
                .withMessageContaining("needs a probability");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.ofExtraRisk(risks, "dose", -0.1))
                .withMessageContaining("negative gain");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.ofGain(risks, "dose", 10))
                .withMessageContaining("between -1 and 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.ofShare(risks, "dose", 50))
                .withMessageContaining("the share");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Inverse.ofGain(risks, "dose", 0.1).oneSided(0.05))
                .withMessageContaining("between 0.5 and 1");
    }

    /** R 4.2.2: the deviance of glm, and anova of lm against the model with factor(dose). */
    @Test
    void theTestOfFitIsThatOfNestedModels() {
        LackOfFit risks = LackOfFit.of(binomial("dose").fit(study(2, 5, 14, 31)), "dose");
        assertThat(risks.pValue()).isCloseTo(0.1075662279, within(1e-7));
        assertThat(risks.degrees()).isCloseTo(2, within(1e-6));
        assertThat(risks.warnings()).isEmpty();
        Table teeth = Published.read("tooth_growth");
        LackOfFit added = LackOfFit.of(Glm.of("length ~ dose + supplement").fit(teeth), "dose");
        assertThat(added.statistic()).isCloseTo(13.79685, within(1e-5));
        assertThat(added.residualDegrees()).isCloseTo(56, within(1e-6));
        assertThat(added.toString()).contains("on 1 and 56 df");
        assertThat(LackOfFit.of(Glm.of("length ~ dose * supplement").fit(teeth), "dose")
                        .pValue())
                .isCloseTo(0.00066669, within(1e-8));
        assertThat(LackOfFit.of(
                                Glm.of("length ~ increasing(dose, smooth=false)")
                                        .fit(teeth),
                                "dose")
                        .degrees())
                .isZero();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LackOfFit.of(Glm.of("k ~ dose").fit(study(2, 5, 14, 31)), "dose"))
                .withMessageContaining("needs replicates");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        LackOfFit.of(Glm.of("length ~ dose").withRobustErrors().fit(teeth), "dose"))
                .withMessageContaining("robust");
    }

    /** R 4.2.2: anova of lm without the supplement, and of survreg's exponential models. */
    @Test
    void theTestOfFitKeepsTheConstraintsOnOtherTerms() {
        LackOfFit held = LackOfFit.of(
                Glm.of("length ~ dose + supplement")
                        .subjectTo("supplement[VC] = 0")
                        .fit(Published.read("tooth_growth")),
                "dose");
        assertThat(held.statistic()).isCloseTo(11.23190957, within(1e-5));
        GlmFit exponential = Glm.of("Surv(time, died) ~ karnofsky")
                .withFamily(Family.weibull())
                .subjectTo("Log(scale) = 0")
                .fit(Published.read("lung_cancer_trial"));
        LackOfFit timed = LackOfFit.of(exponential, "karnofsky");
        assertThat(timed.degrees()).isCloseTo(10, within(1e-6));
        assertThat(timed.statistic()).isCloseTo(14.96561065, within(1e-5));
    }

    @Test
    void aResponseAtTheTopDoseAloneHasLimitsBelowIt() {
        Interval found = Inverse.ofExtraRisk(binomial("increasing(dose)").fit(study(0, 0, 0, 19)), "dose", 0.1)
                .oneSided(0.95);
        assertThat(found.lower()).isStrictlyBetween(30.0, found.estimate());
        assertThat(found.upper()).isBetween(found.estimate(), 100.0);
    }
}
