package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.inference.ConstrainedTest;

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
        assertThat(names(glm.params())).containsAll(shared).containsAll(ofGlm).hasSize(16);
        assertThat(names(curve.params()))
                .containsAll(shared)
                .containsAll(ofCurve)
                .hasSize(10);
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
