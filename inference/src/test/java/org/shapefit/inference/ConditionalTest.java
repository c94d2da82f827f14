package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

class ConditionalTest {
    private static final Table WOMEN = Published.read("infertility");

    private static Glm conditional(String formula) {
        return Glm.of(formula).withFamily(Family.conditional());
    }

    /** survival 3.5's clogit on infert: in 83 matched sets, and in three strata of up to 120 women with 40 cases. */
    @ParameterizedTest
    @CsvSource({
        "set, 1.9858755167, 0.3524435398, -64.2022369244, 0.7757575758",
        "education, 1.1871958712, 0.2105646497, -133.4002354866, 0.7342421812"
    })
    void setsOfAnySizeGiveWhatClogitDoes(
            String sets, double slope, double error, double logLikelihood, double concordance) {
        GlmFit fit = conditional("case ~ spontaneous + induced + strata(" + sets + ")")
                .fit(WOMEN);
        assertThat(fit.coefficients().get("spontaneous")).isCloseTo(slope, within(1e-8));
        assertThat(fit.standardErrors().get("spontaneous")).isCloseTo(error, within(1e-8));
        assertThat(fit.logLikelihood()).isCloseTo(logLikelihood, within(1e-8));
        assertThat(fit.concordance().orElseThrow()).isCloseTo(concordance, within(1e-9));
        GlmFit mirrored = conditional("I(1 - case) ~ spontaneous + induced + strata(" + sets + ")")
                .fit(WOMEN);
        assertThat(mirrored.coefficients().get("spontaneous")).isCloseTo(-slope, within(1e-8));
    }

    /** The log odds ratio at which the non-central hypergeometric law, from R's dhyper, has the mean 300. */
    @Test
    void aCountedTableGivesFishersOddsRatio() {
        Table table = Table.builder()
                .add("ill", new double[] {1, 1, 0, 0})
                .add("exposed", new double[] {1, 0, 1, 0})
                .add("n", new double[] {300, 200, 400, 900})
                .add("study", new double[4])
                .build();
        assertThat(conditional("ill ~ exposed + strata(study)")
                        .withCounts("n")
                        .fit(table)
                        .coefficients()
                        .get("exposed"))
                .isCloseTo(1.2156588927, within(1e-8));
    }

    @Test
    void anExposureThatOnlyCasesHaveIsNamed() {
        assertThat(conditional("case ~ induced + I(case * spontaneous) + strata(set)")
                        .fit(WOMEN)
                        .warnings())
                .anyMatch(warning -> warning.contains("mean nothing: I(case * spontaneous)."));
    }

    @Test
    void foldsKeepEachSetWhole() {
        // With a slope of 0 each set's loss is the log of its size: 3, but for one pair.
        Evaluation held = CrossValidation.of(
                        conditional("case ~ induced + strata(set)").subjectTo("induced = 0"))
                .withFolds(4)
                .run(WOMEN);
        assertThat(held.deviance()).isCloseTo(2 * (82 * Math.log(3) + Math.log(2)), within(1e-9));
    }

    @Test
    void aFactorForEachSetPointsHere() {
        assertThat(Glm.of("case ~ spontaneous + factor(set)")
                        .withFamily(Family.binomial())
                        .fit(WOMEN)
                        .warnings())
                .anyMatch(warning -> warning.contains("the family conditional, with strata(set)"));
    }

    @Test
    void badInputIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> conditional("case ~ induced").fit(WOMEN))
                .withMessageContaining("needs the matched sets");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> conditional("case ~ induced + strata(case)").fit(WOMEN))
                .withMessageContaining("has only cases or only controls");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("case ~ induced + strata(set)").fit(WOMEN))
                .withMessageContaining("strata need the family cox or conditional");
    }
}
