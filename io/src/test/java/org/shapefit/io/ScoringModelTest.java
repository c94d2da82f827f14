package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.Table;
import org.shapefit.scoring.ScoringModel;

class ScoringModelTest {
    private static final Path FOLDER = Path.of("src/test/resources/models");

    @Test
    void itOpensWhatEarlierReleasesSavedAndPredictsWhatTheyDid() throws IOException {
        Table table = TableFile.of(FOLDER.resolve("1/predictions.csv")).read();
        ScoringModel logistic = ScoringModel.read(FOLDER.resolve("1/logistic.json"));
        assertThat(logistic.columns()).containsExactly("x", "z");
        assertThat(logistic.glm().orElseThrow().predict(table))
                .containsExactly(table.numbers("logistic"), within(1e-12));
        assertThat(logistic.provenance()).isEmpty();
        assertThat(logistic.centiles()).isEmpty();
        assertThat(ScoringModel.read(Files.newInputStream(FOLDER.resolve("1/monotone.json")))
                        .predict(table))
                .containsExactly(table.numbers("monotone"), within(1e-12));
    }
}
