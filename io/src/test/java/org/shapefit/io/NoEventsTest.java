package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.Inverse;

/** Rows with no events have η at infinity. The reference throughout is the same model fitted without those rows. */
class NoEventsTest {
    private static final int ROWS = 600;
    private static final double CLOSE = 1e-6;

    /** Has no events where a test holds. */
    private static Table book(IntPredicate none) {
        SplittableRandom random = new SplittableRandom(7);
        double[] x = random.doubles(ROWS).toArray();
        return Table.builder()
                .add("x", x)
                .add("g", labels(row -> "g" + row % 4))
                .add("h", labels(row -> "h" + row % 5))
                .add("dose", Vectors.of(ROWS, row -> row % 3))
                .add("flag", Vectors.of(ROWS, row -> row % 11 == 0 ? 1 : 0))
                .add("w", Vectors.of(ROWS, row -> 1 + row % 7))
                .add(
                        "y",
                        Vectors.of(
                                ROWS,
                                row -> random.nextDouble() < 0.1 + 0.4 * x[row] + 0.1 * (row % 3) && !none.test(row)
                                        ? 1
                                        : 0))
                .build();
    }

    private static String[] labels(IntFunction<String> label) {
        return IntStream.range(0, ROWS).mapToObj(label).toArray(String[]::new);
    }

    private static Table with(Table table, String name, Column column) {
        return Access.get().table(Access.get().frame(table).with(name, column));
    }

    private static Glm logistic(String formula) {
        return Glm.of(formula).withFamily(Family.binomial());
    }

    static GlmModel reread(GlmModel model) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ModelFile.of(model).forScoring().write(bytes);
        return ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()))
                .glm()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"binomial, 0", "binomial, 2", "poisson, 0", "poisson, 3"})
    void averagesAreThoseOfTheFitWithoutTheLevel(String family, int level) throws IOException, SQLException {
        IntPredicate none = row -> row % 4 == level;
        Table table = book(none);
        Table others = table.filter(none.negate());
        Glm glm = Glm.of("y ~ x + g + h + increasing(dose, smooth=false)")
                .withFamily(Family.parse(family))
                .withWeights("w");
        GlmFit fit = glm.fit(table);
        GlmFit reference = glm.fit(others);
        GlmModel model = reread(fit.model().withUnseen(Unseen.AVERAGE));

        Map<String, Object> row = Map.of("x", 0.8, "g", "g1", "h", "h2", "dose", 1);
        reference
                .model()
                .scorer()
                .contributions(row)
                .forEach((term, value) ->
                        assertThat(model.scorer().contributions(row).get(term)).isCloseTo(value, within(CLOSE)));
        assertThat(model.term("g").values(others))
                .containsExactly(reference.model().term("g").values(others), within(CLOSE));
        reference
                .fittedLevels()
                .forEach((term, means) -> means.forEach((dose, mean) ->
                        assertThat(fit.fittedLevels().get(term).get(dose)).isCloseTo(mean, within(CLOSE))));
        assertThat(Inverse.of(fit, "x", 0.4).estimate())
                .isCloseTo(Inverse.of(reference, "x", 0.4).estimate(), within(CLOSE));

        Table fresh = with(table, "g", Column.Labels.of(labels(i -> "new"))).select(1, 2, 3);
        double[] expected = reference.model().withUnseen(Unseen.AVERAGE).predict(fresh);
        assertThat(model.predict(fresh)).containsExactly(expected, within(CLOSE));
        assertThat(Database.SQLITE.score(ModelFile.of(model), fresh)).containsExactly(expected, within(CLOSE));
        assertThat(model.unboundedRows(fresh)).isEmpty();
        assertThat(model.unboundedRows(table)).containsExactly(Vectors.which(ROWS, none));
    }

    @Test
    void withoutAnInterceptTheLevelIsLeftOutToo() {
        Table table = book(row -> row % 4 == 0);
        Map<String, Object> row = Map.of("x", 0.5, "g", "new");
        ToDoubleFunction<Table> score = rows -> logistic("y ~ 0 + g + x")
                .fit(rows)
                .model()
                .withUnseen(Unseen.AVERAGE)
                .scorer()
                .score(row);
        assertThat(score.applyAsDouble(table))
                .isCloseTo(score.applyAsDouble(table.filter(i -> i % 4 != 0)), within(CLOSE));
    }

    /** The baseline's cell makes the intercept and both main effects infinite. */
    @ParameterizedTest
    @ValueSource(ints = {0, 6})
    void aCellWithNoEventsIsNotAveraged(int cell) throws IOException, SQLException {
        Table table = book(row -> row % 20 == cell);
        GlmModel model = reread(logistic("y ~ g * h").fit(table).model().withUnseen(Unseen.AVERAGE));
        assertThat(model.unboundedRows(table)).containsExactly(Vectors.which(ROWS, row -> row % 20 == cell));
        Table fresh = with(table, "g", Column.Labels.of(labels(i -> "new"))).select(0, 1, 2, 3, 4);
        double[] scores = model.predict(fresh);
        // Every other cell's share of events lies in this range, so an average of them must.
        assertThat(Arrays.stream(scores)).allMatch(score -> score > 0.2 && score < 0.6);
        for (Database database : Database.EMBEDDED) {
            assertThat(database.score(ModelFile.of(model), fresh)).containsExactly(scores, within(1e-9));
        }
        assertThat(model.scorer().contributions(Map.of("g", "g3", "h", "h3")).values())
                .allMatch(part -> Math.abs(part) < 2);
    }

    @Test
    void aRowIsUnboundedThroughASlopeOrAStretch() throws IOException {
        Table table = book(row -> row % 11 == 0);
        Scorer slope = reread(logistic("y ~ increasing(x) + flag + (1 | h)")
                        .fit(table)
                        .model())
                .scorer();
        assertThat(slope.isUnbounded(Map.of("x", 0.5, "flag", 1, "h", "h1"))).isTrue();
        assertThat(slope.isUnbounded(Map.of("x", 0.5, "flag", 0, "h", "h1"))).isFalse();
        Scorer stretch = reread(logistic("y ~ increasing(dose, smooth=false)")
                        .fit(book(row -> row % 3 == 0))
                        .model())
                .scorer();
        assertThat(stretch.isUnbounded(new double[] {0}, new String[1])).isTrue();
        // Between doses the means are joined, which needs no infinite coefficient.
        assertThat(stretch.isUnbounded(new double[] {0.5}, new String[1])).isFalse();
    }

    @Test
    void aFactorOfManyLevelsIsNoDifferent() {
        SplittableRandom random = new SplittableRandom(3);
        int levels = 700;
        int rows = 6 * levels;
        double[] y = Vectors.of(rows, row -> random.nextDouble() < 0.3 ? 1 : 0);
        Table table = Table.of("x", random.doubles(rows).toArray(), "g", Vectors.of(rows, row -> row % levels), "y", y);
        IntPredicate none = row -> IntStream.range(0, 6).allMatch(k -> y[row % levels + k * levels] == y[row]);
        GlmModel model = logistic("y ~ x + factor(g)").fit(table).model();
        assertThat(model.unboundedRows(table)).containsExactly(Vectors.which(rows, none));
        Table others = table.filter(none.negate());
        assertThat(model.term("g").values(others))
                .containsExactly(
                        logistic("y ~ x + factor(g)")
                                .fit(others)
                                .model()
                                .term("g")
                                .values(others),
                        within(CLOSE));
    }

    private static Table blank(Table table, IntPredicate gaps) {
        double[] x = table.numbers("x");
        return with(table, "x", new Column.Numbers(Vectors.of(ROWS, row -> gaps.test(row) ? Double.NaN : x[row])));
    }

    @ParameterizedTest
    @CsvSource({"binomial, 1", "binomial, 12", "poisson, 3", "ordinal, 7"})
    void gapsThatCannotBeEstimatedAreTypical(String family, int gaps) {
        Table table = blank(book(row -> row < gaps), row -> row < gaps);
        GlmFit fit = Glm.of("y ~ x + dose")
                .withFamily(Family.parse(family))
                .withMissingLevels()
                .fit(table);
        assertThat(fit.rows()).isEqualTo(ROWS);
        assertThat(fit.warnings())
                .anyMatch(text -> text.contains("'x' is missing in only " + gaps))
                .noneMatch(text -> text.contains("separated"));
        double[] present =
                Arrays.stream(table.numbers("x"), gaps, ROWS).sorted().toArray();
        Scorer scorer = fit.model().scorer();
        assertThat(scorer.score(new double[] {Double.NaN, 2})).isEqualTo(scorer.score(new double[] {
            present[(present.length - 1) / 2], 2
        }));
    }

    @Test
    void gapsKeepACoefficientThatIsAskedForOrBeyondDoubt() {
        Map<String, Object> row = Collections.singletonMap("x", null);
        Table one = blank(book(i -> i < 1), i -> i < 1);
        assertThat(logistic("y ~ x + is.na(x)")
                        .withMissingLevels()
                        .fit(one)
                        .model()
                        .scorer()
                        .isUnbounded(row))
                .isTrue();
        Table many = blank(book(i -> i < 100), i -> i < 100);
        assertThat(logistic("y ~ x")
                        .withMissingLevels()
                        .fit(many)
                        .model()
                        .scorer()
                        .isUnbounded(row))
                .isTrue();
        // One row of many trials is many observations.
        Table grouped = Table.of(
                "x", new double[] {1, 2, 3, Double.NaN}, "y", new double[] {0, 5, 9, 30}, "n", Vectors.filled(4, 40));
        assertThat(logistic("y ~ x")
                        .withTrials("n")
                        .withMissingLevels()
                        .fit(grouped)
                        .fitted()[3])
                .isCloseTo(0.75, within(CLOSE));
    }

    @Test
    void aSavedFileStillKnowsItsUnboundedRows() throws IOException {
        Scorer scorer = ModelFile.read(Path.of("src/test/resources/models/3/unbounded.json"))
                .glm()
                .orElseThrow()
                .scorer();
        assertThat(scorer.isUnbounded(Map.of("g", "a"))).isTrue();
        assertThat(scorer.isUnbounded(Map.of("g", "b"))).isFalse();
    }
}
