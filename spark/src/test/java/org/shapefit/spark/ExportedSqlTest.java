package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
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
                    .filter(file -> file.toString().matches(".*(?<!large_factor|missing_levels)\\.json"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("savedModels")
    void everyKindOfModelScoresWithinAndBeyondItsDataAndOnGaps(Path file) throws IOException {
        double[] x = Vectors.of(60, i -> i == 1 ? Double.NaN : (i - 15) / 29.0);
        double[] z = Vectors.of(60, i -> i == 2 ? Double.NaN : i * 7 % 60 / 40.0 - 0.2);
        double[] b = Vectors.of(60, i -> i % 2);
        @Nullable
        String[] g = IntStream.range(0, 60)
                .mapToObj(i -> i == 3 ? null : "abc".substring(i % 3, i % 3 + 1))
                .toArray(String[]::new);
        Dataset<Row> rows = spark.createDataFrame(
                IntStream.range(0, 60)
                        .mapToObj(i -> RowFactory.create(i == 1 ? null : x[i], z[i], g[i], i % 2))
                        .toList(),
                StructType.fromDDL("x double, z double, g string, b int"));
        ModelFile model = ModelFile.read(file);
        assertThat(score(model, rows))
                .containsExactly(
                        model.predict(Table.builder()
                                .add("x", x)
                                .add("z", z)
                                .add("g", g)
                                .add("b", b)
                                .build()),
                        within(1e-9));
    }

    @Test
    void namesAndLevelsStayText() {
        String[] levels = {"O'Neil", "a\"b", "'); DROP TABLE t; --", "back\\", "`", "${spark.master}", "né"};
        double[] y = {3, 1, 4, 1, 5, 9, 2};
        ModelFile model = ModelFile.of(Glm.of("y ~ `it's a.b`")
                .fit(Table.builder().add("it's a.b", levels).add("y", y).build())
                .model());
        assertThat(score(
                        model,
                        spark.createDataFrame(
                                Arrays.stream(levels).map(RowFactory::create).toList(),
                                new StructType().add("it's a.b", "string"))))
                .containsExactly(y, within(1e-9));
    }

    @Test
    void datesAreDaysInAnyTimeZone() throws IOException {
        Table table = TableFile.of(
                        new ByteArrayInputStream(
                                "day,y\n2024-01-01,0\n2024-01-11,10\n".getBytes(StandardCharsets.UTF_8)),
                        "days")
                .read();
        ModelFile model = ModelFile.of(Glm.of("y ~ day").fit(table).model());
        assertThat(score(model, spark.sql("select date'2024-02-01' as day")))
                .containsExactly(new double[] {31}, within(1e-9));
        assertThat(score(model, spark.sql("select timestamp_ntz'2024-02-01 12:00:00' as day")))
                .containsExactly(new double[] {31.5}, within(1e-9));
    }
}
