package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainingTest {
    @TempDir
    private Path folder;

    private Path model() throws IOException {
        Path data = Files.writeString(folder.resolve("data.csv"), "g,y\na,0\na,0\nb,1\nb,1\nc,4\nc,4\n");
        Path model = folder.resolve("model.json");
        assertThat(Run.of("fit", data, "y ~ g", "--family", "poisson", "--save", model)
                        .status())
                .isZero();
        return model;
    }

    private static double last(Run run) {
        return Double.parseDouble(run.out().substring(run.out().lastIndexOf(',') + 1));
    }

    /** The levels with events have means of 1 and 4, so the average log mean is log 2. */
    @Test
    void reasonsAreAgainstTheAverageOrARow() throws IOException {
        Run run = Run.withInput("g\nc\n", "predict", model(), "-", "--reasons");
        assertThat(run.out()).startsWith("g,prediction,baseline,reason[g]\n");
        assertThat(last(run)).isCloseTo(Math.log(2), within(1e-6));
        assertThat(run.err().lines())
                .singleElement()
                .asString()
                .contains("When the model was fitted: The data are separated");
        Path row = Files.writeString(folder.resolve("row.csv"), "g\nb\n");
        assertThat(last(Run.withInput("g\nc\n", "predict", model(), "-", "--baseline", row)))
                .isCloseTo(Math.log(4), within(1e-6));
        Run.withInput("g\nc\n", "predict", model(), "-", "--baseline", row, "--out", row)
                .assertRefused("never overwritten");
    }

    @Test
    void aScoreThatRestsOnAnInfiniteCoefficientWarns() throws IOException {
        assertThat(Run.withInput("g\na\nb\n", "predict", model(), "-").err()).contains("1 row rests on a coefficient");
        assertThat(Run.of("export", model(), "--sql", "sqlite").err()).contains("no finite estimate");
    }
}
