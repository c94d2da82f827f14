package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.core.internal.probability.Normal;

/** What a band needs beside the covariance survives the model file, and reaches the command line. */
class SavedBandsTest {
    @TempDir
    Path folder;

    private Run predict(String rows, String band) {
        return Run.withInput(rows, "predict", folder.resolve("m.json"), "-", "--band", band);
    }

    private static double upper(Run run) {
        return Double.parseDouble(
                run.out().substring(run.out().lastIndexOf(',') + 1).strip());
    }

    private static String table(int n, IntFunction<String> row) {
        return IntStream.range(0, n).mapToObj(row).collect(Collectors.joining("\n", "x,y\n", "\n"));
    }

    /** R 4.2.2: predict(lm(y ~ x, weights = w), interval = "prediction", weights = c(25, 1)) at x = 3. */
    @Test
    void aPredictionBandReadsTheWeightsIfTheTableHasThem() {
        String table = "x,y,w\n1,1.1,1\n2,2.3,4\n3,2.8,1\n4,4.4,4\n5,4.6,1\n6,6.5,4\n7,6.7,1\n8,8.4,4\n";
        Run.withInput(table, "fit", "-", "y ~ x", "--weights", "w", "--save", folder.resolve("m.json"));
        Run weighted = predict("x,w\n3,25\n", "prediction");
        assertThat(upper(weighted)).isCloseTo(3.644182003, within(1e-8));
        assertThat(weighted.err()).isEmpty();
        Run plain = predict("x\n3\n", "prediction");
        assertThat(upper(plain)).isCloseTo(4.440335685, within(1e-8));
        assertThat(plain.err()).contains("weight 1");
    }

    @Test
    void aModelSavedForScoringIsSmallAndPredictsTheSameButHasNoBands() throws IOException {
        String table = table(200, i -> i + "," + (Math.sqrt(i) + Normal.quantile((i * 77 % 200 + 0.5) / 200)));
        Path whole = folder.resolve("whole.json");
        Path small = folder.resolve("m.json");
        Run.withInput(table, "fit", "-", "y ~ increasing(x)", "--save", whole);
        Run.withInput(table, "fit", "-", "y ~ increasing(x)", "--save", small, "--scoring-only");
        assertThat(Files.size(small)).isLessThan(Files.size(whole) / 3);
        assertThat(Run.withInput(table, "predict", small, "-").out())
                .hasLineCount(201)
                .isEqualTo(Run.withInput(table, "predict", whole, "-").out());
        predict("x\n50\n", "pointwise").assertRefused("scoring only");
        Run.withInput(table, "fit", "-", "y ~ x", "--scoring-only").assertRefused("--save");
    }

    @Test
    void anEmptyCellHasNoLimits() {
        String table = "a,b,y\np,u,1\nq,u,2.2\np,v,3.1\np,u,1.4\nq,u,2.9\np,v,2.5\n";
        Run.withInput(table, "fit", "-", "y ~ a * b", "--save", folder.resolve("m.json"));
        Run run = predict("a,b\nq,v\n", "pointwise");
        assertThat(run.out()).contains("-Inf");
        assertThat(run.err()).contains("do not determine");
    }

    @Test
    void aJumpIsWarnedOf() {
        String table = table(200, i -> i + "," + ((i < 80 ? 0 : 3) + Normal.quantile((i * 77 % 200 + 0.5) / 200)));
        Run.withInput(table, "fit", "-", "y ~ increasing(x)", "--save", folder.resolve("m.json"));
        assertThat(predict("x\n50\n", "simultaneous").err())
                .containsPattern("jump in increasing\\(x\\) near (7[89]|8[01])");
    }

    /** The true limit is exp(0.8 × 1.96). */
    @Test
    void skewedErrorsKeepTheirQuantiles() {
        String table = table(1000, i -> i + "," + Math.exp(0.8 * Normal.quantile((i * 377 % 1000 + 0.5) / 1000)));
        Run.withInput(table, "fit", "-", "y ~ x", "--save", folder.resolve("m.json"));
        assertThat(upper(predict("x\n500\n", "prediction"))).isCloseTo(4.797, within(0.1));
    }
}
