package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.core.Extrapolation;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.io.ModelFile;

/** A row with a missing predictor follows handleInvalid, so that MLlib's evaluators and tuners can be used. */
class InvalidRowsTest extends OnSpark {
    /** At each of three doses the label is twice the dose, give or take 1. Two more rows have a null and a NaN. */
    private static Dataset<Row> rows() {
        return spark.range(0, 26, 1, 1)
                .selectExpr(
                        "case id when 24 then null when 25 then double('NaN') else double(id % 3) end as dose",
                        "double(2 * (id % 3) + 2 * (id % 2) - 1) as label", "int(id / 6) % 2 as fold");
    }

    static List<ShapeEstimator> estimators() {
        return List.of(new SparkGlm().setFormula("label ~ dose"), new SparkIsotonic().setFeaturesCol("dose"));
    }

    private static ParamMap rule(ShapeParams stage, String rule) {
        return new ParamMap().put(stage.handleInvalid(), rule);
    }

    private static double crossValidated(String rule) {
        SparkGlm estimator = new SparkGlm().setFormula("label ~ dose");
        return new CrossValidator()
                .setEstimator(estimator)
                .setEvaluator(new RegressionEvaluator())
                .setNumFolds(2)
                .setFoldCol("fold")
                .setEstimatorParamMaps(new ParamMap[] {rule(estimator, rule)})
                .fit(rows())
                .avgMetrics()[0];
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void errorNamesTheColumnAndSkipLeavesWhatCanBeEvaluated(ShapeEstimator estimator) {
        SparkModel model = estimator.fit(rows());
        RegressionEvaluator evaluator = new RegressionEvaluator();
        assertThat(evaluator.evaluate(model.transform(rows(), rule(model, "skip"))))
                .isCloseTo(1, within(1e-9));
        assertThatThrownBy(() -> evaluator.evaluate(model.transform(rows(), rule(model, "error"))))
                .hasMessageContainingAll("no value in 'dose'", "handleInvalid");
    }

    @Test
    void crossValidationNeedsSkipAndIsNeverQuietlyWrong() {
        assertThat(crossValidated("skip")).isCloseTo(1, within(1e-9));
        assertThatThrownBy(() -> crossValidated("error")).hasStackTraceContaining("no value in 'dose'");
        // With NaN in place of null, a tuner would compare metrics that are all NaN, and take the first.
        assertThatThrownBy(() -> crossValidated("keep")).hasStackTraceContaining("MatchError");
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void keepAndAnUnsetRuleGiveNullAlsoAfterSaving(ShapeEstimator estimator, @TempDir Path folder) throws IOException {
        estimator.fit(rows()).save(folder.resolve("model").toString());
        SparkModel model = SparkModel.load(folder.resolve("model").toString());
        for (Dataset<Row> scored : List.of(model.transform(rows()), model.transform(rows(), rule(model, "keep")))) {
            assertThat(scored.filter("prediction is null").count()).isEqualTo(2);
        }
    }

    @Test
    void aGapThatTheModelFillsIsValidAndARowThatItWillNotExtrapolateToIsNot() {
        Table table = Table.builder()
                .add("x", new double[] {0, 1, 2, Double.NaN})
                .add("y", new double[] {0, 2, 4, 9})
                .build();
        SparkModel model = SparkModel.of(ModelFile.of(Glm.of("y ~ increasing(x, smooth=false)")
                        .withMissingLevels()
                        .withExtrapolation(Extrapolation.MISSING)
                        .fit(table)
                        .model()))
                .setHandleInvalid("error");
        assertThat(Samples.scores(model.transform(spark.sql("select double(null) as x")), "prediction"))
                .containsExactly(new double[] {9}, within(1e-9));
        assertThatThrownBy(() -> model.transform(spark.sql("select 7 as x")).collectAsList())
                .hasMessageContainingAll("beyond the fitted data", "handleInvalid");
    }

    @Test
    void anEmptyPredictionColAddsNoColumnAndRowsAreStillSkipped() {
        SparkGlm glm = new SparkGlm().setFormula("label ~ dose").setPredictionCol("");
        SparkModel model = glm.fit(rows());
        assertThat(List.of(
                        glm.transformSchema(rows().schema()),
                        model.transform(rows()).schema()))
                .containsOnly(rows().schema());
        Dataset<Row> scored =
                model.setLowerCol("prediction").setHandleInvalid("skip").transform(rows());
        assertThat(scored.columns()).containsExactly("dose", "label", "fold", "prediction");
        assertThat(scored.count()).isEqualTo(24);
    }
}
