package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.io.TableFile;

class JointCommandsTest {
    /** The corner |a| + 2|b|, with one row that misses b. */
    private static final String ROWS =
            "a,b,y\n-1,-1,3\n-1,0,1\n-1,1,3\n0,,9\n0,-1,2\n0,0,0\n0,1,2\n1,-1,3\n1,0,1\n1,1,3\n";

    @TempDir
    Path folder;

    private Run fit(Object... options) {
        return Run.withInput(
                ROWS,
                Stream.concat(Stream.of("isotonic", "-", "--x", "a,b", "--y", "y"), Arrays.stream(options))
                        .toArray());
    }

    @Test
    void aFitWritesItsSlopesAndItsModelScoresWithThem() throws IOException {
        Path out = folder.resolve("out.csv");
        Path model = folder.resolve("model.json");
        Path report = folder.resolve("report.html");
        JsonNode result = fit("--shape", "convex", "--out", out, "--save", model, "--report", report, "--json")
                .json();
        assertThat(result.get("loss").asDouble()).isCloseTo(0, within(1e-12));
        assertThat(result.get("planes").asInt()).isEqualTo(9);
        assertThat(TableFile.of(out).read().numbers("slope[b]"))
                .containsExactly(new double[] {-2, 0, 2, Double.NaN, -2, 0, 2, -2, 0, 2}, within(1e-6));
        assertThat(report).content().contains("Slope in", "<img");
        Run scored =
                Run.withInput("a,b\n4,-0.5\n", "predict", model, "-", "--slopes", "--out", folder.resolve("new.csv"));
        assertThat(scored.err()).contains("1 row lies beyond the range");
        assertThat(TableFile.of(folder.resolve("new.csv")).read().numbers("slope[a]"))
                .containsExactly(new double[] {1}, within(1e-6));
    }

    /**
     * With no slope in b and at most ½ in a, the best fit is a's means of 7/3, 4/3 and 7/3 drawn to within ½ of each
     * other.
     */
    @Test
    void givenBoundsHold() throws IOException {
        JsonNode result =
                fit("--shape", "convex", "--slope-bound", "0.5,0", "--json").json();
        assertThat(result.get("loss").asDouble()).isCloseTo(8.5, within(1e-6));
        assertThat(result.get("slopeBounds").get(0).asDouble()).isEqualTo(0.5);
    }

    @Test
    void onePredictorTakesAQuantileToo() {
        Run run = Run.of(
                "isotonic",
                Run.DATA.resolve("gag_urine.csv"),
                "--x",
                "age",
                "--y",
                "gag",
                "--shape",
                "decreasing_convex",
                "--quantile",
                0.9,
                "--plot",
                folder.resolve("gag.svg"));
        assertThat(run.out()).contains("Check loss at 0.9", "Slope in");
        assertThat(folder.resolve("gag.svg")).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--shape increasing,convex | convex in all its predictors",
                "--shape increasing --expectile 0.9 | need a convex or concave shape",
                "--shape convex --quantile 0.5 --expectile 0.9 | not both",
                "--shape convex --lower 0 | --lower and --upper cannot go",
                "--shape convex --slope-bound steep | finds 'steep'",
                "--shape convex --slope-bound 1,2,3 | has 3 bounds"
            })
    void whatCannotBeIsRefusedByName(String options, String cause) {
        Run run = fit((Object[]) options.split(" "));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }
}
