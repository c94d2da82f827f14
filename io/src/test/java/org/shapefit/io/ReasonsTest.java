package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.spi.Access;

class ReasonsTest {
    private static final int ROWS = 400;
    private static final Table DATA = data();

    private static Table data() {
        SplittableRandom random = new SplittableRandom(11);
        double[] x = random.doubles(ROWS).toArray();
        double[] z = Vectors.of(ROWS, row -> Math.exp(x[row] + random.nextGaussian() / 2));
        return Table.builder()
                .add("x", x)
                .add("z", z)
                .add("u", random.doubles(ROWS, 1, 2).toArray())
                .add("gappy", Vectors.of(ROWS, row -> row % 9 == 0 ? Double.NaN : random.nextDouble()))
                .add(
                        "g",
                        IntStream.range(0, ROWS)
                                .mapToObj(row -> "g" + row % 7 % 3)
                                .toArray(String[]::new))
                .add("k", Vectors.of(ROWS, row -> row % 4))
                .add("w", Vectors.of(ROWS, row -> 1 + row % 5))
                .add(
                        "y",
                        Vectors.of(
                                ROWS,
                                row -> 1
                                        + Math.floor(x[row] * z[row] + row % 7 % 3 * x[row] + 2 * random.nextDouble())))
                .add("event", Vectors.of(ROWS, row -> row % 7 % 3 + row % 4 == 0 ? 0 : random.nextInt(2)))
                .build();
    }

    private static double[] totals(Scorer scorer) {
        Table reasons = scorer.reasons(DATA);
        double[] totals = Vectors.filled(ROWS, scorer.baseline());
        reasons.names().forEach(name -> Vectors.addScaled(totals, 1, reasons.numbers(name)));
        return totals;
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            gaussian; y ~ increasing(x) + log(z) + z + gappy + g
            gaussian; y ~ 0 + g + x
            poisson;  y ~ increasing(x, z) + g * gappy + offset(log(u))
            gaussian; y ~ increasing(x, by=g) + increasing(u, by=z) + offset(u * x)
            gaussian; y ~ x:z:u:g + I(z / u)
            gaussian; y ~ (1 + x | g) + x
            ordinal;  k ~ x * g
            weibull;  y ~ x * factor(k)
            """)
    void reasonsSumToTheLinearPredictorLessTheBaseline(String family, String formula) throws IOException {
        GlmModel model = NoEventsTest.reread(Glm.of(formula)
                .withFamily(Family.parse(family))
                .withWeights("w")
                .withMissingLevels()
                .fit(DATA)
                .model());
        double[] link = model.predictLink(DATA);
        double[] w = DATA.numbers("w");
        assertThat(model.scorer().baseline())
                .isCloseTo(Vectors.dot(w, model.population().predictLink(DATA)) / Vectors.sum(w), within(1e-9));
        assertThat(totals(model.scorer())).containsExactly(link, within(1e-9));

        Scorer against = model.scorer().withBaseline(DATA.select(9));
        assertThat(against.baseline()).isCloseTo(link[9], within(1e-9));
        assertThat(totals(against)).containsExactly(link, within(1e-9));
        against.columns()
                .forEach(name -> assertThat(against.reasons(DATA.select(9)).numbers(name)[0])
                        .isCloseTo(0, within(1e-9)));
    }

    @Test
    void theTermsOfOneVariableAreOneReason() {
        Scorer scorer = Glm.of("y ~ gappy + I(gappy^2) + x")
                .withMissingLevels()
                .fit(DATA)
                .model()
                .scorer();
        Map<String, Object> row = Map.of("gappy", Double.NaN, "x", 0.99);
        Map<String, Double> terms = scorer.contributions(row);
        assertThat(scorer.reasons(row)).containsOnlyKeys("x", "gappy");
        assertThat(scorer.reasons(row).keySet()).first().isEqualTo("x");
        assertThat(scorer.reasons(row).get("gappy"))
                .isCloseTo(terms.get("gappy") + terms.get("I(gappy^2)") + terms.get("is.na(gappy)"), within(1e-12));
    }

    /** For b·x·z·u from the origin every order gives all to the last, and from 1 the closed form is in the test. */
    @Test
    void aProductIsSharedByShapleysRule() {
        GlmModel model = Glm.of("y ~ x:z:u").fit(DATA).model();
        double b = model.coefficients().get("x:z:u");
        double[] row = {2, 3, 5};
        assertThat(model.scorer().withBaseline(Map.of("x", 0, "z", 0, "u", 0)).reasons(row, new String[3]))
                .containsExactly(Vectors.filled(3, 10 * b), within(1e-9));
        assertThat(model.scorer().withBaseline(Map.of("x", 1, "z", 1, "u", 1)).reasons(row, new String[3])[0])
                .isCloseTo(b * (2 - 1) * (1 / 3.0 + 3 / 6.0 + 5 / 6.0 + 15 / 3.0), within(1e-9));
    }

    /** The reference is brute force: the whole model, averaged over every fitted row with one column replaced. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            y ~ g * factor(k);        g; k; 1e-9
            y ~ x * z;                x; z; 1e-9
            y ~ increasing(x, by=g);  x; g; 0.002
            y ~ increasing(x, z);     x; z; 0.01
            """)
    void anInteractionIsSharedAsOverAllTheFittedRows(String formula, String first, String second, double tolerance) {
        GlmModel model = Glm.of(formula).fit(DATA).model();
        Frame all = Access.get().frame(DATA);
        for (int row = 0; row < 5; row++) {
            int[] same = new int[ROWS];
            Arrays.fill(same, row);
            ToDoubleFunction<String> given = name -> Vectors.sum(model.predictLink(
                            Access.get().table(all.with(name, all.column(name).select(same)))))
                    / ROWS;
            double[] link = model.predictLink(DATA);
            double expected =
                    (given.applyAsDouble(first) - Vectors.sum(link) / ROWS + link[row] - given.applyAsDouble(second))
                            / 2;
            assertThat(model.scorer().reasons(DATA.select(row)).numbers(first)[0])
                    .isCloseTo(expected, within(tolerance));
        }
    }

    @Test
    void aCellWithNoEventsIsNoOtherRowsReason() {
        GlmModel model = Glm.of("event ~ g * factor(k)")
                .withFamily(Family.binomial())
                .fit(DATA)
                .model();
        Scorer scorer = model.scorer();
        assertThat(totals(scorer)).containsExactly(model.predictLink(DATA), within(1e-6));
        assertThat(scorer.reasons(Map.of("g", "g0", "k", 1)).values()).allMatch(reason -> Math.abs(reason) < 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scorer.withBaseline(Map.of("g", "g0", "k", 0)))
                .withMessageContaining("no finite estimate");
    }

    @Test
    void rowsWithoutAScoreHaveNoReasonsAndAreNoBaseline() {
        Scorer scorer = Glm.of("y ~ x + log(z - x)")
                .fit(DATA.filter(row -> DATA.numbers("z")[row] > 1))
                .model()
                .scorer();
        Map<String, Object> gap = Map.of("x", 0.5, "z", Double.NaN);
        assertThat(scorer.reasons(gap).values()).allMatch(reason -> Double.isNaN(reason));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scorer.withBaseline(gap))
                .withMessageContaining("no score");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scorer.withBaseline(DATA))
                .withMessageContaining("one row");
        // This row's z with the baseline's x has no logarithm.
        Scorer against = scorer.withBaseline(Map.of("x", 0.9, "z", 2));
        double[] row = {0.1, 0.5};
        assertThat(against.baseline() + Vectors.sum(against.reasons(row, new String[2])))
                .isCloseTo(scorer.score(row), within(1e-9));
    }

    @Test
    void aSavedFileStillGivesItsReasons() throws IOException {
        Path folder = Path.of("src/test/resources/models");
        // Four cells with the values 0, 0, 0 and 4: each column gets half of 4 − 1.
        assertThat(ModelFile.read(folder.resolve("3/averages.json"))
                        .glm()
                        .orElseThrow()
                        .scorer()
                        .reasons(Map.of("x", 1, "b", 1))
                        .get("x"))
                .isCloseTo(1.5, within(1e-12));
        Scorer older = ModelFile.read(folder.resolve("1/surface.json"))
                .glm()
                .orElseThrow()
                .scorer();
        assertThatIllegalArgumentException().isThrownBy(older::baseline).withMessageContaining("fit it again");
    }

    /** With y = f(x) z, Shapley's rule gives z half of f(x₀)(z₀ − mean z) + z₀ mean f − mean y. */
    @Test
    void theSharingHoldsBesideAFarCodeAndAtACommonValueOnAThreshold() {
        int n = 600;
        double[] z = Vectors.of(n, i -> i % 3);
        double[] w = Vectors.of(n, i -> 0.1 + i % 7 / 10.0);
        Map<String, double[]> columns = Map.of(
                "I(x > 0)", Vectors.of(n, i -> i % 2 == 0 ? 0 : i - 150.3),
                "I(x == 40)", Vectors.of(n, i -> i % 2 == 0 ? 40 : i % 30),
                "I(x > 0.3)", Vectors.of(n, i -> i == 0 ? -9999 : (double) i / n));
        columns.forEach((condition, x) -> {
            Table table = Table.of("x", x, "z", z, "w", w);
            double[] f =
                    FormulaParser.expression(condition).compute(Access.get().frame(table));
            double[] y = Vectors.product(f, z);
            Scorer scorer = Glm.of("y ~ " + condition + ":z")
                    .withWeights("w")
                    .fit(table.with("y", y))
                    .model()
                    .scorer();
            double expected = (2 * Vectors.dot(w, f) - Vectors.dot(w, y)) / Vectors.sum(w) / 2;

            // At x₀ = −1 each f is 0. One of the 32 stretches may straddle the threshold.
            assertThat(scorer.reasons(Map.of("x", -1, "z", 2)).get("z"))
                    .as(condition)
                    .isCloseTo(expected, within(1.0 / 32));
        });
    }
}
