package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetOutputTest {
    @Test
    void aColumnThatCannotBeCopiedIsNamedOnlyWhenRowsAreWritten(@TempDir Path folder) {
        Path data = Path.of("../io/src/test/resources/parquet/types.parquet");
        Path model = folder.resolve("m.json");
        String note = "the output lacks 'bytes' (binary data), 'fixed' (binary data).";
        assertThat(Run.of("fit", data, "half ~ unsigned", "--save", model).err())
                .doesNotContain("bytes");
        assertThat(Run.of("fit", data, "half ~ unsigned", "--out", folder.resolve("o.csv"))
                        .err())
                .containsOnlyOnce(note);
        Run predicted = Run.of("predict", model, data);
        assertThat(predicted.err()).containsOnlyOnce(note);
        assertThat(predicted.out()).contains("00000000-0000-0000-0000-000000000003");
    }
}
