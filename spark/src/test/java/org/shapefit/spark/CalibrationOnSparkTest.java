package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.shapefit.io.ModelFile;
import org.shapefit.io.SqlDialect;
import org.shapefit.isotonic.Calibration;

class CalibrationOnSparkTest extends OnSpark {
    /** By hand, (p0, p1) is (0, 1/2), (0, 2/3), (1/3, 2/3) and (1/2, 1). */
    @Test
    void aCalibrationScoresAsAnUnsmoothedCurveDoes() {
        ModelFile file = ModelFile.of(
                Calibration.vennAbers()
                        .fit(new double[] {1, 2, 3, 4}, new double[] {0, 1, 0, 1})
                        .model(),
                "x");
        Dataset<Row> rows = spark.sql("select * from values (0d), (1.5d), (2d), (4d), (null) as t(x)");
        double[] expected = {1 / 3.0, 0.4, 0.5, 2 / 3.0, Double.NaN};
        assertThat(Samples.scores(
                        SparkModel.of(file).setFeaturesCol("other").transform(rows.toDF("other")), "prediction"))
                .containsExactly(expected, within(1e-15));
        assertThat(Samples.scores(rows.selectExpr(file.toSql(SqlDialect.SPARK) + " AS score"), "score"))
                .containsExactly(expected, within(1e-15));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SparkModel.of(file).setLowerCol("p0").transform(rows))
                .withMessageContaining("lowerCol");
    }
}
