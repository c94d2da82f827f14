package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** Rows that stand for several. The values are from R 4.2 with MASS and sandwich, on the repeated rows. */
class CountsTest {
    private static final Table BEETLES = Published.read("beetles");
    private static final Table HOUSING = Published.read("housing_satisfaction");
    private static final Glm SATISFACTION = Glm.of(
                    "ordered(satisfaction, levels=['Low', 'Medium', 'High']) ~ influence + contact")
            .withFamily(Family.ordinal());
    private static final Glm KILLED =
            Glm.of("y ~ dose").withFamily(Family.binomial()).withCounts("n");

    /** The 481 beetles, as a row for the dead and a row for the living at each dose. */
    private final Table outcomes = Table.of(
            "dose", Vectors.concat(BEETLES.numbers("dose"), BEETLES.numbers("dose")),
            "y", Vectors.of(16, i -> i < 8 ? 1 : 0),
            "n",
                    Vectors.concat(
                            BEETLES.numbers("killed"),
                            Vectors.minus(BEETLES.numbers("exposed"), BEETLES.numbers("killed"))));

    /** glm with vcovHC(type = "HC3"), AIC and BIC. */
    @Test
    void robustErrorsAndCriteriaAreThoseOfTheRepeatedRows() {
        GlmFit fit = KILLED.withRobustErrors().fit(outcomes);
        assertThat(new double[] {fit.standardErrors().get("dose"), fit.aic(), InformationCriterion.BIC.of(fit)})
                .containsExactly(new double[] {0.020916024907, 372.804992318604, 381.156726858815}, within(1e-7));
    }

    /** polr(weights = count), whose BIC has the 1681 tenants. */
    @Test
    void wholeWeightsOnAnOrdinalResponseCountCasesAsInR() {
        for (Glm glm : List.of(SATISFACTION.withWeights("count"), SATISFACTION.withCounts("count"))) {
            GlmFit fit = glm.fit(HOUSING);
            assertThat(InformationCriterion.BIC.of(fit)).isCloseTo(3572.1950968029, within(1e-6));
            assertThat(Evaluation.of(fit.model(), HOUSING).logLoss().orElseThrow())
                    .isCloseTo(1.0514751268, within(1e-9));
            // Held-out cases do worse by about the parameters over the cases, 5/1681.
            assertThat(CrossValidation.of(glm).run(HOUSING).logLoss().orElseThrow())
                    .isBetween(1.0515, 1.0515 + 10.0 / 1681);
        }
    }

    @Test
    void underRobustErrorsAWeightIsOneUnitAndTheFitSaysSo() {
        assertThat(SATISFACTION
                        .withWeights("count")
                        .withRobustErrors()
                        .fit(HOUSING)
                        .warnings())
                .anyMatch(warning -> warning.contains("counts"));
    }

    @Test
    void aModelIsJudgedWithItsOwnCountsUnlessTheTableLacksThem() {
        GlmFit fit = KILLED.fit(outcomes);
        assertThat(Evaluation.of(fit.model(), outcomes).deviance()).isCloseTo(372.804992318604 - 4, within(1e-7));
        Table renamed = Table.of(
                "dose", outcomes.numbers("dose"), "y", outcomes.numbers("y"), "beetles", outcomes.numbers("n"));
        assertThat(Evaluation.of(fit.model(), renamed).warnings())
                .singleElement()
                .asString()
                .contains("'n'", "lacks");
        assertThat(Evaluation.of(fit.model(), renamed, null, "beetles").deviance())
                .isCloseTo(372.804992318604 - 4, within(1e-7));
    }

    /** Its variance is the sandwich's but for the leverages, and 400 replicates give an error to 3.5%. */
    @Test
    void theCaseBootstrapDrawsBeetlesAndNotRows() {
        assertThat(Bootstrap.cases()
                        .withReplicates(400)
                        .run(KILLED.fit(outcomes))
                        .standardErrors()[1])
                .isCloseTo(0.020916, withinPercentage(12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 2.5, 1e13})
    void aCountThatIsNoWholeNumberOfRowsIsRefusedWithItsRow(double count) {
        Table table =
                Table.of("dose", new double[] {1, 2, 3}, "y", new double[] {0, 1, 0}, "n", new double[] {1, count, 1});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> KILLED.fit(table))
                .withMessageContainingAll("count", "'n'", "row");
    }
}
