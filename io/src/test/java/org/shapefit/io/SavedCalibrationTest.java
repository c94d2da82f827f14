package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.Calibration;
import org.shapefit.isotonic.CalibrationModel;

class SavedCalibrationTest {
    private static final List<Calibration> METHODS = List.of(
            Calibration.isotonic(),
            Calibration.vennAbers(),
            Calibration.vennAbers().withShape(Shape.DECREASING));

    private static CalibrationModel fitted(Calibration method, int rows) {
        Random random = new Random(3);
        double[] x = Vectors.of(rows, i -> random.nextGaussian());
        return method.fit(x, Vectors.of(rows, i -> x[i] + random.nextGaussian() > 0 ? 1 : 0))
                .model();
    }

    /** Each breakpoint, the doubles on both sides of it, a gap and far values. */
    private static double[] edges(CalibrationModel model) {
        return DoubleStream.concat(
                        Arrays.stream(model.breakpoints())
                                .flatMap(x -> DoubleStream.of(Math.nextDown(x), x, Math.nextUp(x))),
                        DoubleStream.of(Double.NaN, -1e300, 0, 1e300))
                .toArray();
    }

    @Test
    void aLoadedCalibrationGivesTheSameBits() throws IOException {
        for (Calibration method : METHODS) {
            CalibrationModel model = fitted(method, 500);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ModelFile.of(model, "s").write(bytes);
            assertThat(bytes.toString(StandardCharsets.UTF_8)).containsPattern("\"version\" *: *3");
            ModelFile loaded = ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()));
            assertThat(loaded.predict(Table.of("s", edges(model)))).isEqualTo(model.predict(edges(model)));
            assertThat(loaded.calibration().orElseThrow().isVennAbers()).isEqualTo(model.isVennAbers());
        }
    }

    @ParameterizedTest
    @EnumSource
    void itsSqlStepsWhereItDoes(Database database) throws SQLException {
        for (Calibration method : METHODS) {
            for (int rows : new int[] {1, 1000}) {
                CalibrationModel model = fitted(method, rows);
                assertThat(database.score(ModelFile.of(model, "s"), Table.of("s", edges(model))))
                        .containsExactly(model.predict(edges(model)), within(1e-9));
            }
        }
    }

    /** Both were fitted to the scores 1, 2, 3, 4 with the outcomes 0, 1, 0, 1. The values are worked by hand. */
    @Test
    void calibrationsAreKeptInVersionThree() throws IOException {
        Path folder = Path.of("src", "test", "resources", "models", "3");
        Table scores = Table.of("x", new double[] {0, 1.5, 3, 5});
        assertThat(ModelFile.read(folder.resolve("isotonic_calibration.json")).predict(scores))
                .containsExactly(new double[] {0, 0.25, 0.5, 1}, within(1e-15));
        // (p0, p1) is (0, 1/2), (0, 2/3), (1/3, 2/3) and (1/2, 1).
        assertThat(ModelFile.read(folder.resolve("venn_abers.json")).predict(scores))
                .containsExactly(new double[] {1 / 3.0, 0.4, 0.5, 2 / 3.0}, within(1e-15));
    }
}
