package org.shapefit.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.DecisionTreeClassifier;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.IsotonicRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.io.ModelFile;

/** A model only adds columns. Each case is run on MLlib's own stage too, as a control. */
class TransformTest extends OnSpark {
    private static List<Named<Transformer>> stages;

    private static Dataset<Row> rows() {
        return spark.range(0, 60, 1, 2)
                .selectExpr("id", "double(id) as x", "double(id) as label", "concat('k', id % 5) as kind");
    }

    @BeforeAll
    static void fit() {
        stages = List.of(
                Named.of(
                        "MLlib",
                        new IsotonicRegression()
                                .setFeaturesCol("x")
                                .setPredictionCol("score")
                                .fit(rows())),
                Named.of(
                        "isotonic",
                        new SparkIsotonic()
                                .setFeaturesCol("x")
                                .setPredictionCol("score")
                                .fit(rows())),
                Named.of(
                        "glm",
                        new SparkGlm()
                                .setFormula("label ~ x")
                                .setPredictionCol("score")
                                .fit(rows())));
    }

    static List<Named<Transformer>> stages() {
        return stages;
    }

    @ParameterizedTest
    @MethodSource("stages")
    void aTreeAfterItStillKnowsItsCategories(Transformer stage) {
        Dataset<Row> data = new StringIndexer()
                .setInputCol("kind")
                .setOutputCol("code")
                .fit(rows())
                .transform(rows())
                .withColumn("odd", col("code").mod(2));
        Dataset<Row> scored = stage.transform(data);
        assertThat(scored.schema().apply("code")).isEqualTo(data.schema().apply("code"));
        Dataset<Row> input = new VectorAssembler()
                .setInputCols(new String[] {"code"})
                .setOutputCol("features")
                .transform(scored);
        // One split parts the odd codes from the even only if they are categories.
        assertThat(new DecisionTreeClassifier()
                        .setLabelCol("odd")
                        .setMaxDepth(1)
                        .fit(input)
                        .transform(input)
                        .filter("prediction != odd")
                        .count())
                .isZero();
    }

    @ParameterizedTest
    @MethodSource("stages")
    void columnsAndAliasesOfTheInputStillResolve(Transformer stage) {
        Dataset<Row> data = rows();
        assertThat(stage.transform(data).select(data.col("id")).count()).isEqualTo(60);
        Dataset<Row> joined =
                data.as("a").join(spark.range(3).as("b"), col("a.id").equalTo(col("b.id")));
        assertThat(Samples.scores(stage.transform(joined).orderBy("b.id").select("a.id", "score"), "score"))
                .containsExactly(new double[] {0, 1, 2}, within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("stages")
    void aWatermarkSurvives(Transformer stage) {
        Dataset<Row> stream = spark.readStream()
                .format("rate")
                .load()
                .selectExpr("timestamp", "double(value) as x")
                .withWatermark("timestamp", "1 minute");
        assertThat(stage.transform(stream)
                        .schema()
                        .apply("timestamp")
                        .metadata()
                        .getLong("spark.watermarkDelayMs"))
                .isEqualTo(60_000);
    }

    @ParameterizedTest
    @MethodSource("stages")
    void filtersAndPruningReachTheFile(Transformer stage, @TempDir Path folder) {
        String file = folder.resolve("rows").toString();
        rows().write().parquet(file);
        assertThat(stage.transform(spark.read().parquet(file))
                        .filter("id = 7")
                        .select("score")
                        .queryExecution()
                        .executedPlan()
                        .toString())
                .contains("EqualTo(id,7)", "ReadSchema: struct<id:bigint,x:double>");
    }

    @ParameterizedTest
    @MethodSource("stages")
    void otherColumnsKeepEveryByte(Transformer stage) {
        Row row = stage.transform(spark.range(1)
                        .selectExpr(
                                "double(id) as x",
                                "date'1582-10-10' + int(id) as day",
                                "string(unhex(concat('FF', id, '0'))) as bytes"))
                .selectExpr("string(day)", "hex(bytes)", "score")
                .first();
        assertThat(List.of(row.get(0), row.get(1))).containsExactly("1582-10-10", "FF00");
    }

    /** The model is y = x/1000 + the day of March + 10 if flagged, from a file with 1.250,5, True and -999. */
    @Test
    void aDatasetIsReadAsTheModelsFileWas() throws IOException {
        SparkModel model = SparkModel.of(ModelFile.read(Path.of("../io/src/test/resources/models/3/notation.json")));
        for (String cells : List.of("('2.500', true), ('-999', false)", "(2500, 1), (-999, 0)")) {
            List<Row> scored = model.transform(spark.sql(
                            "select x, flag, date '2025-03-05' as day from values " + cells + " as t(x, flag)"))
                    .select("prediction")
                    .collectAsList();
            assertThat(scored.get(0).getDouble(0)).isCloseTo(17.5, within(1e-9));
            assertThat(scored.get(1).isNullAt(0)).isTrue();
        }
    }
}
