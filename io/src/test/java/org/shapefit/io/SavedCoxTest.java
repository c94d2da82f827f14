package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;

class SavedCoxTest {
    private static final Path FILE = Path.of("src/test/resources/models/3/cox.json");

    /**
     * It was fitted with x held at no effect, to the times 1, 2 and 3 in stratum a and 4 and a censored 5 in b. So the
     * cumulative hazards are Nelson and Aalen's: ⅓, ⅓ + ½ and so on.
     */
    @Test
    void aBaselineHazardIsKeptInVersionThree() throws IOException {
        ByteArrayOutputStream again = new ByteArrayOutputStream();
        ModelFile.read(FILE).forScoring().write(again);
        Table rows = Table.builder()
                .add("x", new double[] {1, 1, 1})
                .add("g", new String[] {"a", "b", null})
                .build();
        for (ModelFile file :
                List.of(ModelFile.read(FILE), ModelFile.read(new ByteArrayInputStream(again.toByteArray())))) {
            GlmModel model = file.glm().orElseThrow();
            assertThat(model.predictSurvival(rows, 2.5))
                    .containsExactly(new double[] {Math.exp(-5.0 / 6), 1, Double.NaN}, within(1e-12));
            assertThat(model.predictQuantile(rows, 0.3)).containsExactly(2, 4, Double.NaN);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> model.predictSurvival(
                            Table.builder()
                                    .add("x", new double[1])
                                    .add("g", new String[] {"c"})
                                    .build(),
                            1))
                    .withMessageContaining("the stratum 'c' was not seen");
        }
    }
}
