package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;
import org.shapefit.io.ModelFile;

class CentilesOnSparkTest extends OnSpark {
    @Test
    void aChosenLevelIsScoredInOrderWithTheOthers() throws IOException {
        ModelFile file = ModelFile.read(Path.of("../io/src/test/resources/models/3/centiles.json"));
        Dataset<Row> rows =
                spark.sql("select * from values (0.5d, 'a'), (9d, 'b'), (null, 'a'), (0.5d, 'new') as t(x, g)");
        CentileModel model = file.centiles().orElseThrow();
        double[][] expected = model.withUnseen(Unseen.AVERAGE)
                .predict(Table.builder()
                        .add("x", new double[] {0.5, 9, Double.NaN, 0.5})
                        .add("g", new String[] {"a", "b", "a", "new"})
                        .build());
        assertThat(Samples.scores(SparkModel.of(file).setHandleInvalid("keep").transform(rows), "prediction"))
                .containsExactly(expected[0], within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SparkModel.of(ModelFile.of(model)))
                .withMessageContaining("atLevel");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new SparkGlm()
                        .setFormula("x ~ g")
                        .setFamily("quantile(0.1, 0.9)")
                        .fit(rows))
                .withMessageContaining("a fit on Spark needs one level");
    }
}
