package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CensoredCommandsTest {
    @TempDir
    Path folder;

    @Test
    void intervalsAreFittedReportedSavedAndJudged() throws IOException {
        Path data = Files.writeString(
                folder.resolve("d.csv"), "l,u,x\n,2,0\n1,3,0\n2,2,0\n3,Inf,0\n0,4,1\n2,5,1\n6,,1\n4,7,1\n");
        Path model = folder.resolve("m.json");
        Path report = folder.resolve("r.html");
        JsonNode fit = Run.of(
                        "fit",
                        data,
                        "Surv(l, u, type='interval2') ~ x",
                        "--family",
                        "weibull",
                        "--na",
                        "Inf",
                        "--save",
                        model,
                        "--report",
                        report,
                        "--json")
                .json();
        assertThat(fit.get("censoring"))
                .hasToString(
                        "{\"events\":1,\"rightCensored\":2,\"leftCensored\":2,\"intervalCensored\":3,\"delayedEntries\":0}");
        assertThat(fit.at("/estimates/x/hazardRatio").asDouble())
                .isCloseTo(
                        Math.exp(-fit.at("/coefficients/x").asDouble()
                                / fit.get("scale").asDouble()),
                        within(1e-12));
        assertThat(Files.readString(report))
                .contains("Hazard ratio", "Scale", "Left-censored")
                .doesNotContain("Dispersion");
        assertThat(Files.readString(model)).contains("\"version\" : 3");
        assertThat(Run.of("evaluate", model, data, "--na", "Inf", "--json")
                        .json()
                        .get("logLoss")
                        .asDouble())
                .isCloseTo(-fit.get("logLikelihood").asDouble() / 8, within(1e-9));
    }
}
