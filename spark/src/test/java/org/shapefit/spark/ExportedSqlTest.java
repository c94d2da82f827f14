package org.shapefit.spark;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.io.ModelFile;
import org.shapefit.io.SqlDialect;
import org.shapefit.io.TableFile;

/** The exported SQL equals {@code predict} on Spark, as it does in the databases that the io module tries. */
class ExportedSqlTest extends OnSpark {

    private static double[] score(ModelFile model, Dataset<Row> rows) {
        return Samples.scores(rows.selectExpr(model.toSql(SqlDialect.SPARK) + " AS score"), "score");
    }

    static Stream<Path> savedModels() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../io/src/test/resources/models"))) {
            return files
                    .filter(file ->
                            file.toString().matches(".*(?<!large_factor|missing_levels|notation|provenance)\\.json"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    @Tag("ci")
    @ParameterizedTest
    @MethodSource("savedModels")
    void everyKindOfModelScoresWithinAndBeyondItsDataAndOnGaps(Path file) throws IOException {
        double[] x = Vectors.of(60, i -> i == 1 ? NaN : (i - 15) / 29.0);
        double[] z = Vectors.of(60, i -> i == 2 ? NaN : i * 7 % 60 / 40.0 - 0.2);
        double[] b = Vectors.of(60, i -> i % 2);
        // Subjects 308 to 310 are in the model with correlated effects, and 311 is a new one.
        double[] subject = Vectors.of(60, i -> 308 + i % 4);
        @Nullable
        String[] g = IntStream.range(0, 60)
                .mapToObj(i -> i == 3 ? null : "abc".substring(i % 3, i % 3 + 1))
                .toArray(String[]::new);
        Dataset<Row> rows = spark.createDataFrame(
                IntStream.range(0, 60)
                        .mapToObj(i -> RowFactory.create(i == 1 ? null : x[i], z[i], g[i], i % 2, z[i], subject[i]))
                        .toList(),
                StructType.fromDDL("x double, z double, g string, b int, days double, subject double"));
        ModelFile model = ModelFile.read(file);
        assertThat(score(model, rows))
                .containsExactly(
                        model.predict(Table.builder()
                                .add("x", x)
                                .add("z", z)
                                .add("g", g)
                                .add("b", b)
                                .add("days", z)
                                .add("subject", subject)
                                .build()),
                        within(1e-9));
    }

    @Test
    void namesAndLevelsStayText() {
        String[] levels = {"O'Neil", "a\"b", "'); DROP TABLE t; --", "back\\", "`", "${spark.master}", "né"};
        double[] y = {3, 1, 4, 1, 5, 9, 2};
        ModelFile model = ModelFile.of(Glm.of("y ~ `it's */ a.b`")
                .fit(Table.builder().add("it's */ a.b", levels).add("y", y).build())
                .model());
        assertThat(score(
                        model,
                        spark.createDataFrame(
                                Arrays.stream(levels).map(RowFactory::create).toList(),
                                new StructType().add("it's */ a.b", "string"))))
                .containsExactly(y, within(1e-9));
    }

    private static ModelFile fit(String formula, String csv) throws IOException {
        Table table = TableFile.of(new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)), "rows")
                .read();
        return ModelFile.of(Glm.of(formula).fit(table).model());
    }

    private static void assertScores(ModelFile model, String values, double... expected) {
        assertThat(score(model, spark.sql("select * from values " + values + " as r(x)")))
                .as(values)
                .containsExactly(expected, within(1e-9));
    }

    @Test
    void datesAreDaysInAnyTimeZone() throws IOException {
        ModelFile model = fit("y ~ x", "x,y\n2024-01-01,0\n2024-01-11,10\n");
        assertScores(model, "date'2024-02-01'", 31);
        assertScores(model, "timestamp_ntz'2024-02-01 12:00:00'", 31.5);
    }

    @Test
    void eachTypeOfColumnIsReadAsInAFile() throws IOException {
        for (String term : List.of("x", "I(2 * x)", "I(x == 'True')")) {
            assertScores(fit("y ~ " + term, "x,y\nTrue,5\nFalse,7\n"), "(true), (false), (null)", 5, 7, NaN);
        }
        assertScores(fit("y ~ factor(x)", "x,y\n1,5\n0,7\n"), "(true), (false)", 5, 7);
        assertScores(fit("y ~ factor(x)", "x,y\n0.1,5\n0.7,7\n"), "0.1F, 0.7F, 0.3F", 5, 7, NaN);
        assertScores(fit("y ~ I(x > 0.1)", "x,y\n0.1,5\n0.7,7\n"), "0.1F, 0.10000001F", 5, 7);
        assertScores(fit("y ~ I(x * x * x > 1e27)", "x,y\n1,5\n2e9,7\n"), "2147483647, 3", 7, 5);
        assertScores(fit("y ~ factor(x)", "x,y\n007,5\nA1,7\n"), "7L, 8L", 5, NaN);
        assertScores(fit("y ~ x", "x,y\nnorth,1\nné,2\n"), "' north\u00a0', 'ne\u0301', 'NA'", 1, 2, NaN);
        assertScores(fit("y ~ x", "x,y\n0,0\n1,2\n"), "' 1.5', '1e1', 'n/a', '1d', '6:00'", 3, 20, NaN, NaN, 0.5);
        assertScores(fit("y ~ x", "x,y\n06:00,6\n18:00,18\n"), "'9:30', '-30:30:00', '12'", 9.5, -30.5, NaN);
        assertScores(fit("y ~ x", "x;y\n0,5%;1\n10%;20\n"), "'1,5%', '1.234'", 3, NaN);
        Table gaps = Table.builder()
                .add("x", new double[] {0, 1, 2, NaN})
                .add("y", new double[] {0, 2, 4, 9})
                .build();
        assertScores(
                ModelFile.of(Glm.of("y ~ x").withMissingLevels().fit(gaps).model()),
                "3D, double('NaN'), null, double('inf')",
                6,
                9,
                9,
                NaN);
    }

    @Test
    void anImpossibleOrFarRowEndsNoJob() throws IOException {
        assertScores(
                fit("y ~ 0 + offset(1 / x + sqrt(x)) + I(x > 5)", "x,y\n1,2\n9,4\n"), "4D, 0D, -1D", 2.25, NaN, NaN);
        Table table = Table.builder()
                .add("x", new double[] {0, 0, 0, 1, 1, 1})
                .add("y", new double[] {1, 0, 0, 1, 1, 0})
                .build();
        for (Link link : List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG)) {
            Glm glm = Glm.of("y ~ x").withFamily(Family.binomial().withLink(link));
            assertScores(ModelFile.of(glm.fit(table).model()), "-1.7e308D, -1e4D, 1e4D, 1.7e308D", 0, 0, 1, 1);
        }
        assertScores(
                ModelFile.of(
                        Glm.of("y ~ x").withFamily(Family.poisson()).fit(table).model()),
                "-1e4D, 1e4D",
                0,
                NaN);
    }

    @Test
    void aFieldOfAStructIsFoundAndNoNameOfOursHidesAColumn() throws IOException {
        ModelFile model = fit("y ~ r.terms.rate + w", "r.terms.rate,w,y\n0,0,0\n1,0,2\n0,1,5\n");
        Dataset<Row> rows =
                spark.sql("select named_struct('v0', 9, 'terms', named_struct('rate', 0.1F)) as r, '3' as w");
        assertThat(Samples.scores(rows.selectExpr(model.toSql(SqlDialect.SPARK, List.of("r")) + " AS score"), "score"))
                .containsExactly(new double[] {15.2}, within(1e-9));
    }
}
