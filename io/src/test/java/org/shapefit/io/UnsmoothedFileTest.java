package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.Calibration;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.JointlyConvex;
import org.shapefit.scoring.ScoringModel;

class UnsmoothedFileTest {
    private static final double[] X = {1, 2, 3, 4};
    private static final double[] Y = {0, 1, 0, 1};

    private static InputStream saved(ModelFile model) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        model.write(bytes);
        return new ByteArrayInputStream(bytes.toByteArray());
    }

    private static ModelFile reloaded(ModelFile model) throws IOException {
        return ModelFile.read(saved(model));
    }

    private static void assertBeyond(ModelFile model, Table rows, int... expected) throws IOException {
        assertThat(reloaded(model).beyondRows(rows)).containsExactly(expected);
        assertThat(ScoringModel.read(saved(model)).beyondRows(rows)).containsExactly(expected);
    }

    @Test
    void theRecordLeavesOutRowsWithoutAValueOrWeightAsAFormulasDoes() throws IOException {
        Table table = Table.builder()
                .add("x", new double[] {1, 2, 3, 4, 5, Double.NaN})
                .add("y", new double[] {0, 1, 0, 1, 1, 1})
                .add("w", new double[] {1, 1, 1, 1, 0, 1})
                .add("unused", new double[] {Double.NaN, 1, 1, 1, 1, 1})
                .build();
        GlmModel line = Glm.of("y ~ x").withWeights("w").fit(table).model();
        for (ModelFile model : List.of(
                ModelFile.of(Isotonic.of(Shape.INCREASING).fit(X, Y).model(), "x"),
                ModelFile.of(Calibration.isotonic().fit(X, Y).model(), "x"))) {
            Provenance fit = reloaded(model.withProvenance(table, "y", Map.of("weights", "w"), List.of("Few rows.")))
                    .provenance()
                    .orElseThrow();
            assertThat(fit.formula()).isEqualTo("y ~ x");
            assertThat(fit.rows()).isEqualTo(4);
            assertThat(fit.digest()).isEqualTo(line.provenance().orElseThrow().digest());
            assertThat(fit.options()).isEqualTo(Map.of("weights", "w"));
            assertThat(fit.warnings()).containsExactly("Few rows.");
            assertThatThrownBy(() -> model.withProvenance(table, "z", Map.of(), List.of()))
                    .hasMessageContaining("'z'");
        }
        assertThatThrownBy(() -> ModelFile.of(line).withProvenance(table, "y", Map.of(), List.of()))
                .hasMessageContaining("keeps its own");
    }

    @Test
    void everyKindOfModelNamesTheRowsBeyondItsData() throws IOException {
        Table fitted = Table.of("x", X, "y", Y);
        Table rows = Table.of("x", new double[] {0.5, 1, Double.NaN, 4, 4.5, 2}, "z", new double[] {6, 5, 6, 8, 6, 9});
        for (ModelFile model : List.of(
                ModelFile.of(Glm.of("y ~ x").fit(fitted).model()),
                ModelFile.of(Glm.of("y ~ x")
                        .withFamily(Family.parse("quantile(0.3, 0.7)"))
                        .fitCentiles(fitted)
                        .model()),
                ModelFile.of(Isotonic.of(Shape.INCREASING).fit(X, Y).model(), "x"),
                ModelFile.of(
                        Isotonic.of(Shape.INCREASING)
                                .withCentring()
                                .fit(X, new double[] {1, 0, 3, 2})
                                .model(),
                        "x"),
                ModelFile.of(Calibration.vennAbers().fit(X, Y).model(), "x"))) {
            assertBeyond(model, rows, 0, 4);
        }
        double[][] points = {{1, 6}, {2, 5}, {3, 8}, {4, 7}};
        List<String> columns = List.of("x", "z");
        for (ModelFile model : List.of(
                ModelFile.of(
                        ComponentwiseIsotonic.of(Shape.INCREASING, Shape.DECREASING)
                                .fit(points, Y)
                                .model(),
                        columns),
                ModelFile.of(
                        JointlyConvex.of(Shape.CONVEX, Shape.CONVEX)
                                .fit(points, Y)
                                .model(),
                        columns))) {
            assertBeyond(model, rows, 0, 4, 5);
        }
    }

    @Test
    void aFitPrintsWhatItIs() {
        // Pooling 3 and 1 leaves residuals of 1 and -1.
        double[] y = {0, 3, 1, 5};
        double[][] points = {{1}, {2}, {3}, {4}};
        assertThat(Isotonic.of(Shape.INCREASING).fit(X, y))
                .hasToString("Unsmoothed fit, increasing. Sum of squares: 2");
        assertThat(ComponentwiseIsotonic.of(Shape.INCREASING).fit(points, y))
                .hasToString("Unsmoothed fit, increasing. Sum of squares: 2");
        assertThat(JointlyConvex.of(Shape.CONVEX).fit(points, y).toString())
                .startsWith("Unsmoothed fit, convex. Sum of squares: ");
        assertThat(Calibration.isotonic().fit(X, Y).toString())
                .startsWith("Calibration on 4 rows")
                .containsIgnoringCase("discrimination");
    }
}
