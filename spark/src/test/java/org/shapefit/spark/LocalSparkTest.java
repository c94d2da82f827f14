package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.Bands;
import org.shapefit.io.ModelFile;
import org.shapefit.isotonic.Isotonic;

/** The expected values are the local fits, which their own modules check against R. */
class LocalSparkTest extends OnSpark {
    private static final AtomicInteger FAILURES = new AtomicInteger();

    private static void assertPredicts(SparkModel model, double[] expected) {
        assertThat(model.file().predict(Samples.TABLE)).containsExactly(expected, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 17})
    void fitsEqualTheLocalOnes(int partitions) {
        Dataset<Row> data = Samples.data(spark, partitions);
        SparkModel model = Samples.logistic().fit(data);
        assertPredicts(model, Samples.localLogistic());
        assertThat(model.summary()).contains("592 rows");
        Table table = Samples.TABLE;
        for (String shape : List.of("increasing", "decreasing")) {
            assertPredicts(
                    new SparkIsotonic()
                            .setFeatureCol("z")
                            .setLabelCol("y")
                            .setWeightCol("w")
                            .setShape(shape)
                            .fit(data),
                    Isotonic.of(Shape.parse(shape))
                            .fit(table.numbers("z"), table.numbers("y"), table.numbers("w"))
                            .predict(table.numbers("z")));
        }
    }

    @Tag("ci")
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "z ~ x + g|quantile(0.3)",
                "y ~ increasing(x) + convex(z) + factor(w)|quasi_poisson",
                "z ~ increasing(x, k=5, lambda=0.01)|huber",
                "z ~ increasing(x, by=g, smooth=false) + cyclic(w, period=3.5)|tweedie(1.5)",
                "w ~ . - x + poly(x, 2) + I(x > 20):z|ordinal",
                "'Surv(z + 1, y) ~ increasing(x, by=w) + (1 | g:w)'|weibull",
                "'Surv(z + 1, ifelse(y == 1, NA, z + 1 + 1), type=\"interval2\") ~ increasing(x)'|lognormal",
                "'Surv(z/2, z + 1, y) ~ increasing(x)'|weibull",
                "'z ~ increasing(x) + (1 + x | g:w)'|gaussian",
                "'y ~ increasing(x) + (1 + z | g) + (1 | w)'|binomial"
            })
    void knotsLevelsAndSmoothingAreFoundAsLocally(String formula, String family) {
        Dataset<Row> data = Samples.data(spark, 2);
        assertPredicts(
                new SparkGlm().setFormula(formula).setFamily(family).fit(data.union(data.filter("rand() > 2"))),
                Glm.of(formula)
                        .withFamily(Family.parse(family))
                        .fit(Samples.TABLE)
                        .model()
                        .predict(Samples.TABLE));
    }

    @Tag("ci")
    @ParameterizedTest
    @ValueSource(strings = {"y ~ increasing(x) + factor(g)", "y ~ increasing(x, smooth=false) + convex(g)"})
    void largeTermsKeepTheirStructure(String formula) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(8000).toArray();
        double[] g = Vectors.of(x.length, i -> i % 3500);
        double[] y = Vectors.of(x.length, i -> x[i] * x[i] + g[i] / 3500 + random.nextGaussian());
        Dataset<Row> data = spark.createDataFrame(
                IntStream.range(0, x.length)
                        .mapToObj(i -> RowFactory.create(x[i], g[i], y[i]))
                        .toList(),
                StructType.fromDDL("x double, g double, y double"));
        assertThat(Samples.scores(
                        new SparkGlm()
                                .setFormula(formula)
                                .fit(data.repartition(3))
                                .transform(data),
                        "prediction"))
                .containsExactly(
                        Glm.of(formula).fit(Table.of("x", x, "g", g, "y", y)).fitted(), within(1e-7));
    }

    @Test
    void theBasisGrowsAsItDoesLocally() {
        Dataset<Row> data = spark.range(0, 3000, 1, 3)
                .selectExpr("id / 3000 as x", "tanh(80 * (id / 3000 - 0.4)) + 0.1 * sin(id * id) as y");
        Table table = Table.of("x", Samples.scores(data, "x"), "y", Samples.scores(data, "y"));
        GlmFit local = Glm.of("y ~ increasing(x)").fit(table);
        assertThat(local.coefficients()).hasSizeGreaterThan(20);
        assertThat(new SparkGlm()
                        .setFormula("y ~ increasing(x)")
                        .fit(data)
                        .file()
                        .predict(table))
                .containsExactly(local.model().predict(table), within(1e-8));
    }

    /** So few ties escape the sample of keys, and then meet only after the shuffle. */
    @Test
    void rareTiesArePooled() {
        Dataset<Row> data = spark.range(0, 100_000, 1, 2)
                .selectExpr("sin(id % 99990) as features", "sin(id % 99990) + 0.001 * cos(id * id) as label");
        double[] x = Samples.scores(data, "features");
        assertThat(Vectors.largest(Vectors.minus(
                        new SparkIsotonic().fit(data).file().predict(Table.of("features", x)),
                        Isotonic.of(Shape.INCREASING)
                                .fit(x, Samples.scores(data, "label"))
                                .fitted())))
                .isLessThan(1e-12);
    }

    @Test
    void trialsAndALinkAreUsed() {
        Dataset<Row> data = spark.sql("select * from values (1, 4), (2, 8) as t(k, n)");
        SparkModel model = new SparkGlm()
                .setFormula("k ~ 1")
                .setFamily("binomial")
                .setLink("cloglog")
                .setTrialsCol("n")
                .fit(data);
        // The pooled proportion is 3/12.
        assertThat(model.file().glm().orElseThrow().coefficients().get("(Intercept)"))
                .isCloseTo(Math.log(-Math.log(0.75)), within(1e-9));
        assertThat(Samples.scores(model.transform(data), "prediction"))
                .containsExactly(new double[] {0.25, 0.25}, within(1e-9));
    }

    @Tag("ci")
    @Test
    void penaltiesBinsAndInteractionsAreTheLocalOnes() {
        String binned = "y ~ increasing(z, bins=3) + x + g";
        SparkGlm lasso =
                new SparkGlm().setFormula("z ~ x + w").setPenalty("lasso").setStrength(0.01);
        SparkGlm paired = new SparkGlm().setFormula("I(x * w + z) ~ x + w").setInteractions(true);
        Map<SparkGlm, Glm> pairs = Map.of(
                new SparkGlm().setFormula(binned).setFamily("binomial").setPenalty("firth"),
                Glm.of(binned).withFamily(Family.binomial()).withFirth(),
                lasso,
                Glm.of("z ~ x + w").withLasso(lasso.getStrength()),
                new SparkGlm().setFormula("z ~ x + w").setPenalty("ridge"),
                Glm.of("z ~ x + w").withRidge(),
                paired,
                Glm.of(paired.getFormula()).withInteractions());
        pairs.forEach((stage, glm) -> assertThat(
                        stage.fit(Samples.data(spark, 2)).file().predict(Samples.TABLE))
                .as(stage.getPenalty())
                .containsExactly(glm.fit(Samples.TABLE).fitted(), within(1e-6)));
        assertThat(paired.getInteractions()).isTrue();

        assertThatThrownBy(() ->
                        new SparkGlm().setFormula("y ~ increasing(x, bins=3)").fit(Samples.data(spark, 2)))
                .hasMessageContaining("'x' has missing values, and Spark fits have no bin");
    }

    @Test
    void aCoxModelIsTheLocalOne() {
        String formula = "Surv(z, y) ~ increasing(x, k=6) + strata(g)";
        assertThat(new SparkGlm()
                        .setFormula(formula)
                        .setFamily("cox")
                        .fit(Samples.data(spark, 2))
                        .file()
                        .predict(Samples.TABLE))
                .containsExactly(
                        Glm.of(formula)
                                .withFamily(Family.cox())
                                .fit(Samples.TABLE)
                                .model()
                                .predict(Samples.TABLE),
                        within(1e-6));
    }

    @Test
    void countsAreRowsInTheFitAndItsRobustErrors() {
        SparkModel model = new SparkGlm()
                .setFormula("z ~ x")
                .setCountsCol("w")
                .setRobustErrors(true)
                .fit(Samples.data(spark, 2));
        double[] counts = Samples.TABLE.numbers("w");
        Table repeated = Samples.TABLE.select(IntStream.range(0, counts.length)
                .flatMap(i -> IntStream.generate(() -> i).limit((long) counts[i]))
                .toArray());
        assertThat(model.getCountsCol()).isEqualTo("w");
        assertThat(Bands.of(model.file().glm().orElseThrow())
                        .pointwise(Samples.TABLE, 0.9)
                        .upper())
                .containsExactly(
                        Bands.of(Glm.of("z ~ x")
                                        .withRobustErrors()
                                        .fit(repeated)
                                        .model())
                                .pointwise(Samples.TABLE, 0.9)
                                .upper(),
                        within(1e-8));
    }

    @Test
    void aRetriedTaskChangesNoDigit() {
        Dataset<Row> data = Samples.data(spark, 3);
        Dataset<Row> flaky = data.filter((FilterFunction<Row>) row -> {
            if (TaskContext.getPartitionId() == 1 && FAILURES.incrementAndGet() == 100) {
                throw new IOException("a disk failed");
            }
            return true;
        });
        assertThat(Samples.logistic().fit(flaky).file().predict(Samples.TABLE))
                .containsExactly(Samples.logistic().fit(data).file().predict(Samples.TABLE));
        assertThat(FAILURES).hasValue(300);
    }

    @Test
    void pipelinesSurviveSavingAndLoading(@TempDir Path folder) throws IOException {
        Dataset<Row> data = Samples.data(spark, 2);
        new Pipeline()
                .setStages(new PipelineStage[] {
                    Samples.logistic().setPredictionCol("risk"),
                    new SparkIsotonic().setFeatureCol("risk").setLabelCol("y")
                })
                .save(folder.resolve("plan").toString());
        PipelineModel fitted = Pipeline.load(folder.resolve("plan").toString()).fit(data);
        fitted.save(folder.resolve("model").toString());
        Dataset<Row> scored =
                PipelineModel.load(folder.resolve("model").toString()).transform(data);
        assertThat(Samples.scores(scored, "risk")).containsExactly(Samples.localLogistic(), within(1e-8));
        assertThat(Samples.scores(scored, "prediction"))
                .containsExactly(Samples.scores(fitted.transform(data), "prediction"));
    }

    @Test
    void datesFloatsAndOddNamesAreReadAsInFiles() {
        SparkModel line = SparkModel.of(ModelFile.of(
                Isotonic.of(Shape.INCREASING)
                        .fit(new double[] {0, 32768}, new double[] {0, 32768})
                        .model(),
                "a.b"));
        Map.of(
                        "date'2025-01-01'",
                        20089.0,
                        "timestamp'2025-01-01T12:00:00Z'",
                        20089.5,
                        "timestamp_ntz'2025-01-01 06:00:00'",
                        20089.25,
                        "0.1F",
                        0.1,
                        "true",
                        1.0)
                .forEach((value, days) -> assertThat(Samples.scores(
                                line.transform(spark.sql("select " + value + " as `a.b`")), "prediction"))
                        .containsExactly(days));
    }

    @Test
    void badInputIsRefusedByName() {
        Dataset<Row> data = Samples.data(spark, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        new SparkGlm().setFormula("z ~ x").setFamily("binomial").fit(data))
                .withMessageContainingAll("partition", "from 0 to 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Samples.logistic().fit(data.limit(0)))
                .withMessageContaining("nothing to fit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new SparkIsotonic().setShape("convex").fit(data))
                .withMessageContaining("convex");
        SparkModel local =
                SparkModel.of(ModelFile.of(Glm.of("y ~ g").fit(Samples.TABLE).model()));
        assertThatThrownBy(() -> local.transform(spark.sql("select 'new' as g")).collectAsList())
                .hasMessageContaining("was not seen in fitting");
    }
}
