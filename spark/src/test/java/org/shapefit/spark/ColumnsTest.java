package org.shapefit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.io.ModelFile;
import org.shapefit.io.TableFile;

/** A Dataset's columns mean what the same table's would in a file. */
class ColumnsTest extends OnSpark {
    private static Table read(String csv) throws IOException {
        return TableFile.of(new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)), "table")
                .read();
    }

    private static SparkModel fitted(String formula, String csv) throws IOException {
        return SparkModel.of(ModelFile.of(Glm.of(formula).fit(read(csv)).model()));
    }

    private static void assertScores(SparkModel model, String values, double... expected) {
        assertThat(Samples.scores(
                        model.transform(spark.sql("select * from values " + values + " as t(x)")), "prediction"))
                .containsExactly(expected, within(1e-7));
    }

    @Test
    void aTimeWithoutAZoneIsReadAsItsClockShows() throws IOException {
        SparkModel days = fitted("y ~ x", "x,y\n2024-01-01,0\n2024-01-11,10\n");
        // In New York the second is in summer time, and the third never happened.
        assertScores(
                days,
                "timestamp_ntz'2024-01-02 06:00:00', timestamp_ntz'2024-07-01 12:00:00', timestamp_ntz'2024-03-10 02:24:00', null",
                1.25,
                182.5,
                69.1,
                Double.NaN);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> assertScores(days, "'2024-01-02'"))
                .withMessageContaining("cast it to date");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> assertScores(fitted("y ~ x", "x,y\n2020,0\n2024,1\n"), "date'2024-01-02'"))
                .withMessageContaining("fitted to numbers");
        SparkModel curve = new SparkIsotonic()
                .setFeaturesCol("x")
                .fit(
                        spark.sql(
                                "select * from values (timestamp_ntz'2024-07-01 00:00:00', 0), (timestamp_ntz'2024-07-02 00:00:00', 1) as t(x, label)"));
        assertThat(curve.file().predict(read("x\n2024-07-01 06:00\n")))
                .containsExactly(new double[] {0.25}, within(1e-9));
    }

    @Test
    void textIsScoredAsInAFile() throws IOException {
        assertScores(
                fitted("y ~ x", "x,y\nnorth,1\nné,2\n"),
                "' north\u00a0', 'ne\u0301', '', 'NA'",
                1,
                2,
                Double.NaN,
                Double.NaN);
        assertScores(fitted("y ~ x", "x,y\n0,0\n1,2\n"), "' 1.5', '1e1', 'n/a', '-'", 3, 20, Double.NaN, Double.NaN);
        assertScores(fitted("y ~ factor(x)", "x,y\n1,5\n2,7\n"), "'1.0', '2'", 5, 7);
        assertScores(fitted("y ~ x", "x,y\nTRUE,5\nFALSE,7\n"), "(true), (false)", 5, 7);
        assertScores(fitted("y ~ factor(x)", "x,y\n007,5\nA1,7\n"), "7L", 5);
        assertThatThrownBy(() -> assertScores(fitted("y ~ x", "x,y\n0,0\n1,2\n"), "'1,5'"))
                .hasMessageContaining("must hold numbers");
    }

    @Test
    void textIsTrimmedInFitting() {
        SparkModel model = new SparkGlm()
                .setFormula("y ~ x")
                .fit(spark.sql("select * from values ('a', 1), (' a ', 3), ('NA', 5), (' ', 9) as t(x, y)"));
        assertScores(model, "'a', 'NA'", 2, 5);
        assertThat(model.summary()).contains("3 rows");
    }

    @Test
    void numbersAsTextAndIndexedLevelsAreNotMisread() {
        Dataset<Row> text =
                spark.range(0, 90, 1, 1).selectExpr("string(id / 7) as x", "string(id % 3) as g", "id % 3 % 2 as y");
        Dataset<Row> data = new StringIndexer()
                .setInputCol("g")
                .setOutputCol("code")
                .fit(text)
                .transform(text);
        for (String formula : List.of("y ~ x", "y ~ increasing(x)", "x ~ y")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> new SparkGlm().setFormula(formula).fit(data))
                    .withMessageContainingAll("'x'", "to double");
        }
        assertThat(new SparkGlm().setFormula("y ~ g").fit(data).warnings())
                .anyMatch(warning -> warning.contains("factor(g)"));
        SparkGlm slope = new SparkGlm().setFormula("y ~ code");
        assertThatIllegalArgumentException().isThrownBy(() -> slope.fit(data)).withMessageContaining("factor(code)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> slope.test(data, "code"))
                .withMessageContaining("factor(code)");
        assertThat(new SparkGlm()
                        .setFormula("y ~ factor(code)")
                        .fit(data)
                        .transform(data)
                        .filter("abs(prediction - y) > 1e-9")
                        .count())
                .isZero();
        // The cast that the message advises does drop the mark.
        assertThat(slope.fit(data.selectExpr("int(code) as code", "y")).standardErrors())
                .containsKey("code");
    }

    @Test
    void longIdsStayApart() throws IOException {
        SparkModel model = new SparkGlm()
                .setFormula("y ~ factor(x)")
                .fit(spark.sql("select * from values (9007199254740992, 1), (9007199254740993, 2) as t(x, y)"));
        assertScores(model, "9007199254740993, 9007199254740992", 2, 1);
        assertThat(model.file().predict(read("x\n9007199254740993\n"))).containsExactly(new double[] {2}, within(1e-9));
        assertThatThrownBy(() -> assertScores(model, "9007199254740994")).hasMessageContaining("'9007199254740994'");
    }

    @Test
    void nestedFieldsAndElementsAreFound() {
        Dataset<Row> data = spark.range(0, 9, 1, 1)
                .selectExpr(
                        "named_struct('terms', named_struct('rate', id)) as loan",
                        "-id as loan_terms_rate",
                        "array(0, id * id) as v",
                        "2 * id + 3 * id * id as y");
        SparkModel model =
                new SparkGlm().setFormula("y ~ loan.terms.rate + `v[1]`").fit(data);
        assertThat(model.file().glm().orElseThrow().coefficients().get("loan.terms.rate"))
                .isCloseTo(2, within(1e-9));
        assertThat(model.transform(data).filter("abs(prediction - y) > 1e-9").count())
                .isZero();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new SparkGlm().setFormula("y ~ v").fit(data))
                .withMessageContaining("`v[0]`");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new SparkGlm().setFormula("y ~ loan").fit(data))
                .withMessageContaining("struct");
    }
}
