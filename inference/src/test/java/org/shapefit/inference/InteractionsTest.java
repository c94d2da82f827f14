package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Interaction;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;

class InteractionsTest {
    private static final String FORMULA = "y ~ increasing(a) + smooth(b) + c + g + flag";

    private interface Truth {
        double at(double a, double b, double c, boolean high, double flag);
    }

    private static Table table(int rows, long seed, Truth truth) {
        Random random = new Random(seed);
        double[][] x = Matrices.of(3, j -> Vectors.of(rows, i -> random.nextDouble()));
        String[] g =
                IntStream.range(0, rows).mapToObj(i -> "g" + random.nextInt(3)).toArray(String[]::new);
        double[] flag = Vectors.of(rows, i -> random.nextInt(2));
        return Table.builder()
                .add("a", x[0])
                .add("b", x[1])
                .add("c", x[2])
                .add("g", g)
                .add("flag", flag)
                .add(
                        "y",
                        Vectors.of(
                                rows,
                                i -> truth.at(x[0][i], x[1][i], x[2][i], g[i].equals("g2"), flag[i])
                                        + 0.2 * random.nextGaussian()))
                .build();
    }

    private static List<List<String>> pairs(GlmFit fit) {
        return Lists.map(fit.interactions(), Interaction::variables);
    }

    @Test
    void eachKindOfPairIsFoundAndTheFormulaCanBeTypedAgain() {
        Table table = table(800, 1, (a, b, c, high, flag) -> 3 * a * b + (high ? 2 * c + flag : 0) + flag * b * b);
        GlmFit fit = Glm.of(FORMULA).withInteractions().fit(table);
        assertThat(pairs(fit))
                .containsExactlyInAnyOrder(
                        List.of("a", "b"), List.of("c", "g"), List.of("g", "flag"), List.of("b", "flag"));
        assertThat(fit.interactions())
                .allMatch(pair -> pair.gain() > pair.standardError()
                        && fit.model().formula().toString().contains(pair.term()));
        assertThat(fit.summary()).contains("a with b", "Fall in held-out deviance");
        assertThat(fit.warnings()).isEmpty();
        // The noise has a variance of 0.04.
        assertThat(fit.dispersion()).isBetween(0.035, 0.045);
        assertThat(Glm.of(fit.model().formula().toString()).fit(table).fitted())
                .containsExactly(fit.fitted(), within(1e-9));
    }

    /**
     * The truth falls in a where b is high, and in c where a is low; the model may do neither, within the data or
     * beyond.
     */
    @Test
    void everyDeclaredShapeAndSignHoldsForTheWholePrediction() {
        Table table =
                table(600, 2, (a, b, c, high, flag) -> 4 * a * (0.8 - b) + 6 * c * (a - 0.2) + (high ? -2 * a : a));
        GlmFit fit = Glm.of(FORMULA).subjectTo("c >= 0").withInteractions().fit(table);
        assertThat(pairs(fit)).contains(List.of("a", "b"), List.of("a", "c"));
        Scorer scorer = fit.model().scorer();
        Random random = new Random(3);
        for (int k = 0; k < 2000; k++) {
            Map<String, Object> row = new HashMap<>(Map.of("g", "g" + k % 3, "flag", k % 2));
            Stream.of("a", "b", "c").forEach(name -> row.put(name, 5 * random.nextDouble() - 2));
            double before = scorer.score(row);
            row.compute(k % 4 < 2 ? "a" : "c", (name, value) -> (Double) value + random.nextDouble());
            assertThat(scorer.score(row)).isGreaterThanOrEqualTo(before - 1e-9);
        }
    }

    @Test
    void anAdditiveTruthRarelyGetsAny() {
        int found = IntStream.range(0, 20)
                .map(seed -> Glm.of(FORMULA)
                        .withInteractions()
                        .fit(table(200, seed, (a, b, c, high, flag) -> a * a + Math.sin(5 * b) + c))
                        .interactions()
                        .size())
                .sum();
        assertThat(found).isLessThanOrEqualTo(3);
    }

    @Test
    void pValuesSayThatAChoiceWasMadeAndEachFoldMakesItsOwn() {
        Table table = table(300, 4, (a, b, c, high, flag) -> 3 * a * b + flag);
        Glm glm = Glm.of(FORMULA).withInteractions();
        GlmFit fit = glm.fit(table);
        assertThat(ConstrainedTest.create().ofTerm(fit, "flag").warnings())
                .anyMatch(warning -> warning.contains("select the interactions"));
        assertThat(fit.notes()).anyMatch(note -> note.contains("select the interactions"));
        List<String> stages = new ArrayList<>();
        Evaluation chosen = Progress.watched(
                stages::add, () -> CrossValidation.of(glm).withFolds(2).run(table));
        assertThat(stages)
                .anyMatch(stage -> stage.matches("fold 1.*trying.*"))
                .anyMatch(stage -> stage.matches("fold 2.*trying.*"));
        assertThat(chosen.deviance())
                .isLessThan(0.6
                        * CrossValidation.of(Glm.of(FORMULA))
                                .withFolds(2)
                                .run(table)
                                .deviance());
    }

    @Test
    void aVariableThatAConstraintTiesTakesNoPart() {
        Table table = table(300, 5, (a, b, c, high, flag) -> 4 * c * b);
        assertThat(pairs(Glm.of(FORMULA).withInteractions().fit(table))).contains(List.of("b", "c"));
        assertThat(pairs(Glm.of(FORMULA).subjectTo("c <= 1").withInteractions().fit(table)))
                .noneMatch(pair -> pair.contains("c"));
    }

    /**
     * One fold of the 60,000 observations is held out. Under the additive fit each cell is off by 0.25, so an
     * observation gains 0.25² ± 2 × 0.25 × its error, of standard deviation 1, from a mean loss of 1 + 0.25².
     */
    @Test
    void theStandardErrorOfAGainIsThatOfTheHeldOutObservations() {
        double[] a = Vectors.of(8, i -> i & 1);
        double[] b = Vectors.of(8, i -> i >> 1 & 1);
        Table table = Table.of("a", a, "b", b, "y", Vectors.of(8, i -> a[i] * b[i] + (i < 4 ? 1 : -1)))
                .with("m", Vectors.filled(8, 7500));
        Interaction pair = Glm.of("y ~ a + b")
                .withCounts("m")
                .withInteractions()
                .fit(table)
                .interactions()
                .get(0);
        assertThat(pair.standardError()).isCloseTo(0.5 / Math.sqrt(12_000) / 1.0625, withinPercentage(3));
    }

    @Test
    void theRoundingOfAnExactFitIsNoInteraction() {
        Random random = new Random(1);
        for (int trial = 0; trial < 5; trial++) {
            double[] u = Vectors.of(200, i -> random.nextInt(9));
            double[] v = Vectors.of(200, i -> random.nextInt(9));
            Table sums = Table.of("u", u, "v", v, "y", Vectors.step(u, 1, v));
            assertThat(Glm.of("y ~ u + v").withInteractions().fit(sums).interactions())
                    .isEmpty();
        }
    }

    /** A table of 4 × 4 rows, each with y events in n trials, whose two slopes plainly interact. */
    private static Table grouped() {
        double[] a = Vectors.of(16, i -> i % 4);
        double[] b = Vectors.of(16, i -> i >> 2);
        double[] n = Vectors.of(16, i -> 60 + 5 * (i % 3));
        double[] y = Vectors.of(16, i -> Math.rint(n[i] / (1 + Math.exp(0.5 - 0.7 * (a[i] - 1.5) * (b[i] - 1.5)))));
        return Table.of("a", a, "b", b, "y", y).with("n", n);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a + b", "factor(a) + factor(b)"})
    void groupedTrialsFindWhatTheirSingleRowsFind(String terms) {
        Table table = grouped();
        double[] y = table.numbers("y");
        double[] n = table.numbers("n");
        int[] of = Vectors.repeated(n);
        Table single = Table.of(
                "a", Vectors.select(table.numbers("a"), of),
                "b", Vectors.select(table.numbers("b"), of),
                "y", Vectors.of(of.length, k -> k < y[of[k]] || of[k - (int) y[of[k]]] != of[k] ? 1 : 0));
        Function<String, Glm> model = response ->
                Glm.of(response + " ~ " + terms).withFamily(Family.binomial()).withInteractions();
        Interaction expected = model.apply("y").fit(single).interactions().get(0);
        for (Glm glm : List.of(
                model.apply("y").withTrials("n"),
                model.apply("cbind(y, n - y)"),
                model.apply("I(y / n)").withWeights("n"))) {
            assertThat(glm.fit(table).interactions()).singleElement().satisfies(pair -> {
                assertThat(pair.term()).isEqualTo(expected.term());
                assertThat(pair.gain()).isCloseTo(expected.gain(), within(1e-6));
                assertThat(pair.standardError()).isCloseTo(expected.standardError(), within(1e-6));
            });
        }
    }

    @Test
    void aSearchSaysWhichPairsItCouldNotTry() {
        Glm trials = Glm.of("y ~ a + b").withTrials("n");
        for (Glm glm : List.of(
                trials.withFamily(Family.quasiBinomial()),
                trials.withFamily(Family.binomial()).withRobustErrors(),
                Glm.of("y ~ a + b + offset(log(n))").withFamily(Family.poisson()))) {
            assertThat(glm.withInteractions().fit(grouped()).warnings())
                    .anyMatch(warning -> warning.contains("could try no pair, for want of rows"));
        }
        Table table = table(200, 6, (a, b, c, high, flag) -> a + b);
        assertThat(Glm.of("y ~ a + increasing(b, smooth=false)")
                        .withInteractions()
                        .fit(table)
                        .warnings())
                .anyMatch(warning -> warning.contains("fewer than two variables"));
        GlmFit some = Glm.of("y ~ a + b + rare")
                .withInteractions()
                .fit(table.with("rare", Vectors.of(200, i -> i < 12 ? 1 : 0)));
        assertThat(some.notes()).anyMatch(note -> note.contains("could not try a with rare, b with rare"));
        assertThat(some.warnings()).isEmpty();
    }
}
