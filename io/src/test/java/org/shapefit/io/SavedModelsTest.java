package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.glm.Table;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;

/**
 * The files in {@code models/1}, {@code models/2} and {@code models/3} were saved in those formats, with their
 * predictions. They are never rewritten.
 */
class SavedModelsTest {
    private static final Path FOLDER = Path.of("src", "test", "resources", "models", "1");

    @ParameterizedTest
    @EnumSource(FitKind.class)
    void aSavedModelStillPredictsWhatItDid(FitKind kind) throws IOException {
        String name = kind.name().toLowerCase(Locale.ROOT);
        Path folder = FOLDER.resolveSibling(String.valueOf(kind.version()));
        Table table = TableFile.of(folder.resolve("predictions.csv")).read();
        assertThat(ModelFile.read(folder.resolve(name + ".json")).predict(table))
                .containsExactly(table.numbers(name), within(1e-12));
    }

    private static void assertRefused(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ModelFile.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8))))
                .withMessageContaining(cause);
    }

    @Test
    void damageOfAnyKindIsRefused() throws IOException {
        String text = Files.readString(FOLDER.resolve("logistic.json")).strip();
        for (int length = 0; length < text.length(); length += 97) {
            assertRefused(text.substring(0, length), "not a ShapeFit model file");
        }
        assertRefused(text.replaceFirst("(\"version\" *: *)1", "$199"), "upgrade");
        assertRefused(text.replaceFirst("(\"beta\" *: *\\[\\s*-?)", "$11"), "damaged");
        assertRefused(text.replace("logit", "probit"), "checksum");
        assertRefused("[".repeat(100_000), "not a ShapeFit model file");
    }

    /** R 4.2.2: predict(lm(y ~ factor(g) + x), interval = "confidence") on the 1,230 made-up rows behind this file. */
    @Test
    void aLargeFactorKeepsItsBandsInVersionTwo() throws IOException {
        ModelFile saved = ModelFile.read(FOLDER.resolveSibling("2").resolve("large_factor.json"));
        ByteArrayOutputStream again = new ByteArrayOutputStream();
        saved.write(again);
        assertThat(again.toString(StandardCharsets.UTF_8)).containsPattern("\"version\" *: *2");
        for (ModelFile file : List.of(saved, ModelFile.read(new ByteArrayInputStream(again.toByteArray())))) {
            Band band = Bands.of(file.glm().orElseThrow())
                    .pointwise(Table.of("g", new double[] {0, 7}, "x", new double[] {1, 3}), 0.95);
            assertThat(band.lower()).containsExactly(new double[] {1.75291912240, 2.42421587516}, within(1e-10));
            assertThat(band.upper()).containsExactly(new double[] {3.10830157008, 3.80512523398}, within(1e-10));
        }
    }

    /** R 4.2.2: lm(ozone ~ solar + is.na(solar) + temp) on airquality, with the gaps filled. */
    @Test
    void missingLevelsAreKeptInVersionTwo() throws IOException {
        assertThat(ModelFile.read(FOLDER.resolveSibling("2").resolve("missing_levels.json"))
                        .predict(Table.of("solar", new double[] {Double.NaN}, "temp", new double[] {80})))
                .containsExactly(new double[] {43.7105073849}, within(1e-9));
    }

    /** Fitted to y = x/1000 + the day of March + 10 if flagged, in a file with 1.250,5, 14/03/2025, True and -999. */
    @Test
    void theNotationIsKeptInVersionThree() throws IOException {
        assertThat(ModelFile.read(FOLDER.resolveSibling("3").resolve("notation.json"))
                        .predict(TableFileTest.file("x,day,flag\n2.500,05/03/2025,true\n-999,05/03/2025,no\n")
                                .read()))
                .containsExactly(new double[] {17.5, Double.NaN}, within(1e-9));
    }

    /** Fitted to responses with the means 1.5 below x = 0.5, 5.5 above it, and 10 where x is missing. */
    @Test
    void binsAreKeptInVersionThree() throws IOException {
        ModelFile saved = ModelFile.read(FOLDER.resolveSibling("3").resolve("bins.json"));
        assertThat(saved.predict(Table.of("x", new double[] {0, 2, Double.NaN})))
                .containsExactly(new double[] {1.5, 5.5, 10}, within(1e-12));
        ByteArrayOutputStream again = new ByteArrayOutputStream();
        saved.write(again);
        assertThat(again.toString(StandardCharsets.UTF_8)).containsPattern("\"version\" *: *3");
    }

    /** lme4 1.1.31 on sleepstudy: subject 308 and the population on day 5, and the effects' correlation. */
    @Test
    void correlatedEffectsAreKeptInVersionThree() throws IOException {
        ModelFile saved = ModelFile.read(FOLDER.resolveSibling("3").resolve("correlated.json"));
        assertThat(saved.predict(Table.of("subject", new double[] {308, 1}, "days", new double[] {5, 5})))
                .containsExactly(new double[] {351.99498, 303.74153}, within(1e-3));
        assertThat(saved.glm()
                        .orElseThrow()
                        .randomEffects()
                        .get("subject")
                        .correlations()
                        .get("days | subject"))
                .isCloseTo(0.065551, within(1e-5));
    }

    /** The coefficients are those of R 4.2's survreg on the same rows. */
    @Test
    void aModelOfIntervalsStillPredictsWhatItDid() throws IOException {
        assertThat(ModelFile.read(FOLDER.resolveSibling("3").resolve("intervals.json"))
                        .predict(Table.of("x", new double[] {0, 1})))
                .containsExactly(new double[] {2.5317473, 5.3713696}, within(1e-6));
    }
}
