package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    private static final String TABLE = "dose,y,w\n1,1,1\n2,3,1\n3,NA,1\n4,2,1\n";

    @TempDir
    Path folder;

    @Test
    void writesEveryInputRowAndCountsTheDropped() throws IOException {
        JsonNode result = Run.withInput(
                        TABLE, "isotonic", "-", "--x", "dose", "--y", "y", "--json", "--out", folder.resolve("o.csv"))
                .json();
        assertThat(List.of(result.get("rows").asInt(), result.get("dropped").asInt()))
                .containsExactly(3, 1);
        assertThat(result.get("loss").asDouble()).isEqualTo(0.5);
        assertThat(folder.resolve("o.csv")).hasContent("dose,y,w,fitted\n1,1,1,1\n2,3,1,2.5\n3,NA,1,\n4,2,1,2.5\n");
    }

    @Test
    void badInputGetsOneMessageWithCauseAndPlace() {
        Run.withInput(TABLE, "fit", "-", "y ~ increasing(dsoe)")
                .assertRefused("unknown column 'dsoe'; did you mean 'dose'?");
        Run.withInput(TABLE, "fit", "-", "y ~ increasing(dose").assertRefused("character 20", "^");
        Run.withInput(TABLE + "5,high,1\n", "fit", "-", "y ~ dose").assertRefused("line 6, column 'y'", "'high'");
        Run.withInput(TABLE + "5,1,-2\n", "fit", "-", "y ~ dose", "--weights", "w")
                .assertRefused("line 6", "weight", "-2");
        Run.withInput(TABLE + "5,1,-2\n", "isotonic", "-", "--x", "dose", "--y", "y", "--weights", "w")
                .assertRefused("line 6", "weight");
        Run.withInput(TABLE, "isotonic", "-", "--x", "dose", "--y", "y", "--shape", "convx")
                .assertRefused("did you mean 'convex'");
        Run.of("fit", folder.resolve("none.csv"), "y ~ x").assertRefused("none.csv: there is no such file");
        Run.of("fit", "a.csv").assertRefused("FORMULA", "--help");
        Run.of().assertRefused("--help");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path data = Files.writeString(folder.resolve("d.csv"), TABLE);
        Run.of("fit", data, "y ~ dose", "--out", Files.createSymbolicLink(folder.resolve("link.csv"), data))
                .assertRefused("never overwritten");
        Run.of("fit", data, "y ~ dose", "--out", folder.resolve("no/o.csv")).assertRefused("folder does not exist");
        assertThat(data).hasContent(TABLE);
    }

    @Test
    void helpAndVersionSucceed() {
        assertThat(Run.of("--help").out()).contains("isotonic", "fit");
        assertThat(Run.of("fit", "--help").out()).contains("--family", "--out");
        assertThat(Run.of("--version").out()).startsWith("shapefit ");
    }

    @Test
    void aSavedModelGivesBandsAndTheBootstrapGivesErrors() throws IOException {
        Path data = Run.DATA.resolve("tooth_growth.csv");
        Path model = folder.resolve("m.json");
        assertThat(Run.of("fit", data, "length ~ dose", "--save", model).status())
                .isZero();
        // R 4.2.2: predict(lm(length ~ dose), interval = "confidence"), and the slope's standard error 0.9525.
        assertThat(Run.withInput("dose\n2\n", "predict", model, "-", "--level", "0.95")
                        .out())
                .startsWith("dose,prediction,lower,upper\n2,26.9496")
                .contains(",24.965");
        assertThat(Run.of("interval", data, "length ~ dose", "--method", "bootstrap", "--bca", "--json")
                        .json()
                        .at("/intervals/dose/standardError")
                        .asDouble())
                .isCloseTo(0.9525, within(0.05));
        Run.of("test", data, "length ~ dose").assertRefused("--term or --hypothesis");
    }

    @Test
    void aDashIsStandardOutputAndTheResultMovesAside() {
        Run run = Run.withInput(TABLE, "fit", "-", "y ~ 1", "--out", "-");
        assertThat(run.out()).startsWith("dose,y,w,fitted\n1,1,1,2").hasLineCount(5);
        assertThat(run.err()).contains("Deviance");
    }

    @Test
    void whatCannotBeDoneIsRefusedAtOnce() throws IOException {
        Run.withInput(TABLE, "fit", "-", "y ~ dose", "--out", folder.resolve("o.xlsx"))
                .assertRefused("CSV");
        Run.withInput(TABLE, "test", "-", "y ~ dose", "--hypothesis", "dose >= 0", "--simulate", 2_000_000_000)
                .assertRefused("limit is 1000000");
        Path huge = folder.resolve("huge.json");
        try (java.io.RandomAccessFile sparse = new java.io.RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength(3L << 30);
        }
        Run.withInput(TABLE, "predict", huge, "-").assertRefused("limit of 1024 MB");
    }

    @Test
    void aHypothesisMayBeginLikeAnOption() throws IOException {
        assertThat(Run.withInput(
                                TABLE.replace("dose", "height"),
                                "test",
                                "-",
                                "y ~ height",
                                "--hypothesis",
                                "-height >= 0",
                                "--json")
                        .json()
                        .has("A"))
                .isTrue();
    }

    @Test
    void skipAndNaReachTheReaderAndItsNotesTheJson() throws IOException {
        JsonNode result = Run.withInput(
                        "\"odd\n" + TABLE + "5,-99.0,1\n6,n.d.,1\nTotal,,6\n",
                        "isotonic",
                        "-",
                        "--x",
                        "dose",
                        "--y",
                        "y",
                        "--skip",
                        1,
                        "--na",
                        -99,
                        "--na",
                        "n.d.",
                        "--json")
                .json();
        assertThat(result.get("dropped").asInt()).isEqualTo(3);
        assertThat(result.get("warnings").toString()).contains("(line 9) of totals");
    }

    @Test
    void anUnsmoothedModelOfDatesRefusesNumbers() {
        Path model = folder.resolve("m.json");
        Run.withInput("t,y\n2025-01-01,1\n2025-01-03,3\n", "isotonic", "-", "--x", "t", "--y", "y", "--save", model);
        assertThat(Run.withInput("t\n2 Jan 2025\n", "predict", model, "-").out())
                .endsWith(",2\n");
        Run.withInput("t\n2025\n", "predict", model, "-").assertRefused("line 2", "fitted to dates");
    }
}
