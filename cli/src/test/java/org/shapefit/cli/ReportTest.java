package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @TempDir
    Path folder;

    @Test
    void aReportEscapesNamesAndHoldsItsTestsAndCharts() throws IOException {
        String rows = IntStream.range(0, 40)
                .mapToObj(i -> i + "," + (i / 10.0 + Math.sin(i * i)) + "," + (i % 2 == 0 ? "<script>" : "&b") + "\n")
                .collect(Collectors.joining());
        Run run = Run.withInput(
                "<i>,y,g\n" + rows + "1,,&b\n",
                "fit",
                "-",
                "y ~ increasing(`<i>`) + g",
                "--report",
                folder.resolve("r.html"),
                "--plot",
                folder.resolve("p.png"));
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(Files.readString(folder.resolve("r.html")))
                .contains(
                        "40 rows used; 1 dropped",
                        "&lt;script&gt;",
                        "Tests of shape",
                        "data:image/png",
                        "shapefit fit - &#39;y ~")
                .doesNotContain("<script>", "<i>");
        assertThat(ImageIO.read(folder.resolve("p.png").toFile()).getWidth()).isEqualTo(2 * 1120);
    }

    @Test
    void aBadOutputLeavesNothingBehind() {
        Run.of(
                        "isotonic",
                        Run.DATA.resolve("gag_urine.csv"),
                        "--x",
                        "age",
                        "--y",
                        "gag",
                        "--out",
                        folder.resolve("o.csv"),
                        "--plot",
                        folder.resolve("p.jpg"))
                .assertRefused("PNG");
        assertThat(folder).isEmptyDirectory();
    }
}
