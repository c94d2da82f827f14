package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.glm.Provenance;
import org.shapefit.io.ModelFile;

class ProvenanceCommandsTest {
    private static final String RECALLED = "When the model was fitted: ";

    @TempDir
    Path folder;

    private Path data(String rows) throws IOException {
        return Files.writeString(folder.resolve("data.csv"), rows);
    }

    private Path model() {
        return folder.resolve("model.json");
    }

    private Provenance saved() throws IOException {
        return ModelFile.read(model()).provenance().orElseThrow();
    }

    @Test
    void scoringShowsTheFitsWarningsOnce() throws IOException {
        Path data = data("x,z,y\n1,2,1\n2,4,3\n3,6,2\n4,8,6\n");
        Path report = folder.resolve("fit.html");
        Run.of("fit", data, "y ~ x + z", "--save", model(), "--scoring-only", "--report", report, "--json")
                .json();
        assertThat(Files.readString(report)).contains("Provenance", saved().digest());
        for (Run run : List.of(
                Run.of("predict", model(), data),
                Run.of("export", model(), "--sql", "ansi"),
                Run.of("evaluate", model(), data),
                Run.of("stability", model(), data, data))) {
            assertThat(run.err()).contains(RECALLED + "Aliased").containsOnlyOnce("Aliased");
        }
        assertThat(Run.of("evaluate", model(), data, "--json")
                        .json()
                        .get("warnings")
                        .toString())
                .contains(RECALLED + "Aliased");
    }

    @Test
    void whatScoringSaysItselfIsNotRepeated() throws IOException {
        Path data = data("g,y\na,0\na,0\nb,1\nb,1\nc,4\nc,4\nTotal,10\n");
        Run.of("fit", data, "y ~ g", "--family", "poisson", "--save", model(), "--json")
                .json();
        assertThat(saved().warnings()).hasSize(2);
        assertThat(Run.of("evaluate", model(), data).err())
                .containsOnlyOnce(saved().warnings().get(0));
        assertThat(Run.withInput("g\na\n", "predict", model(), "-").err()).containsOnlyOnce("separated");
        assertThat(Run.of("export", model(), "--sql", "ansi").err()).containsOnlyOnce("separated");
    }

    @Test
    void unsmoothedFitsAndCalibrationsAreRecordedAlike() throws IOException {
        Path data = data("x,z,w,y\n1,1,1,0\n2,3,2,1\n3,2,1,0\n4,4,1,1\n5,5,0,1\n");
        Run.of("fit", data, "y ~ x", "--weights", "w", "--save", model(), "--json")
                .json();
        String digest = saved().digest();
        Run.of(
                        "isotonic",
                        data,
                        "--x",
                        "x",
                        "--y",
                        "y",
                        "--weights",
                        "w",
                        "--upper",
                        "0.9",
                        "--save",
                        model(),
                        "--json")
                .json();
        assertThat(saved().digest()).isEqualTo(digest);
        assertThat(saved().options()).isEqualTo(Map.of("shape", "increasing", "weights", "w", "upper", "0.9"));
        Run.of("calibrate", data, "--score", "x", "--outcome", "y", "--weights", "w", "--save", model(), "--json")
                .json();
        assertThat(saved().digest()).isEqualTo(digest);
        assertThat(saved().rows()).isEqualTo(4);
        Run.of("isotonic", data, "--x", "x,z", "--y", "y", "--save", model(), "--json")
                .json();
        assertThat(saved().formula()).isEqualTo("y ~ x + z");
    }
}
