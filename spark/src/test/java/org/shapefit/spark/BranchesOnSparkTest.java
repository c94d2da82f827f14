package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.io.SqlDialect;

/** The expected values are the local fits, which their own module checks against R. */
class BranchesOnSparkTest extends OnSpark {
    @Tag("ci")
    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
        z ~ cut(z + y, 3) + ifelse(is.na(x), 5, pmin(x, 30)) + ifelse(is.na(g) | g == 'g0', 'rest', g) # gaussian
        z ~ ifelse(is.na(x), 5, x) + (1 | cut(z, seq(-1, 11, 2))) # gaussian
        I(y * z) ~ w # tweedie
        """)
    void fitsAndScoresAsLocally(String formula, String family) {
        Dataset<Row> data = Samples.data(spark, 2);
        SparkModel model = new SparkGlm().setFormula(formula).setFamily(family).fit(data);
        double[] local = Glm.of(formula)
                .withFamily(Family.parse(family))
                .fit(Samples.TABLE)
                .fitted();
        assertThat(Samples.scores(model.transform(data), "prediction")).containsExactly(local, within(1e-8));
        assertThat(Samples.scores(data.selectExpr(model.file().toSql(SqlDialect.SPARK) + " AS score"), "score"))
                .containsExactly(local, within(1e-8));
    }
}
