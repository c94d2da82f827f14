package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.JointlyConvex;
import org.shapefit.isotonic.JointlyConvexModel;

class SavedPlanesTest {
    private static final List<String> COLUMNS = List.of("x", "z");

    @ParameterizedTest
    @EnumSource(Database.class)
    void aSavedModelAndItsSqlPredictAsTheFitDoes(Database database) throws IOException, SQLException {
        Table table = FitKind.table(2);
        double[][] points = Matrices.transpose(new double[][] {table.numbers("x"), table.numbers("z")});
        double[][] later = {{0.3, 0.4}, {-2, 7}, {Double.NaN, 1}, {0.5, Double.NaN}, {1e12, -1e12}};
        Table rows = Table.of("x", Matrices.transpose(later)[0], "z", Matrices.transpose(later)[1]);
        for (Shape shape : List.of(Shape.CONVEX, Shape.INCREASING_CONCAVE)) {
            JointlyConvexModel model = JointlyConvex.of(shape, shape)
                    .fit(points, table.numbers("y"))
                    .model();
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ModelFile.of(model, COLUMNS).write(bytes);
            ModelFile saved = ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()));
            assertThat(saved.predict(rows)).containsExactly(model.predict(later));
            assertThat(Arrays.deepToString(saved.jointlyConvex().orElseThrow().slopes(later)))
                    .isEqualTo(Arrays.deepToString(model.slopes(later)));
            double[] scores = database.score(saved, rows);
            for (int i = 0; i < later.length; i++) {
                double expected = model.predict(later[i]);
                assertThat(scores[i])
                        .isCloseTo(expected, within(Double.isNaN(expected) ? 0 : 1e-12 * (1 + Math.abs(expected))));
            }
        }
    }

    /** It was fitted to |x| + 2|z| on the grid from −1 to 1. */
    @Test
    void planesAreKeptInVersionThree() throws IOException {
        assertThat(ModelFile.read(Path.of("src/test/resources/models/3/planes.json"))
                        .predict(Table.of("x", new double[] {0.5, -3}, "z", new double[] {-0.25, 2})))
                .containsExactly(new double[] {1, 7}, within(1e-6));
    }
}
