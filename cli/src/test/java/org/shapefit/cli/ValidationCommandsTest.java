package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The values are worked by hand. */
class ValidationCommandsTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Run calibrate(Path data, Object... more) {
        return Run.of(Stream.concat(Stream.of("calibrate", data, "--score", "s", "--outcome", "y"), Arrays.stream(more))
                .toArray());
    }

    @Test
    void aCalibrationIsSavedScoredAndJudged() throws IOException {
        Path data = file("d.csv", "s,y\n0.1,good\n0.4,bad\n0.6,good\n0.8,bad\n,bad\n");
        Path model = folder.resolve("m.json");
        Path out = folder.resolve("out.csv");
        JsonNode found = calibrate(data, "--event", "bad", "--save", model, "--out", out, "--json")
                .json();
        assertThat(found.get("miscalibration").asDouble()).isCloseTo(0.0675, within(1e-15));
        assertThat(found.get("dropped").asInt()).isOne();
        assertThat(Files.readAllLines(out))
                .containsExactly("s,y,fitted", "0.1,good,0", "0.4,bad,0.5", "0.6,good,0.5", "0.8,bad,1", ",bad,");
        JsonNode judged = Run.of("evaluate", model, data, "--json").json();
        assertThat(judged.get("brier").asDouble()).isEqualTo(0.125);
        assertThat(judged.get("unscored").asInt()).isOne();
        assertThat(judged.at("/variables/s")).hasSize(4);

        calibrate(data, "--event", "bad", "--method", "venn-abers", "--save", model);
        Run scored = Run.withInput("s\n9\n", "predict", model, "-");
        assertThat(scored.out().lines()).containsExactly("s,prediction,p0,p1", "9,0.6666666666666666,0.5,1");
        assertThat(scored.err()).contains("beyond the range");
        Run.withInput("s\n9\n", "predict", model, "-", "--level", 0.9).assertRefused("p0, p1");
        calibrate(data).assertRefused("line 2", "--event");
        calibrate(data, "--event", "bda").assertRefused("unknown event");
    }

    @Test
    void trialsCountsAndWeightsAreCases() throws IOException {
        Path single = file("single.csv", "s,y\n" + "1,0\n1,0\n1,1\n".repeat(2) + "2,1\n2,0\n".repeat(3));
        Path grouped = file("grouped.csv", "s,y,n,m,w\n1,1,3,2,1\n2,1,2,1,3\n3,0,0,1,1\n4,1,1,0,1\n5,7,1,1,0\n");
        Path first = folder.resolve("first.json");
        Path second = folder.resolve("second.json");
        calibrate(single, "--method", "venn-abers", "--save", first);
        calibrate(
                grouped,
                "--method",
                "venn-abers",
                "--trials",
                "n",
                "--counts",
                "m",
                "--weights",
                "w",
                "--save",
                second);
        String scores = "s\n0\n1\n1.5\n2\n5\n";
        assertThat(Run.withInput(scores, "predict", second, "-").out())
                .contains("1,0.375,")
                .isEqualTo(Run.withInput(scores, "predict", first, "-").out());
        JsonNode judged = Run.of("evaluate", second, grouped, "--json").json();
        assertThat(judged.get("bands"))
                .isEqualTo(Run.of("evaluate", first, single, "--json").json().get("bands"));
        assertThat(judged.get("dropped").asInt()).isZero();
        assertThat(Run.of("stability", second, grouped, grouped, "--json")
                        .json()
                        .at("/score/bands/0/baseline")
                        .asDouble())
                .isEqualTo(0.5);
        // The other table has the same cases, one to a row.
        assertThat(Run.of("stability", second, grouped, single, "--json")
                        .json()
                        .at("/score/psi")
                        .asDouble())
                .isZero();
        Path lighter = file("lighter.csv", "s\n1\n2\n2\n2\n");
        assertThat(Run.of("stability", second, lighter, grouped, "--json")
                        .json()
                        .at("/score/psi")
                        .asDouble())
                .isCloseTo(0.25 * Math.log(3), within(1e-15));
        calibrate(grouped).assertRefused("line 6", "from 0 to 1");
    }

    @Test
    void evaluateGivesBandsFoldsAndAPageThatKeepsTextAsText() throws IOException {
        Path data = file("d.csv", "y,g,e,z\n" + "2,<b>,1,7\n6,<b>,3,8\n1,a,2,7\n1,a,2,8\n".repeat(3));
        Path page = folder.resolve("r.html");
        JsonNode found = Run.of(
                        "evaluate",
                        data,
                        "y ~ g + offset(log(e))",
                        "--family",
                        "poisson",
                        "--folds",
                        3,
                        "--bands",
                        2,
                        "--by",
                        "z",
                        "--report",
                        page,
                        "--json")
                .json();
        assertThat(found.get("folds")).hasSize(3);
        assertThat(found.at("/bands/0/exposure").asDouble()).isCloseTo(12, within(1e-12));
        assertThat(found.at("/bands/0/lift").asDouble()).isCloseTo(1.6, within(1e-12));
        assertThat(found.get("gini").asDouble()).isCloseTo(0.3, within(1e-12));
        assertThat(found.at("/variables/z/1/actual").asDouble()).isEqualTo(21);
        assertThat(Files.readString(page))
                .contains("Each fold", "&lt;b&gt;", "alt=\"Lift\"")
                .doesNotContain("<b>");
    }

    @Test
    void censoredTimesHaveNoBands() throws IOException {
        Path data = file("t.csv", "t,d\n1,1\n2,0\n3,1\n4,1\n5,1\n7,1\n9,0\n8,1\n");
        assertThat(Run.of("evaluate", data, "Surv(t, d) ~ 1", "--family", "weibull", "--json")
                        .json()
                        .has("bands"))
                .isFalse();
        Run.of("evaluate", data, "Surv(t, d) ~ 1", "--family", "weibull", "--bands", 2)
                .assertRefused("censored times");
    }

    @Test
    void stabilityTakesAModelOrColumns() throws IOException {
        Path before = file("before.csv", "g,y\na,1\na,2\nb,5\nb,6\n");
        Path after = file("after.csv", "g\na\nb\nb\nb\n");
        Path model = folder.resolve("m.json");
        Path page = folder.resolve("s.html");
        Run.of("fit", before, "y ~ g", "--save", model);
        double psi = 0.25 * Math.log(3);
        JsonNode found = Run.of("stability", model, before, after, "--report", page, "--json")
                .json();
        assertThat(found.at("/score/psi").asDouble()).isCloseTo(psi, within(1e-15));
        assertThat(Files.readString(page)).contains("PSI 0.275 for g");
        Run plain = Run.of("stability", before, after, "--json");
        assertThat(plain.json().at("/variables/g/psi").asDouble()).isCloseTo(psi, within(1e-15));
        assertThat(plain.err()).contains("Only one of the tables has 'y'");
        Run.of("stability", model, before).assertRefused("two tables");
        Run.of("stability", before, after, "--plot", after).assertRefused("never overwritten");
    }
}
