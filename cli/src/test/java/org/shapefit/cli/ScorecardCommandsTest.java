package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScorecardCommandsTest {
    @TempDir
    private Path folder;

    /** The odds against the event are 4, 1 and 16 to 1. */
    private Run fit(String formula, Object... options) throws IOException {
        Path data = Files.writeString(
                folder.resolve("cells.csv"),
                "g,day,x,y,n\n=a,2024-01-05,1,20,100\n<b>,2024-06-09,3,10,20\nc,2025-03-02,2,1,17\n");
        return Run.of(Stream.concat(
                        Stream.of("fit", data, formula, "--family", "binomial", "--trials", "n"), Stream.of(options))
                .toArray());
    }

    @Test
    void fitWritesAScorecardThatScoresAndIsExported() throws IOException {
        Path card = folder.resolve("card.csv");
        Path points = folder.resolve("points.json");
        Path report = folder.resolve("report.html");
        JsonNode result = fit(
                        "y ~ factor(g)",
                        "--points",
                        "600,8,20",
                        "--scorecard",
                        card,
                        "--save-points",
                        points,
                        "--report",
                        report,
                        "--json")
                .json();
        assertThat(result.at("/scorecard/largestError").asDouble(1)).isLessThan(1e-9);
        assertThat(Files.readString(card))
                .startsWith("variable,band,exposure,effect,relativity,points,note\n(base),,137,")
                .contains("g,'=a,100,0,1,0,base level");
        assertThat(Files.readString(report))
                .contains("<h2>Scorecard</h2>", "&lt;b&gt;", ">-40<")
                .doesNotContain("<b>");
        assertThat(Run.of("predict", points, folder.resolve("cells.csv")).out()).contains(",580\n", ",540\n", ",620\n");
        assertThat(Run.of("export", points, "--sql", "sqlite").out()).contains("CASE", "580");
    }

    @Test
    void datesAreBandedAsDates() throws IOException {
        assertThat(fit("y ~ day", "--scorecard", "-").out()).contains("[2024-06-01, 2025-01-01)");
        Path banded = folder.resolve("banded.json");
        assertThat(fit("y ~ day", "--scorecard", "-", "--edges", "day=2024-07-01", "--save-banded", banded)
                        .out())
                .contains("\"(-Inf, 2024-07-01)\",120,");
        assertThat(Run.of("evaluate", banded, folder.resolve("cells.csv"), "--json")
                        .json()
                        .has("logLoss"))
                .isTrue();
    }

    @Test
    void aRefusalWritesNothingButAReportSaysWhy() throws IOException {
        Path card = folder.resolve("card.csv");
        Path report = folder.resolve("report.html");
        fit("y ~ I(x * n * day)", "--scorecard", card, "--report", report).assertRefused("cannot be tabled");
        fit("y ~ g", "--points", "600,50").assertRefused("--points takes");
        fit("y ~ g", "--save-points", card).assertRefused("goes with --points");
        fit("y ~ x", "--edges", "x=1,two").assertRefused("'two' is no number");
        fit("y ~ x", "--scorecard", folder.resolve("cells.csv")).assertRefused("never overwritten");
        assertThat(card).doesNotExist();
        assertThat(report).doesNotExist();
        assertThat(fit("y ~ I(x * n * day)", "--report", report).status()).isZero();
        assertThat(Files.readString(report)).contains("cannot be tabled");
    }
}
