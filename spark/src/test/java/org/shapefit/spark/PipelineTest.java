package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.NaiveBayes;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.IsotonicRegression;
import org.apache.spark.ml.regression.IsotonicRegressionModel;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.io.ModelFile;

/** The stages among MLlib's own, whose results are the expected values. */
class PipelineTest extends OnSpark {
    private static Dataset<Row> labelled() {
        return new VectorAssembler()
                .setInputCols(new String[] {"x", "z"})
                .setOutputCol("features")
                .transform(Samples.data(spark, 2).na().drop().withColumnRenamed("y", "label"));
    }

    private static double[] elements(Dataset<Row> scored, String column, int index) {
        return scored.select(column).collectAsList().stream()
                .mapToDouble(row -> row.<Vector>getAs(0).apply(index))
                .toArray();
    }

    @Test
    void aClassifierIsCalibratedAsByMLlib() {
        Dataset<Row> labelled = labelled();
        PipelineModel calibrated = new Pipeline()
                .setStages(new PipelineStage[] {
                    new NaiveBayes().setModelType("gaussian"),
                    new SparkIsotonic()
                            .setFeaturesCol("probability")
                            .setFeatureIndex(1)
                            .setPredictionCol("risk")
                })
                .fit(labelled);
        Dataset<Row> scored = calibrated.transform(labelled);
        assertThat(Samples.scores(scored, "risk"))
                .containsExactly(
                        Samples.scores(
                                new IsotonicRegression()
                                        .setFeaturesCol("probability")
                                        .setFeatureIndex(1)
                                        .setPredictionCol("theirs")
                                        .fit(scored)
                                        .transform(scored),
                                "theirs"),
                        within(1e-12));
    }

    @Test
    void theDefaultsAndTheModelsOwnSettersAreMLlibs() {
        Dataset<Row> data = labelled();
        SparkModel ours = new SparkIsotonic().fit(data);
        IsotonicRegressionModel theirs = new IsotonicRegression().fit(data);
        assertThat(Samples.scores(ours.transform(data), "prediction"))
                .containsExactly(Samples.scores(theirs.transform(data), "prediction"), within(1e-12));
        Dataset<Row> other = data.withColumnRenamed("features", "other");
        assertThat(Samples.scores(
                        ours.setFeaturesCol("other").setFeatureIndex(1).transform(other), "prediction"))
                .containsExactly(
                        Samples.scores(
                                theirs.setFeaturesCol("other")
                                        .setFeatureIndex(1)
                                        .transform(other),
                                "prediction"),
                        within(1e-12));
        assertThatThrownBy(() -> ours.setFeatureIndex(2).transform(other).collectAsList())
                .hasMessageContaining("no 'other[2]' in a vector of 2 elements");
    }

    @Test
    void theStockEvaluatorsAgreeWithLogisticRegression() {
        Dataset<Row> data = labelled();
        SparkGlm glm = new SparkGlm()
                .setFormula("label ~ `features[0]` + `features[1]`")
                .setFamily("binomial")
                .setRawPredictionCol("rawPrediction")
                .setProbabilityCol("probability");
        Dataset<Row> ours = glm.fit(data).transform(data);
        Dataset<Row> theirs = new LogisticRegression().setTol(1e-12).fit(data).transform(data);
        assertThat(ours.schema()).isEqualTo(glm.transformSchema(data.schema()));
        assertThat(elements(ours, "rawPrediction", 0))
                .containsExactly(elements(theirs, "rawPrediction", 0), within(1e-6));
        BinaryClassificationEvaluator area = new BinaryClassificationEvaluator();
        assertThat(area.evaluate(ours)).isCloseTo(area.evaluate(theirs), within(1e-9));
        MulticlassClassificationEvaluator loss = new MulticlassClassificationEvaluator().setMetricName("logLoss");
        assertThat(loss.evaluate(ours)).isCloseTo(loss.evaluate(theirs), within(1e-9));
    }

    @Test
    void anOrdinalModelGivesEachLevelsProbability() {
        GlmModel local =
                Glm.of("w ~ z").withFamily(Family.ordinal()).fit(Samples.TABLE).model();
        Dataset<Row> scored = SparkModel.of(ModelFile.of(local))
                .setProbabilityCol("p")
                .setRawPredictionCol("raw")
                .transform(Samples.data(spark, 1));
        double[] expected = Matrices.transpose(local.predictProbabilities(Samples.TABLE))[2];
        assertThat(elements(scored, "p", 2)).containsExactly(expected, within(1e-12));
        assertThat(elements(scored, "raw", 2))
                .containsExactly(Arrays.stream(expected).map(Math::log).toArray(), within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new SparkGlm()
                        .setFormula("z ~ x")
                        .setProbabilityCol("p")
                        .fit(Samples.data(spark, 1)))
                .withMessageContaining("binomial or ordinal");
    }

    @Test
    void invalidRowsAreRefusedSkippedOrKept() {
        // The levels' means are 1 and 4, in the ratio 2 to 1.
        Table table = Table.builder()
                .add("g", new String[] {"a", "a", "b"})
                .add("n", new double[] {1, 1, 1})
                .add("y", new double[] {0, 2, 4})
                .build();
        SparkModel model = SparkModel.of(
                ModelFile.of(Glm.of("y ~ g + offset(log(n))").fit(table).model()));
        Dataset<Row> rows = spark.sql("select * from values ('a', 1), ('new', 1), (null, 1), ('b', -1) as t(g, n)");
        assertThatThrownBy(() -> model.transform(rows).collectAsList())
                .hasMessageContainingAll("'new'", "handleInvalid");
        assertThat(Samples.scores(model.setHandleInvalid("skip").transform(rows), "prediction"))
                .containsExactly(new double[] {1}, within(1e-12));
        assertThat(Samples.scores(model.setHandleInvalid("keep").transform(rows), "prediction"))
                .containsExactly(new double[] {1, 2, Double.NaN, Double.NaN}, within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.setHandleInvalid("drop"))
                .withMessageContainingAll("drop", "skip");
    }

    @Test
    void aRareLevelDoesNotAbortCrossValidation() {
        Dataset<Row> data = spark.range(0, 40, 1, 1)
                .selectExpr("if(id = 7, 'rare', concat('k', id % 2)) as g", "double(id % 2 = 1 or id = 7) as label");
        SparkGlm glm = new SparkGlm().setFormula("label ~ g");
        double[] errors = new CrossValidator()
                .setEstimator(glm)
                .setEvaluator(new RegressionEvaluator())
                .setNumFolds(2)
                .setSeed(1)
                .setEstimatorParamMaps(new ParamMap[] {
                    new ParamMap().put(glm.handleInvalid(), "skip"), new ParamMap().put(glm.handleInvalid(), "keep")
                })
                .fit(data)
                .avgMetrics();
        // Every row but the rare one is predicted exactly.
        assertThat(errors[0]).isCloseTo(0, within(1e-9));
        assertThat(errors[1]).isBetween(0.01, 0.2);
    }

    @Test
    void parametersReachTheModelAndItsSavedForm(@TempDir Path folder) throws IOException {
        SparkGlm glm = Samples.logistic()
                .setHandleInvalid("keep")
                .setRobustErrors(true)
                .setLevel(0.9)
                .setLowerCol("low")
                .setUpperCol("high");
        SparkIsotonic curve = new SparkIsotonic()
                .setFeatureCol("z")
                .setLabelCol("y")
                .setShape("decreasing")
                .setProbabilityCol("p")
                .setRawPredictionCol("raw")
                .setHandleInvalid("skip");
        glm.save(folder.resolve("a").toString());
        curve.save(folder.resolve("b").toString());
        SparkGlm.load(folder.resolve("a").toString())
                .fit(Samples.data(spark, 1))
                .save(folder.resolve("c").toString());
        SparkModel model = SparkModel.load(folder.resolve("c").toString());
        assertThat(List.<Object>of(
                        model.getFormula(),
                        model.getFamily(),
                        model.getLink(),
                        model.getWeightCol(),
                        model.getConstraints()[0],
                        model.getHandleInvalid(),
                        model.getRobustErrors(),
                        model.getLevel(),
                        model.getLowerCol(),
                        model.getUpperCol(),
                        model.getPredictionCol()))
                .containsExactly(
                        Samples.FORMULA,
                        "binomial",
                        "",
                        "w",
                        "g[g1] >= 0.3",
                        "keep",
                        true,
                        0.9,
                        "low",
                        "high",
                        "prediction");
        SparkModel other = SparkIsotonic.load(folder.resolve("b").toString()).fit(Samples.data(spark, 1));
        assertThat(List.<Object>of(
                        other.getFeatureCol(),
                        other.getFeaturesCol(),
                        other.getFeatureIndex(),
                        other.getLabelCol(),
                        other.getShape(),
                        other.getProbabilityCol(),
                        other.getRawPredictionCol()))
                .containsExactly("z", "z", 0, "y", "decreasing", "p", "raw");
        assertThat(glm.setTrialsCol("n").setClusterCol("g").copy(ParamMap.empty()))
                .extracting(SparkGlm::getTrialsCol, SparkGlm::getClusterCol)
                .containsExactly("n", "g");
        assertThat(glm.params()).doesNotHaveDuplicates();
        assertThatIllegalStateException().isThrownBy(model::standardErrors);
    }

    /** Scala makes an array of the estimators' nearest common class. */
    @Test
    void theirCommonClassIsPublic() {
        assertThat(SparkGlm.class.getSuperclass())
                .isEqualTo(SparkIsotonic.class.getSuperclass())
                .isPublic();
    }

    /**
     * The files were saved by the release at commit f408f04, from the same stages on {@link Samples}. They must never
     * change.
     */
    @Test
    void releasedPipelinesStillLoad() {
        Dataset<Row> data = Samples.data(spark, 1);
        Dataset<Row> old =
                PipelineModel.load("src/test/resources/pipelines/1/fitted").transform(data);
        Dataset<Row> refitted =
                Pipeline.load("src/test/resources/pipelines/1/plan").fit(data).transform(data);
        assertThat(Samples.scores(old, "risk")).containsExactly(Samples.localLogistic(), within(1e-8));
        assertThat(Samples.scores(old, "prediction"))
                .containsExactly(Samples.scores(refitted, "prediction"), within(1e-6));
    }

    @Test
    void theManualsJavaIsInTheseTests() throws IOException {
        String tests = (Files.readString(Path.of("src/test/java/org/shapefit/spark/PipelineTest.java"))
                        + Files.readString(Path.of("src/test/java/org/shapefit/spark/SparkInferenceTest.java")))
                .replaceAll("\\s", "");
        List<String> snippets = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/spark.md")))
                .results()
                .map(found -> found.group(1).replaceAll("import .*|\\s", ""))
                .toList();
        assertThat(snippets).hasSize(2).allMatch(tests::contains);
    }
}
