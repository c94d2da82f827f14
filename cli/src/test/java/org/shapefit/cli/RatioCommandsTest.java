package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RatioCommandsTest {
    private static final Path BIRTHS = Run.DATA.resolve("low_birth_weight.csv");

    @TempDir
    Path folder;

    /** The limit is R's, as in RatiosTest. */
    @Test
    void aSavedModelGivesTheRatiosOfItsFit() throws IOException {
        Path model = folder.resolve("m.json");
        Path page = folder.resolve("r.html");
        JsonNode fitted = Run.of(
                        "fit",
                        BIRTHS,
                        "low ~ weight * smoke + age",
                        "--family",
                        "binomial",
                        "--ratio",
                        "weight=120",
                        "--values",
                        "150",
                        "--save",
                        model,
                        "--report",
                        page,
                        "--json")
                .json();
        assertThat(fitted.at("/ratios/0/table/upper/1").asDouble()).isCloseTo(0.949276139, within(1e-6));
        assertThat(Files.readString(page)).contains("<h2>Odds ratio against weight = 120", "alt=\"Odds ratio against");
        assertThat(Run.of("ratios", model, "--ratio", "weight=120", "--values", "150", "--json")
                        .json()
                        .get("ratios"))
                .isEqualTo(fitted.get("ratios"));
        assertThat(Run.of("ratios", model, "--ratio", "weight=120", "--at", "smoke=1", "--ratio-table", "-")
                        .out())
                .startsWith("weight,smoke,ratio,lower,upper\n")
                .contains("\n120,1,1,1,1\n");
        Run.of("ratios", model).assertRefused("--ratio");
        Run.of("ratios", model, "--ratio", "smoke").assertRefused("depend on 'weight'", "--at");
        Run.of("fit", BIRTHS, "low ~ age", "--hazard").assertRefused("go with --ratio");
    }

    @Test
    void aModelWithoutBandsHasRatiosWithoutLimits() {
        Path model = folder.resolve("m.json");
        Run.of("fit", BIRTHS, "low ~ age", "--family", "binomial", "--save", model, "--scoring-only");
        Run run = Run.of("ratios", model, "--ratio", "age=20", "--plot", folder.resolve("r.png"));
        assertThat(run.err()).contains("have no limits");
        assertThat(run.out()).startsWith("Odds ratio against age = 20\n");
    }
}
