package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;
import org.shapefit.io.ModelFile;

/** The expected values are the local ones, which their own modules check against R. */
class SparkInferenceTest extends OnSpark {
    private static Table table(Dataset<Row> data) {
        List<Row> rows = data.collectAsList();
        Table.Builder table = Table.builder();
        for (String name : data.columns()) {
            table.add(
                    name,
                    rows.stream()
                            .mapToDouble(row -> row.<Number>getAs(name).doubleValue())
                            .toArray());
        }
        return table.build();
    }

    @Test
    void robustErrorsBandsAndTheTestAreTheLocalOnes() {
        Dataset<Row> data = Samples.data(spark, 2);
        SparkGlm glm = new SparkGlm()
                .setFormula("y ~ increasing(x) + g")
                .setFamily("binomial")
                .setRobustErrors(true);
        SparkModel model = glm.fit(data).setLowerCol("lower").setUpperCol("upper");
        Dataset<Row> scored = model.transform(data);
        TestReport report = glm.test(data, "x");
        GlmFit local = Glm.of(glm.getFormula())
                .withFamily(Family.binomial())
                .withRobustErrors()
                .fit(Samples.TABLE);
        assertThat(model.standardErrors().get("g[g1]"))
                .isCloseTo(local.standardErrors().get("g[g1]"), within(1e-9));
        Band band = Bands.of(local.model()).pointwise(Samples.TABLE, 0.95);
        assertThat(Samples.scores(scored, "lower")).containsExactly(band.lower(), within(1e-7));
        assertThat(Samples.scores(scored, "upper")).containsExactly(band.upper(), within(1e-7));
        assertThat(report)
                .hasToString(ConstrainedTest.create().ofTerm(local, "x").toString());
    }

    @Test
    void limitsAreInOrderUnderAFallingLink() {
        GlmModel local = Glm.of("I(z + 1) ~ x")
                .withFamily(Family.gamma().withLink(Link.parse("inverse")))
                .fit(Samples.TABLE)
                .model();
        assertThat(Samples.scores(
                        SparkModel.of(ModelFile.of(local))
                                .setLowerCol("lower")
                                .setLevel(0.8)
                                .transform(Samples.data(spark, 1)),
                        "lower"))
                .containsExactly(Bands.of(local).pointwise(Samples.TABLE, 0.8).lower(), within(1e-10));
    }

    /** One cluster spans several stripes, and the others are scattered over all partitions. */
    @Test
    void clustersMayBeLargeAndScattered() {
        Dataset<Row> data = spark.range(0, 40_000, 1, 3)
                .selectExpr("if(id % 2 = 0, 0, id % 3001) as c", "sin(id) as x")
                .selectExpr("*", "x + sin(c * c) * (1 + x) as y");
        Map<String, Double> local =
                Glm.of("y ~ x").withClusters("c").fit(table(data)).standardErrors();
        Dataset<Row> labelled = data.selectExpr("concat(if(x > 0, ' ', ''), 'c', c) as c", "x", "y");
        for (Dataset<Row> rows : List.of(data, labelled)) {
            Map<String, Double> errors = new SparkGlm()
                    .setFormula("y ~ x")
                    .setClusterCol("c")
                    .fit(rows)
                    .standardErrors();
            local.forEach((name, error) -> assertThat(errors.get(name)).isCloseTo(error, withinPercentage(1e-7)));
        }
    }

    @Tag("ci")
    @Test
    void onManyRowsTypeAIsExactAndTypeBTakesASample() {
        Dataset<Row> data = spark.range(0, 250_000, 1, 2)
                .selectExpr("rand(1) as x", "randn(5) as e")
                .selectExpr("x", "0.02 * x - 0.3 * exp(-200 * pow(x - 0.5, 2)) + e as y");
        SparkGlm glm = new SparkGlm().setFormula("y ~ increasing(x, k=8)");
        TestReport report = glm.test(data, "x");
        TestResult local = ConstrainedTest.create()
                .ofTerm(Glm.of(glm.getFormula()).fit(table(data)), "x")
                .typeA()
                .orElseThrow();
        assertThat(report.typeA().orElseThrow().statistic()).isCloseTo(local.statistic(), withinPercentage(1e-5));
        assertThat(report.typeB().orElseThrow().pValue()).isLessThan(0.001);
        assertThat(report.notes()).anyMatch(note -> note.contains("of the 250000 rows"));
    }
}
