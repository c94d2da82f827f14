package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;

class ValidationTest {
    private static final double NONE = Double.NaN;

    /** Policies with many ties, gaps in x, and counts and weights of which some are 0. */
    static Table policies(long seed, int n) {
        Random random = new Random(seed);
        double[] x = Vectors.of(n, i -> i % 17 == 0 ? NONE : random.nextInt(15));
        double[] e = Vectors.of(n, i -> 0.1 + random.nextDouble());
        double[] y =
                Vectors.of(n, i -> Math.floor(random.nextDouble() * e[i] * (Double.isNaN(x[i]) ? 4 : 2 + x[i] / 3)));
        return Table.builder()
                .add("x", x)
                .add(
                        "g",
                        IntStream.range(0, n)
                                .mapToObj(i -> "g" + random.nextInt(3))
                                .toArray(String[]::new))
                .add("e", e)
                .add("y", y)
                .add("b", Vectors.map(y, Math::signum))
                .add("m", Vectors.of(n, i -> random.nextInt(4)))
                .add("w", Vectors.of(n, i -> random.nextInt(5) / 2.0))
                .build();
    }

    /** Returns each row of positive weight as often as its count, in the table's order. */
    static Table repeated(Table table) {
        double[] w = table.numbers("w");
        double[] m = table.numbers("m");
        return table.select(Vectors.repeated(Vectors.of(m.length, i -> w[i] > 0 ? m[i] : 0)));
    }

    static Table shuffled(Table table) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, table.rows()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        return table.select(order.stream().mapToInt(Integer::intValue).toArray());
    }

    private static double[] figures(Evaluation found) {
        List<ActualExpected> tables = new ArrayList<>(found.byVariable(4).values());
        tables.add(found.byPrediction(10));
        return DoubleStream.concat(
                        DoubleStream.of(
                                found.gini().orElseThrow(),
                                found.normalisedGini().orElseThrow(),
                                found.ks().orElse(0)),
                        tables.stream()
                                .flatMap(bands -> List.of(bands.exposure(), bands.actual(), bands.expected()).stream())
                                .flatMapToDouble(Arrays::stream))
                .toArray();
    }

    /** The Gini by brute force: the mean over all pairs of the sign of their order, times one's response. */
    private static double gini(double[] ranks, double[] amounts, double[] exposures) {
        double sum = 0;
        for (int i = 0; i < ranks.length; i++) {
            for (int j = 0; j < ranks.length; j++) {
                sum += Math.signum(ranks[i] - ranks[j]) * amounts[i] * exposures[j];
            }
        }
        return sum / Vectors.sum(amounts) / Vectors.sum(exposures);
    }

    @Test
    void ksAndGiniAreThoseOfAllCutsAndPairs() {
        Random random = new Random(4);
        double[] p = Vectors.of(200, i -> (1 + random.nextInt(19)) / 20.0);
        double[] y = Vectors.of(200, i -> Math.min(1, Math.floor(4 * p[i] * random.nextDouble()) / 3));
        double[] w = Vectors.of(200, i -> 3 * random.nextInt(3));
        double[] events = Vectors.product(w, y);
        double[] others = Vectors.minus(w, events);
        double ks = 0;
        for (double cut : p) {
            double[] below = Vectors.map(p, value -> value <= cut ? 1 : 0);
            ks = Math.max(
                    ks,
                    Math.abs(Vectors.dot(below, events) / Vectors.sum(events)
                            - Vectors.dot(below, others) / Vectors.sum(others)));
        }
        Evaluation found = Evaluation.of(p, y, w, Family.binomial());
        assertThat(found.ks().orElseThrow()).isCloseTo(ks, within(1e-14));
        assertThat(found.gini().orElseThrow()).isCloseTo(gini(p, events, others), within(1e-14));
        assertThat(found.brierParts().orElseThrow().brier().orElseThrow())
                .isCloseTo(found.brierScore().orElseThrow(), within(1e-14));
    }

    /** The model has three rates, whatever the exposure, and the rows of one must stay tied. */
    @Test
    void countsAreRankedByRateAndWeighedByExposure() {
        Table table = policies(1, 300);
        GlmModel model = Glm.of("y ~ g + offset(log(e))")
                .withFamily(Family.poisson())
                .withWeights("w")
                .fit(table)
                .model();
        Evaluation found = Evaluation.of(model, table);
        double[] rates = model.predict(Table.builder()
                .add("g", table.text("g"))
                .add("e", Vectors.filled(300, 1))
                .build());
        double[] y = table.numbers("y");
        double[] e = table.numbers("e");
        double[] amounts = Vectors.product(table.numbers("w"), y);
        double[] exposures = Vectors.product(table.numbers("w"), e);
        double gini = gini(rates, amounts, exposures);
        assertThat(found.gini().orElseThrow()).isCloseTo(gini, within(1e-13));
        assertThat(found.normalisedGini().orElseThrow())
                .isCloseTo(gini / gini(Vectors.of(300, i -> y[i] / e[i]), amounts, exposures), within(1e-13));
        assertThat(found.ks()).isEmpty();
        ActualExpected bands = found.byPrediction(10);
        assertThat(bands.hasExposure()).isTrue();
        // A Poisson fit's score equations make each level's expected total its actual one.
        assertThat(bands.ratio()).containsExactly(new double[] {1, 1, 1}, within(1e-8));
        assertThat(bands.expectedRate()).containsExactly(bands.upper(), within(1e-12));
        assertThat(Vectors.sum(bands.exposure())).isCloseTo(Vectors.sum(exposures), within(1e-10));
        assertThat(found.byVariable(10)).containsOnlyKeys("g");

        Table unseen = Table.builder()
                .add("g", Collections.nCopies(300, "other").toArray(String[]::new))
                .add("e", e)
                .add("y", y)
                .build();
        assertThat(Evaluation.of(model.withUnseen(Unseen.AVERAGE), unseen)
                        .byPrediction(10)
                        .labels())
                .hasSize(1);
    }

    /** By hand. The tie at 3 straddles the first third, and goes whole to the band that holds its middle. */
    @Test
    void bandsKeepTiesTogether() {
        Evaluation found = Evaluation.of(
                new double[] {1, 3, 3, 3, 4, 5, 6, 7, 2}, new double[] {0, 1, 2, 3, 2, 6, 5, 7, 1}, Family.poisson());
        ActualExpected bands = found.byPrediction(3);
        assertThat(bands.name()).isEqualTo("prediction");
        assertThat(bands.labels()).containsExactly("5 to 7", "3 to 4", "1 to 2");
        assertThat(bands.lower()).containsExactly(5, 3, 1);
        assertThat(bands.exposure()).containsExactly(3, 4, 2);
        assertThat(bands.actual()).containsExactly(18, 8, 1);
        assertThat(bands.expected()).containsExactly(18, 13, 3);
        assertThat(bands.actualRate()).containsExactly(6, 2, 0.5);
        assertThat(bands.lift()).containsExactly(new double[] {2, 2 / 3.0, 1 / 6.0}, within(1e-15));
        assertThat(bands.cumulativeLift()).containsExactly(new double[] {2, 26 / 21.0, 1}, within(1e-15));
        Gains gains = found.gains().orElseThrow();
        assertThat(Vectors.scaled(9, gains.shares()))
                .containsExactly(new double[] {0, 1, 2, 3, 4, 7, 8, 9}, within(1e-14));
        assertThat(Vectors.scaled(27, gains.captured()))
                .containsExactly(new double[] {0, 7, 12, 18, 20, 26, 27, 27}, within(1e-14));
        assertThat(gains.nonEvents()).isEmpty();
        // Five rows take a third of the tie.
        assertThat(gains.lift(5 / 9.0)).isCloseTo(22 / 5.0 / 3, within(1e-14));
        assertThat(gains.lift(1)).isOne();
    }

    @ParameterizedTest
    @CsvSource({"y ~ x + g + offset(log(e)), poisson", "b ~ x + g, binomial"})
    void aCountIsItsRowsAWeightOfZeroIsNoneAndOrderPlaysNoPart(String formula, String family) {
        Table table = policies(2, 250);
        Glm glm = Glm.of(formula)
                .withFamily(Family.parse(family))
                .withWeights("w")
                .withMissingLevels();
        GlmModel model = glm.fit(table).model();
        assertThat(figures(Evaluation.of(model, table, null, "m")))
                .containsExactly(figures(Evaluation.of(model, shuffled(repeated(table)))), within(1e-10));
        Evaluation counted =
                CrossValidation.of(glm.withCounts("m")).withFolds(3).run(table);
        assertThat(figures(counted))
                .containsExactly(figures(CrossValidation.of(glm).withFolds(3).run(repeated(table))), within(1e-6));
        assertThat(counted.byVariable(4).get("x").labels()).hasSize(5).endsWith("(missing)");
        assertThat(counted.byColumn(table, "x", 4))
                .hasToString(counted.byVariable(4).get("x").toString());
    }

    /** With 25 rows in 10 bands, the middle of every fifth row lies on an edge. */
    @Test
    void theScaleOfTheWeightsMovesNoBand() {
        double[] x = Vectors.of(25, i -> i + 1);
        List<String> plain =
                Evaluation.of(x, x, Family.gaussian()).byPrediction(10).labels();
        for (double scale : new double[] {0.1, 0.7, 1e-40}) {
            assertThat(Evaluation.of(x, x, Vectors.filled(25, scale), Family.gaussian())
                            .byPrediction(10)
                            .labels())
                    .isEqualTo(plain);
        }
    }

    @Test
    void eachFoldIsJudgedOnItsOwnRows() {
        Table table = policies(3, 120);
        Glm glm = Glm.of("b ~ e").withFamily(Family.binomial());
        Map<Integer, Evaluation> folds =
                CrossValidation.of(glm).withFolds(3).run(table).folds();
        assertThat(folds).containsOnlyKeys(1, 2, 3);
        for (Evaluation fold : folds.values()) {
            double[] held = fold.predictions();
            Evaluation direct = Evaluation.of(
                    glm.fit(table.filter(row -> Double.isNaN(held[row]))).model(),
                    table.filter(row -> !Double.isNaN(held[row])));
            assertThat(figures(fold)).containsExactly(figures(direct), within(1e-7));
            assertThat(direct.folds()).isEmpty();
        }
    }

    /** A fold that holds more claims gets a lower mean, so pairs across folds would give a constant a negative Gini. */
    @Test
    void theGiniComparesOnlyRowsOfOneFold() {
        Table table = policies(4, 40);
        CrossValidation constant =
                CrossValidation.of(Glm.of("y ~ offset(log(e))").withFamily(Family.poisson()));
        assertThat(constant.run(table).gini()).hasValue(0);
        assertThat(constant.withFolds(40).run(table).gini()).isEmpty();
    }

    @Test
    void aFigureWithoutMeaningIsLeftOut() {
        double[] x = {1, 2, 3};
        Evaluation signed = Evaluation.of(x, new double[] {-1, 2, 4}, Family.gaussian());
        assertThat(signed.gini()).isEmpty();
        assertThat(signed.byPrediction(3).actual()).containsExactly(4, 2, -1);
        assertThat(Vectors.concat(
                        signed.byPrediction(3).lift(), signed.byPrediction(3).ratio()))
                .containsOnly(NONE);
        assertThat(Evaluation.of(x, new double[3], Family.poisson()).gains()).isEmpty();
        assertThat(Evaluation.of(x, Vectors.filled(3, 2), Family.poisson()).normalisedGini())
                .isEmpty();
        assertThat(Evaluation.of(x, x, Family.parse("quantile(0.9)"))
                        .byPrediction(3)
                        .expected())
                .containsOnly(NONE);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> signed.byPrediction(1))
                .withMessageContaining("bands");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> signed.byColumn(Table.of("x", new double[2]), "x", 2))
                .withMessageContaining("the one judged had 3");
    }

    @Test
    void aPredictionThatOverflowsRanksFirst() {
        Evaluation found =
                Evaluation.of(new double[] {1, Double.POSITIVE_INFINITY, 2}, new double[] {1, 6, 2}, Family.gaussian());
        assertThat(found.byPrediction(3).actual()).containsExactly(6, 2, 1);
        assertThat(found.normalisedGini()).hasValue(1);
    }

    /** Three levels are pooled and the curve is flat, so there are two predictions, whatever their last digits. */
    @Test
    void predictionsThatAShapePoolsStayTied() {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            double[] g = Vectors.of(600, i -> i % 4);
            double[] x = Vectors.of(600, i -> random.nextDouble());
            double[] chances = {0.05, 0.6, 0.4, 0.2};
            double[] y =
                    Vectors.of(600, i -> random.nextDouble() < chances[i % 4] + (x[i] > 0.5 ? 0.4 : 0) * x[i] ? 1 : 0);
            Table table = Table.of("g", g, "x", x, "y", y);
            GlmModel model = Glm.of("y ~ increasing(g, smooth=false) + decreasing(x)")
                    .withFamily(Family.binomial())
                    .fit(table)
                    .model();
            Evaluation found = Evaluation.of(model, table);
            double[] pooled = Vectors.map(g, Math::signum);
            assertThat(found.byPrediction(10).exposure()).containsExactly(450, 150);
            assertThat(found.gini().orElseThrow())
                    .isCloseTo(gini(pooled, y, Vectors.map(y, event -> 1 - event)), within(1e-12));
            // Both tables have a quarter of their rows at the lower score.
            for (int level = 1; level < 4; level++) {
                int kept = level;
                Table later = table.filter(row -> g[row] == kept || (g[row] == 0 && row < 200));
                assertThat(Stability.of(model)
                                .run(table, later)
                                .score()
                                .orElseThrow()
                                .psi())
                        .isZero();
            }
        }
    }
}
