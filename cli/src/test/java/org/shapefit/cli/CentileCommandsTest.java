package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;

class CentileCommandsTest {
    private static final String FAMILY = "quantile(0.9, 0.1, 0.5)";
    private static final Path GAG = Run.DATA.resolve("gag_urine.csv");

    @TempDir
    Path folder;

    /**
     * The quantiles of 1 to 11 are 2, 6 and 10, whose losses are 5.4, 15 and 5.4. R: pnorm(qnorm(0.9) * c(0.25, 2)).
     */
    @Test
    void aFitIsSavedScoredJudgedAndExported() throws IOException {
        Path data = Files.writeString(folder.resolve("data.csv"), "y\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n");
        Path model = folder.resolve("model.json");
        Path out = folder.resolve("out.csv");
        JsonNode fit = Run.of(
                        "fit",
                        data,
                        "y ~ 1",
                        "--family",
                        FAMILY,
                        "--json",
                        "--save",
                        model,
                        "--out",
                        out,
                        "--plot",
                        folder.resolve("plot.svg"))
                .json();
        assertThat(fit.get("deviance").asDouble()).isCloseTo(25.8, within(1e-8));
        assertThat(TableFile.of(out).read().names()).containsExactly("y", "fitted_0.1", "fitted_0.5", "fitted_0.9");

        Run scored = Run.withInput("y\n7\n14\n", "predict", model, "-", "--centile", "--out", out);
        assertThat(scored.err()).contains("1 row lies beyond the outer curves");
        Table rows = TableFile.of(out).read();
        assertThat(rows.numbers("prediction_0.1")).containsExactly(new double[] {2, 2}, within(1e-8));
        assertThat(rows.numbers("centile")).containsExactly(new double[] {0.625663, 0.994813}, within(1e-6));
        assertThat(Run.of("predict", model, data, "--quantile", 0.9, "--unseen", "average")
                        .out())
                .startsWith("y,prediction\n");

        JsonNode judged = Run.of("evaluate", model, data, "--json").json();
        assertThat(judged.get("deviance").asDouble()).isCloseTo(25.8, within(1e-8));
        assertThat(judged.get("sharesBelow").get(1).asDouble()).isCloseTo(5 / 11.0, within(1e-12));
        assertThat(Run.of("export", model, "--sql", "ansi").out()).contains(" AS \"prediction_0.1\",\n");
        assertThat(Run.of("export", model, "--sql", "ansi", "--quantile", 0.5).out())
                .isNotEmpty()
                .doesNotContain("prediction_");

        Run.of("predict", model, data, "--level", 0.9).assertRefused("centiles have no bands");
        Run.of("predict", model, data, "--reasons").assertRefused("centiles have no reasons");
        Run.of("predict", model, data, "--quantile", 0.2).assertRefused("0.2 is not among");
        Run.of("evaluate", model, data, "--bands", 5).assertRefused("several centiles");
    }

    @Test
    void heldOutRowsFallBelowEachCurveAboutAsOftenAsItsLevelSays() throws IOException {
        JsonNode judged = Run.of("evaluate", GAG, "gag ~ decreasing(age)", "--family", FAMILY, "--folds", 3, "--json")
                .json();
        for (int k = 0; k < 3; k++) {
            assertThat(judged.get("sharesBelow").get(k).asDouble()).isCloseTo(0.1 + 0.4 * k, within(0.04));
        }
    }

    @Test
    void whatNeedsOneCurveSaysSo() {
        Run.of("test", GAG, "gag ~ decreasing(age)", "--family", FAMILY, "--term", "age")
                .assertRefused("needs one level");
        Run.of("interval", GAG, "gag ~ age", "--family", FAMILY).assertRefused("needs one level");
        Run.of("search", GAG, "gag ~ 1", "--add", "age", "--family", FAMILY).assertRefused("needs one level");
        Run.of("fit", GAG, "gag ~ age", "--family", FAMILY, "--points", "600,50,20")
                .assertRefused("scorecard", "quantile(0.1, 0.5, 0.9)");
    }
}
