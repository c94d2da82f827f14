package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;
import org.shapefit.glm.Ties;

class BandsAndCriteriaTest {
    private static final Table PLANTS = Published.read("plant_growth");

    @Test
    void aLinearModelsBandsAreTheClassicalOnes() {
        Table teeth = Published.read("tooth_growth");
        Bands bands = Bands.of(Glm.of("length ~ dose").fit(teeth).model());
        Table at = Table.of("dose", new double[] {2, Double.NaN});
        // R 4.2.2: predict(lm(length ~ dose), interval = "confidence") and "prediction", at dose 2.
        assertThat(new double[] {
                    bands.pointwise(at, 0.95).lower()[0],
                    bands.prediction(at, 0.95).upper()[0]
                })
                .containsExactly(new double[] {24.965084672, 36.371271243}, within(1e-7));
        assertThat(bands.pointwise(at, 0.95).upper()[1]).isNaN();
        // Over the whole line the band is Working and Hotelling's: sqrt(2 F(0.95; 2, 58)) against t.
        Table line = Table.of("dose", Vectors.of(400, i -> 7 / 6.0 + 0.6 * Math.tan(Math.PI * (i + 0.5) / 400)));
        ToDoubleFunction<Band> width = band -> band.upper()[7] - band.lower()[7];
        assertThat(width.applyAsDouble(bands.simultaneous(line, 0.95))
                        / width.applyAsDouble(bands.pointwise(line, 0.95)))
                .isCloseTo(Math.sqrt(2 * 3.155932) / 2.001717, within(0.02));
        // A centred line is known exactly at the mean dose.
        assertThat(bands.forTerm("dose")
                        .pointwise(Table.of("dose", new double[] {7 / 6.0}), 0.95)
                        .upper()[0])
                .isCloseTo(0, within(1e-7));
    }

    @Test
    void splineBandsCoverATrueCurve() {
        Random random = new Random(1);
        double[] x = random.doubles(200).toArray();
        double[] truth = Vectors.of(200, i -> Math.tanh(6 * (x[i] - 0.5)));
        double covered = 0;
        for (int k = 0; k < 60; k++) {
            Table table = Table.of("x", x, "y", Vectors.of(200, i -> truth[i] + 0.4 * random.nextGaussian()));
            Band band = Bands.of(Glm.of("y ~ increasing(x)").fit(table).model()).pointwise(table, 0.95);
            double[] margin = Vectors.product(Vectors.minus(band.upper(), truth), Vectors.minus(truth, band.lower()));
            covered += Arrays.stream(margin).filter(m -> m >= 0).count() / 12_000.0;
        }
        assertThat(covered).isBetween(0.93, 0.99);
    }

    @Test
    void criteriaMatchRAndGoricChargesTheMeanDimension() {
        GlmFit free = Glm.of("weight ~ group").fit(PLANTS);
        // R 4.2.2: AIC and BIC of lm(weight ~ group).
        assertThat(new double[] {InformationCriterion.AIC.of(free), InformationCriterion.BIC.of(free)})
                .containsExactly(new double[] {61.61904, 67.22383}, within(1e-5));
        ModelComparison rivals = ModelComparison.ofHypotheses(
                Glm.of("weight ~ group"),
                PLANTS,
                List.of(
                        Constraint.parse("group[trt1] <= 0 <= group[trt2]"),
                        Constraint.parse("group[trt1] = group[trt2] = 0")));
        // The order holds in the data, and leaves 1 + 1/2 + 1/3 of the three means free on average.
        assertThat(rivals.scores()[0]).isCloseTo(61.61904 - 2 * (3 - 11 / 6.0), within(1e-5));
        assertThat(rivals.scores()[1])
                .isCloseTo(InformationCriterion.AIC.of(Glm.of("weight ~ 1").fit(PLANTS)), within(1e-9));
        assertThat(rivals.weights()[0] / rivals.weights()[2]).isCloseTo(Math.exp(3 - 11 / 6.0), within(1e-6));
        assertThatThrownBy(() -> ModelComparison.of(
                        InformationCriterion.AIC,
                        List.of(free, Glm.of("log(weight) ~ group").fit(PLANTS))))
                .hasMessageContaining("same response");
    }

    @ParameterizedTest
    @EnumSource
    void everySearchFindsThePlantedModel(ModelSearch.Strategy strategy) {
        Random random = new Random(2);
        double[][] columns = Matrices.of(5, j -> random.doubles(300).toArray());
        Table.Builder table = Table.builder()
                .add(
                        "y",
                        Vectors.of(
                                300,
                                i -> 8 * Math.pow(columns[0][i] - 0.5, 2)
                                        + columns[3][i]
                                        + 0.2 * random.nextGaussian()));
        IntStream.range(0, 5).forEach(j -> table.add("x" + j, columns[j]));
        ModelSearch search = ModelSearch.of(Glm.of("y ~ 1"))
                .withStrategy(strategy)
                .choosingAmong(Term.linear("x0"), Term.shaped(Shape.INCREASING, "x0"), Term.shaped(Shape.CONVEX, "x0"));
        for (int j = 1; j < 5; j++) {
            search = search.choosingAmong(Term.linear("x" + j));
        }
        assertThat(search.run(table.build()).best().model().formula()).hasToString("y ~ convex(x0) + x3");
    }

    @Test
    void aSimultaneousBandCoversABendThatTheSmootherFlattens() {
        double[] x = Vectors.of(100, i -> i / 99.0);
        double[] truth = Vectors.of(100, i -> Math.tanh(4 * (x[i] - 0.5)));
        Random random = new Random(1);
        long covered = IntStream.range(0, 40)
                .filter(k -> {
                    Table table = Table.of("x", x, "y", Vectors.of(100, i -> truth[i] + 0.7 * random.nextGaussian()));
                    Band band = Bands.of(Glm.of("y ~ increasing(x)").fit(table).model())
                            .simultaneous(table, 0.95);
                    return IntStream.range(0, 100)
                            .allMatch(i -> band.lower()[i] <= truth[i] && truth[i] <= band.upper()[i]);
                })
                .count();
        // At 95%, five or more misses in 40 have a chance of 0.048.
        assertThat(covered).isGreaterThanOrEqualTo(36);
    }

    @Test
    void aSearchListsEachFitOnceAndAcceptsACovarianceWithAMissingRow() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = Vectors.of(60, i -> i == 7 ? Double.NaN : i);
        Table table = Table.of("x", x, "y", Vectors.of(60, i -> i + random.nextGaussian()));
        ModelComparison ranked = ModelSearch.of(Glm.of("y ~ 1").withCovariance(Matrices.identity(60)))
                .choosingShape("x")
                .run(table);
        assertThat(ranked.best()).isSameAs(ranked.fits().get(0));
        assertThat(ranked.best().model().formula()).hasToString("y ~ x");
        assertThat(ranked.fits().stream().map(fit -> Math.rint(1e6 * fit.deviance())))
                .doesNotHaveDuplicates();
    }

    @Test
    void differentResponsesWithOneMeanAreRefused() {
        Table table = Table.of(
                "x", new double[] {1, 2, 3, 4}, "a", new double[] {1, 3, 2, 6}, "b", new double[] {6, 1, 3, 2});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ModelComparison.of(
                        InformationCriterion.AIC,
                        List.of(Glm.of("a ~ x").fit(table), Glm.of("b ~ x").fit(table))))
                .withMessageContaining("same response");
    }

    @Test
    void aCriterionSaysThatItIgnoresClusters() {
        Table table = Table.of(
                "x",
                Vectors.of(24, i -> i % 5),
                "y",
                Vectors.of(24, i -> Math.floor(i / 4.0) + Math.sin(i)),
                "g",
                Vectors.of(24, i -> Math.floor(i / 4.0)));
        Glm plain = Glm.of("y ~ 1");
        ModelSearch clustered = ModelSearch.of(plain.withClusteredErrors("g")).choosingAmong(Term.linear("x"));
        assertThat(clustered.run(table).warnings()).singleElement().asString().contains("BIC", "clustered by 'g'");
        assertThat(clustered.withLogLoss(3).run(table).warnings()).isEmpty();
        assertThat(ModelSearch.of(plain)
                        .choosingAmong(Term.linear("x"))
                        .run(table)
                        .warnings())
                .isEmpty();
    }

    @Test
    void aSearchSaysThatOneCandidatesGapsCostEveryModelItsRows() {
        Table table = Table.of("x", Vectors.of(24, i -> i < 3 ? Double.NaN : i % 5), "y", Vectors.of(24, Math::sin));
        assertThat(ModelSearch.of(Glm.of("y ~ 1"))
                        .choosingAmong(Term.linear("x"))
                        .run(table)
                        .toString())
                .contains("the same 21 rows, without 3 that miss");
    }

    @Test
    void likelihoodsOfDifferentThingsAreNotCompared() {
        Table table = Table.builder()
                .add("t", Vectors.of(24, i -> 1 + i))
                .add("y", Vectors.of(24, i -> i % 3 == 0 ? 0 : 1))
                .add("x", Vectors.of(24, Math::sin))
                .add("g", Vectors.of(24, i -> 1 + i % 4))
                .build();
        BiFunction<Glm, Glm, ModelComparison> compare = (first, second) ->
                ModelComparison.of(InformationCriterion.AIC, List.of(first.fit(table), second.fit(table)));
        Glm cox = Glm.of("Surv(t, y) ~ x").withFamily(Family.cox());
        Glm logistic = Glm.of("y ~ x").withFamily(Family.binomial());
        for (List<Glm> pair : List.of(
                List.of(cox, Glm.of("Surv(t, y) ~ x + strata(g)").withFamily(Family.cox())),
                List.of(cox, cox.withFamily(Family.cox(Ties.BRESLOW))),
                List.of(logistic, Glm.of("y ~ x + strata(g)").withFamily(Family.conditional())))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> compare.apply(pair.get(0), pair.get(1)))
                    .withMessageContaining("a partial likelihood");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> compare.apply(logistic, logistic.withWeights("g")))
                .withMessageContaining("the same weights");
        assertThat(compare.apply(cox, Glm.of("Surv(t, y) ~ x + g").withFamily(Family.cox()))
                        .fits())
                .hasSize(2);
        // A Gaussian row's weight is its precision, which is a rival account of the same responses.
        assertThat(compare.apply(Glm.of("t ~ x"), Glm.of("t ~ x").withWeights("g"))
                        .fits())
                .hasSize(2);
    }
}
