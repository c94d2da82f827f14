package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.isotonic.Isotonic;

/** Every way of scoring every kind of fit equals {@code predict}, which other tests hold to R. */
class ScoringContractTest {
    private static final double TOLERANCE = 1e-9;

    /** The fitted rows, rows far beyond them, and a gap in each column. */
    private static Table rows() {
        Table own = FitKind.table(1);
        @Nullable String[] g = own.text("g");
        g[3] = null;
        return Table.builder()
                .add(
                        "x",
                        Vectors.of(
                                own.rows(),
                                i -> i == 1 ? Double.NaN : i < 100 ? own.numbers("x")[i] : (i - 120) / 11.0))
                .add(
                        "z",
                        Vectors.of(
                                own.rows(),
                                i -> i == 2 ? Double.NaN : i % 4 > 0 ? own.numbers("z")[i] : i / 70.0 - 0.4))
                .add("g", g)
                .add("b", own.numbers("b"))
                .build();
    }

    private static void assertEqual(double[] actual, double[] expected) {
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i])
                    .as("row %d", i)
                    .isCloseTo(
                            expected[i],
                            within(Double.isFinite(expected[i]) ? TOLERANCE * Math.max(1, Math.abs(expected[i])) : 0));
        }
    }

    List<Database> databases() {
        return Database.EMBEDDED;
    }

    private void assertScores(ModelFile model, Table table) throws SQLException {
        assertScores(model, table, databases());
    }

    static void assertScores(ModelFile model, Table table, List<Database> databases) throws SQLException {
        double[] expected = model.predict(table);
        for (Database database : databases) {
            // SQL has no infinity.
            assertEqual(
                    database.score(model, table),
                    Arrays.stream(expected)
                            .map(mean -> Double.isInfinite(mean) ? Double.NaN : mean)
                            .toArray());
        }
        model.glm()
                .map(GlmModel::scorer)
                .ifPresent(scorer -> assertEqual(
                        IntStream.range(0, table.rows())
                                .parallel()
                                .mapToDouble(i -> scorer.score(row(table, i)))
                                .toArray(),
                        expected));
    }

    static Map<String, @Nullable Object> row(Table table, int index) {
        Map<String, @Nullable Object> row = new HashMap<>();
        table.names()
                .forEach(name -> row.put(
                        name, table.isText(name) ? table.text(name)[index] : (Object) table.numbers(name)[index]));
        return row;
    }

    @ParameterizedTest
    @EnumSource
    void sqlAndTheScorerEqualPredict(FitKind kind) throws SQLException, IOException {
        assertScores(kind.fit.apply(FitKind.table(1)).model(), rows());
        assertScores(
                ModelFile.read(Path.of(
                        "src/test/resources/models",
                        String.valueOf(kind.version()),
                        kind.name().toLowerCase(Locale.ROOT) + ".json")),
                rows());
    }

    @ParameterizedTest
    @EnumSource
    void soDoesEachRuleBeyondTheData(Extrapolation rule) throws SQLException {
        Table table = FitKind.table(1);
        assertScores(
                ModelFile.of(Glm.of("y ~ increasing_convex(x) + concave(z, smooth=false)")
                        .withExtrapolation(rule)
                        .fit(table)
                        .model()),
                rows());
        assertScores(
                ModelFile.of(Glm.of("y ~ monotone(x, z, directions=['increasing', 'decreasing'], k=4)")
                        .withExtrapolation(rule)
                        .fit(table)
                        .model()),
                rows());
        assertScores(
                ModelFile.of(
                        Isotonic.of(Shape.CONVEX)
                                .withExtrapolation(rule)
                                .fit(table.numbers("x"), table.numbers("y"))
                                .model(),
                        "x"),
                rows());
    }

    @ParameterizedTest
    @EnumSource(names = {"LOG", "INVERSE", "INVERSE_SQUARE", "SQRT"})
    void soDoesEachLink(Link link) throws SQLException {
        assertScores(
                ModelFile.of(Glm.of("y ~ x + sqrt(abs(z)) + I(x > 0.5 & g != 'a')")
                        .withFamily((link == Link.INVERSE_SQUARE ? Family.inverseGaussian() : Family.gamma())
                                .withLink(link))
                        .fit(FitKind.table(1))
                        .model()),
                rows());
    }

    @ParameterizedTest
    @EnumSource(names = {"MISSING", "AVERAGE"})
    void soDoMissingAndUnseenLevels(Unseen rule) throws SQLException, IOException {
        Table gaps = Access.get()
                .table(Access.get()
                        .frame(rows())
                        .with("y", new Column.Numbers(FitKind.table(1).numbers("y"))));
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        ModelFile.of(Glm.of("y ~ increasing(x, by=g, k=5) + z:g + (1 | b)")
                        .withMissingLevels()
                        .fit(gaps)
                        .model()
                        .withUnseen(rule))
                .write(saved);
        ModelFile model = ModelFile.read(new ByteArrayInputStream(saved.toByteArray()));
        Table others = Access.get()
                .table(Access.get()
                        .frame(gaps)
                        .with(
                                "g",
                                Column.Labels.of(IntStream.range(0, gaps.rows())
                                        .mapToObj(i -> i % 5 == 4 ? "new" : gaps.text("g")[i])
                                        .toArray(String[]::new)))
                        .with("b", new Column.Numbers(Vectors.of(gaps.rows(), i -> i % 7 == 0 ? Double.NaN : i % 3))));
        assertThat(Arrays.stream(model.predict(others)).filter(Double::isNaN).count())
                .isEqualTo(rule == Unseen.MISSING ? 30 : 0);
        assertScores(model, others);
    }

    @Test
    void namesAndLevelsStayText() throws SQLException {
        String[] levels = {"O'Neil", "a\"b", "'); DROP TABLE t; --", "back\\", "`", "${x}", "né", "%s"};
        Table table = Table.builder()
                .add("it's \"g\"; --", levels)
                .add("select", new double[] {1, 2, 3, 4, 5, 6, 7, 9})
                .add("y", new double[] {3, 1, 4, 1, 5, 9, 2, 6})
                .build();
        ModelFile model = ModelFile.of(
                Glm.of("y ~ `it's \"g\"; --` + offset(select)").fit(table).model());
        for (Database database : databases()) {
            assertEqual(database.score(model, table), table.numbers("y"));
        }
    }

    @Test
    void datesAreDays() throws SQLException, IOException {
        Table table = TableFile.of(
                        new ByteArrayInputStream("day,y\n2024-01-01,0\n2024-01-11,10\n2024-03-01 12:00,60.5\n"
                                .getBytes(StandardCharsets.UTF_8)),
                        "days")
                .read();
        ModelFile model = ModelFile.of(Glm.of("y ~ day").fit(table).model());
        for (Database database : databases()) {
            assertEqual(database.score(model, table), table.numbers("y"));
        }
        assertThat(model.glm().orElseThrow().scorer().score(Map.of("day", LocalDate.of(2024, 2, 1))))
                .isCloseTo(31, within(TOLERANCE));
    }

    @Test
    void aLongStaircaseRunsAndALongerOneIsRefused() throws SQLException {
        IntFunction<ModelFile> steps = n -> ModelFile.of(
                Isotonic.of(Shape.INCREASING)
                        .fit(Vectors.of(n, i -> i / (double) n), Vectors.of(n, Math::sqrt))
                        .model(),
                "x");
        assertScores(steps.apply(2000), rows());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> steps.apply(50_000).toSql(SqlDialect.ANSI))
                .withMessageContaining("too large");
    }
}
