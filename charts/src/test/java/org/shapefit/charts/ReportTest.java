package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.core.Shape;
import org.shapefit.glm.CentileFit;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.Table;
import org.shapefit.inference.ActualExpected;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.Ratios;
import org.shapefit.inference.Stability;
import org.shapefit.io.TableFile;
import org.shapefit.isotonic.Calibration;
import org.shapefit.isotonic.CalibrationFit;
import org.shapefit.isotonic.ComponentwiseFit;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.JointlyConvex;
import org.shapefit.isotonic.JointlyConvexFit;

class ReportTest {
    private static final double[] X = {1, 2, 3, 4};
    private static final double[] Y = {1, 3, 2, 4};

    @TempDir
    Path folder;

    private String html(Report report) throws IOException {
        Path file = folder.resolve("report.html");
        report.write(file);
        return Files.readString(file);
    }

    private static Table births() throws IOException {
        return TableFile.of(Path.of("../examples/data/low_birth_weight.csv")).read();
    }

    @Test
    void aFitsPageHasItsTestsRatiosScorecardAndProvenanceInOrder() throws IOException {
        GlmFit fit =
                Glm.of("low ~ decreasing(weight)").withFamily(Family.binomial()).fit(births());
        Report report = Report.of(fit)
                .withScorecard(Scorecard.of(fit).withPoints(600, 50, 20))
                .withRatios(Ratios.of(fit.model(), "weight").pointwise(0.95));
        assertThat(html(report))
                .containsSubsequence(
                        "189 rows used; 0 dropped",
                        "Tests of shape",
                        "dds ratio",
                        "<h2>Scorecard",
                        "Provenance",
                        "data:image/png")
                .doesNotContain("<h2>Command", "<h2>Rating table");
    }

    @Test
    void aCopyLeavesTheFirstAsItWasAndEscapesWhatItIsGiven() throws IOException {
        // Pooling 3 and 2 leaves two residuals of one half.
        Report plain = Report.of(Isotonic.of(Shape.INCREASING).fit(X, Y), Table.of("x", X, "y", Y), "x", "y");
        Provenance fitted = Glm.of("y ~ x")
                .fit(Table.of("x", X, "y", Y))
                .model()
                .provenance()
                .orElseThrow();
        Report changed = plain.withTitle("<b>")
                .withDropped(2)
                .withWarnings(List.of("second"))
                .withWarnings(List.of("a & b", "second"))
                .withProvenance(fitted)
                .withCommand("make <page>");
        assertThat(html(changed))
                .containsSubsequence(
                        "<h1>&lt;b&gt;", "4 rows used; 2 dropped", "a &amp; b", fitted.digest(), "make &lt;page&gt;")
                .containsOnlyOnce("<li>second");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        plain.write(bytes);
        assertThat(bytes.toString(StandardCharsets.UTF_8))
                .contains("<h1>y increasing in x", "4 rows used.", "Sum of squares", ">0.5<", ">2.5<")
                .doesNotContain("Warnings", "Provenance");
        assertThatThrownBy(() -> plain.withDropped(-1)).hasMessageContaining("negative");
    }

    @Test
    void aFitOfSeveralPredictorsNamesItsShapesAndLoss() throws IOException {
        double[] z = {2, 1, 4, 3};
        double[][] points = {{1, 2}, {2, 1}, {3, 4}, {4, 3}};
        Table table = Table.of("x", X, "z", z, "y", Y);
        ComponentwiseFit monotone = ComponentwiseIsotonic.of(Shape.INCREASING, Shape.DECREASING)
                .withQuantile(0.25)
                .fit(points, Y);
        JointlyConvexFit convex =
                JointlyConvex.of(Shape.CONVEX, Shape.CONVEX).withExpectile(0.9).fit(points, Y);
        assertThat(html(Report.of(monotone, table, List.of("x", "z"), "y")))
                .contains("y increasing,decreasing in x, z", "Check loss at 0.25");
        assertThat(html(Report.of(convex, table, List.of("x", "z"), "y")))
                .contains("y convex,convex in x, z", "Expectile loss at 0.9", "<h2>Slopes");
        for (List<String> wrong : List.of(List.of("x"), List.of("x", "z", "y"))) {
            assertThatThrownBy(() -> Report.of(monotone, table, wrong, "y"))
                    .isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> Report.of(convex, table, wrong, "y")).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void centilesAndACalibrationHavePages() throws IOException {
        CentileFit centiles = Glm.of("weight ~ age")
                .withFamily(Family.parse("quantile(0.25, 0.75)"))
                .fitCentiles(births());
        assertThat(html(Report.of(centiles))).contains("<h1>weight ~ age", "189 rows used; 0 dropped", "Provenance");
        CalibrationFit fit = Calibration.isotonic()
                .fit(new double[] {0.2, 0.5, 0.8}, new double[] {0, 1, 1}, new double[] {1, 0, 1});
        assertThat(fit.rows()).isEqualTo(2);
        // Both rows that have weight miss by 0.2.
        assertThat(html(Report.of(fit)))
                .containsSubsequence("Isotonic calibration", "2 rows used.", "Brier score", ">0.04<");
    }

    @Test
    void anEvaluationAndStabilityHavePages() throws IOException {
        Table table = births();
        GlmModel model =
                Glm.of("low ~ weight").withFamily(Family.binomial()).fit(table).model();
        Evaluation found = Evaluation.of(model, table);
        assertThat(html(Report.of(found))).contains("189 rows used.", "Actual against expected by weight");
        ActualExpected ranked = found.byPrediction(4);
        assertThat(Charts.validation(found, ranked).panels()).hasSize(4);
        assertThat(html(Report.of(found, ranked, List.of(found.byColumn(table, "age", 4)))))
                .contains("Actual against expected by age")
                .doesNotContain("by weight");
        assertThat(html(Report.of(Stability.of(List.of("age")).run(table, table))))
                .contains("378 rows used; 0 dropped", "Shares by age");
    }
}
