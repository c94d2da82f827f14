package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

class EvaluationTest {
    private static final double[] P = Vectors.of(200, i -> (i * 37 % 19 + 0.5) / 20);
    private static final double[] Y = Vectors.of(200, i -> i * 53 % 101 / 101.0 < P[i] * P[i] ? 1 : 0);

    /**
     * The values are scikit-learn 1.2.1's log_loss, brier_score_loss, roc_auc_score and IsotonicRegression; the
     * predictions have ties.
     */
    @Test
    void probabilitiesAreJudgedAsByScikitLearn() {
        Evaluation found = Evaluation.of(P, Y, Family.binomial());
        assertThat(new double[] {
                    found.logLoss().orElseThrow(),
                    found.brierScore().orElseThrow(),
                    found.auc().orElseThrow(),
                    found.rmse().orElseThrow()
                })
                .containsExactly(
                        new double[] {0.5491234872085339, 0.18425, 0.8304947283049472, 0.4292435206266951},
                        within(1e-13));
        assertThat(found.reliability().orElseThrow().predict(new double[] {0.125, 0.525, 0.825}))
                .containsExactly(new double[] {0.01408451, 0.37209302, 0.63636364}, within(1e-8));
    }

    /** The values are scikit-learn 1.2.1's mean_pinball_loss, mean_poisson_deviance and mean_tweedie_deviance. */
    @ParameterizedTest
    @CsvSource({"quantile(0.8), 0.128425", "poisson, 0.6071459241150751", "tweedie(1.5), 1.743167880749966"})
    void soAreMeansAndQuantiles(String family, double expected) {
        Evaluation found = Evaluation.of(P, Y, Family.parse(family));
        assertThat(found.meanDeviance()).isCloseTo(expected, within(1e-13));
        assertThat(found.deviance()).isCloseTo(200 * expected, within(1e-10));
        assertThat(found.auc()).isEmpty();
    }

    /** The values are scikit-learn 1.2.1's, with each row's successes and failures as weights. */
    @Test
    void aRowCountsAsItsTrials() {
        Table girls = Published.read("menarche");
        Evaluation found = Evaluation.of(
                Glm.of("reached ~ age")
                        .withFamily(Family.binomial())
                        .withTrials("girls")
                        .fit(girls)
                        .model(),
                girls);
        assertThat(new double[] {
                    found.logLoss().orElseThrow(),
                    found.brierScore().orElseThrow(),
                    found.auc().orElseThrow()
                })
                .containsExactly(
                        new double[] {0.2092017272717155, 0.06525578673850653, 0.9721298857874852}, within(1e-9));
    }

    /** R 4.2.2: the PRESS of lm, and lm without each plant in turn. */
    @Test
    void foldsLeaveOutRowsOrWholeClusters() {
        assertThat(CrossValidation.of(Glm.of("weight ~ group"))
                        .withFolds(30)
                        .run(Published.read("plant_growth"))
                        .rmse()
                        .orElseThrow())
                .isCloseTo(0.657094552579, within(1e-10));
        assertThat(CrossValidation.of(Glm.of("uptake ~ log(concentration)").withClusters("plant"))
                        .withFolds(12)
                        .run(Published.read("grass_uptake"))
                        .rmse()
                        .orElseThrow())
                .isCloseTo(9.33772673394, within(1e-9));
    }

    @Test
    void theSeedDealsTheFolds() {
        LongFunction<double[]> held = seed -> CrossValidation.of(Glm.of("y ~ increasing(x)"))
                .withFolds(3)
                .withSeed(seed)
                .run(Table.of("x", P, "y", Y))
                .predictions();
        assertThat(held.apply(1)).isEqualTo(held.apply(1)).isNotEqualTo(held.apply(2));
    }

    @Test
    void rowsThatCannotBeScoredAreCounted() {
        Table table = Table.builder()
                .add("g", new String[] {"a", "a", "a", "rare", null, "a", "b", "b"})
                .add("y", new double[] {1, 2, 3, 4, 5, Double.NaN, 7, 7})
                .add("w", new double[] {1, 0, 3, 1, 1, 1, 1, 1})
                .build();
        Evaluation found = CrossValidation.of(Glm.of("y ~ g")).run(table);
        assertThat(found.unscored()).isEqualTo(2);
        assertThat(found.predictions())
                .containsExactly(new double[] {2.5, 2, 1.5, Double.NaN, Double.NaN, Double.NaN, 7, 7}, within(1e-12));
        assertThat(Evaluation.of(Glm.of("y ~ g").fit(table.select(0, 2, 6)).model(), table, "w")
                        .deviance())
                .isCloseTo(4, within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Evaluation.of(Glm.of("y ~ g").fit(table).model(), table.filter(row -> row == 4)))
                .withMessageContaining("nothing to judge");
    }

    @Test
    void aSingleClusterIsNamed() {
        Table table = Table.of("x", new double[] {1, 2, 3, 4}, "y", new double[] {1, 3, 2, 5}, "site", new double[4]);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        CrossValidation.of(Glm.of("y ~ x").withClusters("site")).run(table))
                .withMessageContaining("'site' has one value");
    }
}
