package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.ComponentwiseIsotonic;
import org.shapefit.isotonic.ComponentwiseModel;

class OptionsTest {
    private static TableFile file(String text) throws IOException {
        return TableFile.of(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "table");
    }

    @Test
    void theReadersOptionsOverruleItsGuesses() throws IOException {
        Table table = file("9:9\na:b\n1:-999\n2:lost\n3:5\n")
                .withSkippedLines(1)
                .withSeparator(':')
                .withMissingValues(List.of("-999", "lost"))
                .read();
        assertThat(table.numbers("b")).containsExactly(Double.NaN, Double.NaN, 5);
    }

    @Test
    void anOptionalColumnIsReadOnlyIfTheFileHasIt() throws IOException {
        Table table = file("x,w,other\n1,5,7\n2,6,8\n")
                .withColumns(List.of("x"))
                .withOptionalColumns(List.of("w", "absent"))
                .read();
        assertThat(table.names()).containsExactly("x", "w");
        assertThat(table.numbers("w")).containsExactly(5, 6);
    }

    @Test
    void anUnsmoothedModelCanKnowItsDates() throws IOException {
        Table table = file("day,z,y\n2024-01-01,1,1\n2024-01-05,2,3\n").read();
        ComponentwiseModel model = ComponentwiseIsotonic.of(Shape.INCREASING, Shape.INCREASING)
                .fit(Matrices.transpose(new double[][] {table.numbers("day"), table.numbers("z")}), table.numbers("y"))
                .model();
        ModelFile saved = ModelFile.of(model, List.of("day", "z")).withColumnsOf(table);
        assertThat(saved.columns()).containsExactly("day", "z");
        assertThat(saved.componentwise().orElseThrow().predict(new double[][] {{1e6, 9}}))
                .containsExactly(3);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> saved.predict(file("day,z\n45000,1\n").read()))
                .withMessageContaining("fitted to dates");
    }
}
