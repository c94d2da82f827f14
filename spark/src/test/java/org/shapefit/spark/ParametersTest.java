package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.io.ModelFile;

/** Every parameter can be tuned, copied, saved and found under MLlib's conventions. */
class ParametersTest extends OnSpark {
    private static List<String> names(Param<?>... params) {
        return Arrays.stream(params).map(Param::name).sorted().toList();
    }

    @Test
    void eachIsNamedAfterItsMethodAndTheModelHasThemAll() {
        GlmParams glm = new SparkGlm("same");
        IsotonicParams curve = new SparkIsotonic("same");
        List<String> shared = names(
                glm.weightCol(),
                glm.predictionCol(),
                glm.handleInvalid(),
                glm.rawPredictionCol(),
                glm.probabilityCol());
        List<String> ofGlm = names(
                glm.formula(),
                glm.family(),
                glm.link(),
                glm.trialsCol(),
                glm.countsCol(),
                glm.constraints(),
                glm.robustErrors(),
                glm.penalty(),
                glm.strength(),
                glm.interactions(),
                glm.clusterCol(),
                glm.lowerCol(),
                glm.upperCol(),
                glm.level());
        List<String> ofCurve =
                names(curve.featuresCol(), curve.featureCol(), curve.featureIndex(), curve.labelCol(), curve.shape());
        assertThat(Stream.of(shared, ofGlm, ofCurve).flatMap(List::stream).sorted())
                .containsExactlyElementsOf(Arrays.stream(SparkModel.class.getMethods())
                        .filter(method ->
                                Param.class.isAssignableFrom(method.getReturnType()) && method.getParameterCount() == 0)
                        .map(java.lang.reflect.Method::getName)
                        .sorted()
                        .toList());
        assertThat(names(glm.params())).containsAll(shared).containsAll(ofGlm).hasSize(19);
        assertThat(names(curve.params()))
                .containsAll(shared)
                .containsAll(ofCurve)
                .hasSize(10);
    }

    private static <T> void assertRefused(Params stage, Param<T> param, T value, String reason) {
        assertThat(param.isValid().apply(value)).isEqualTo(false);
        for (ThrowingCallable giving :
                List.<ThrowingCallable>of(() -> stage.set(param, value), () -> new ParamMap().put(param, value))) {
            assertThatIllegalArgumentException().isThrownBy(giving).withMessageContainingAll(param.name(), reason);
        }
        assertThat(stage.isSet(param)).isFalse();
    }

    @Test
    void aBadValueIsRefusedWhereverItIsGiven() {
        SparkGlm glm = new SparkGlm();
        assertRefused(glm, glm.handleInvalid(), "drop", "skip");
        assertRefused(glm, glm.formula(), "y ~ increasing(", "at character");
        assertRefused(glm, glm.family(), "binomal", "did you mean 'binomial'");
        assertRefused(glm, glm.link(), "logot", "logit");
        assertRefused(glm, glm.constraints(), new String[] {"x >= 0", "x >="}, "at character");
        for (double level : new double[] {0, 1, 95, Double.NaN}) {
            assertRefused(glm, glm.level(), level, "invalid value " + level);
        }
        SparkIsotonic curve = new SparkIsotonic();
        assertRefused(curve, curve.shape(), "convex", "SparkGlm");
        assertRefused(curve, curve.featureIndex(), -1, "invalid value -1");
        assertRefused(curve, curve.labelCol(), "", "must name a column");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> glm.setFamily("binomal"))
                .withMessageContaining("family");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> glm.setPredictionCol(null))
                .withMessageContaining("predictionCol");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> glm.setLowerCol(null))
                .withMessageContaining("lowerCol");
    }

    @Test
    void everySpellingThatAFitTakesIsAcceptedAndTravels() {
        SparkGlm glm = new SparkGlm()
                .setFamily("Negative binomial")
                .setLink("")
                .setHandleInvalid("SKIP")
                .setConstraints("x >= 0");
        SparkGlm sent = SerializationUtils.roundtrip(glm);
        assertThat(List.of(sent.getFamily(), sent.getHandleInvalid(), sent.getConstraints()[0]))
                .containsExactly("Negative binomial", "SKIP", "x >= 0");
        assertThat(glm.family().isValid().apply("")).isEqualTo(true);
    }

    /** A wrapped model's formula, family and link become its parameters, so they must pass those checks. */
    @ParameterizedTest
    @MethodSource("org.shapefit.spark.ExportedSqlTest#savedModels")
    void everySavedModelCanBeAStage(Path file) throws IOException {
        ModelFile model = ModelFile.read(file);
        assertThat(SparkModel.of(model).getLink())
                .isEqualTo(
                        model.glm().map(glm -> glm.family().link().toString()).orElse(""));
    }

    @Test
    void stagesAreCopiedAndReadBack(@TempDir Path folder) throws IOException {
        Dataset<Row> data = spark.sql("select * from values (1, 2), (2, 1), (3, 6) as t(features, label)");
        SparkIsotonic curve = new SparkIsotonic("curve");
        SparkModel model = curve.fit(data).setPredictionCol("fit");
        SparkModel copy = model.copy(new ParamMap().put(model.predictionCol(), "prediction"));
        assertThat(copy.transformSchema(data.schema())).isEqualTo(curve.transformSchema(data.schema()));
        model.write().save(folder.resolve("model").toString());
        SparkModel read = SparkModel.read().load(folder.resolve("model").toString());
        assertThat(read.uid()).isEqualTo("curve");
        assertThat(Samples.scores(read.transform(data), "fit")).containsExactly(1.5, 1.5, 6);
        curve.save(folder.resolve("curve").toString());
        new SparkGlm("glm").save(folder.resolve("glm").toString());
        assertThat(Stream.<ShapeEstimator>of(
                                SparkIsotonic.read()
                                        .load(folder.resolve("curve").toString()),
                                SparkGlm.read().load(folder.resolve("glm").toString()))
                        .map(ShapeEstimator::uid))
                .containsExactly("curve", "glm");
        assertThat(new SparkGlm()
                        .setFormula("label ~ features")
                        .test(data, "features", ConstrainedTest.create().withSimulatedNull(19))
                        .toString())
                .contains("simulated");
    }
}
