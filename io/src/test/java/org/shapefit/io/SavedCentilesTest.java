package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;

class SavedCentilesTest {
    private static final Table FAR = Table.builder()
            .add("x", new double[] {0.5, 9, -9, Double.NaN, 0.5})
            .add("g", new String[] {"a", "b", "a", "a", "new"})
            .build();

    /** At each x from 0 to 1 and in each group, five rows lie evenly about x, and 2 − x apart. Group b is 10 higher. */
    private static CentileModel fan(String formula) {
        double[] x = Vectors.of(30, i -> i / 10 / 2.0);
        Table table = Table.builder()
                .add("x", x)
                .add("g", Lists.of(30, i -> i / 5 % 2 == 0 ? "a" : "b").toArray(String[]::new))
                .add("y", Vectors.of(30, i -> x[i] + (i % 5 - 2) * (2 - x[i]) + 10 * (i / 5 % 2)))
                .build();
        return Glm.of(formula)
                .withFamily(Family.quantiles(0.1, 0.5, 0.9))
                .fitCentiles(table)
                .model()
                .withUnseen(Unseen.MISSING);
    }

    /** The lines are 3x − 4, x and 4 − x. A concave model is ordered from the top, so beyond x = 2 all follow that. */
    @Test
    void aChosenLevelIsKeptInVersionThree() throws IOException {
        ModelFile saved = ModelFile.read(Path.of("src/test/resources/models/3/centiles.json"));
        assertThat(saved.predict(FAR))
                .containsExactly(new double[] {-2.5, 5, -31, Double.NaN, Double.NaN}, within(1e-6));
        assertThat(saved.provenance().orElseThrow().options()).containsEntry("family", "quantile(0.1, 0.5, 0.9)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"y ~ x + g", "y ~ convex(x) + g", "y ~ concave(x, by=g)"})
    void theFileTheScorerAndSqlAllKeepTheOrder(String formula) throws IOException, SQLException {
        CentileModel model = fan(formula);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ModelFile.of(model).write(bytes);
        ModelFile saved = ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()));
        double[][] expected = model.predict(FAR);
        assertThat(expected[0][1]).isEqualTo(expected[2][1]);
        for (int k = 0; k < 3; k++) {
            ModelFile level = saved.atLevel(model.levels()[k]);
            assertThat(level.predict(FAR)).containsExactly(expected[k]);
            assertThat(saved.centiles().orElseThrow().scorer().score(Map.of("x", 9, "g", "b"))[k])
                    .isCloseTo(expected[k][1], within(1e-12));
            for (Database database : Database.EMBEDDED) {
                assertThat(database.score(level, FAR)).containsExactly(expected[k], within(1e-9));
            }
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> saved.predict(FAR))
                .withMessageContaining("atLevel");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> saved.atLevel(0.2))
                .withMessageContaining("quantile(0.1, 0.5, 0.9)");
    }
}
