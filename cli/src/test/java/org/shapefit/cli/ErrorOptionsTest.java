package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options and keys for standard errors. */
class ErrorOptionsTest {
    /** R 4.2.2: the HC3 sandwich of lm(len ~ dose, ToothGrowth), from its residuals and hat values. */
    @Test
    void robustErrorsReachTheJsonAndTheTest() throws IOException {
        Path data = Run.DATA.resolve("tooth_growth.csv");
        JsonNode fit =
                Run.of("fit", data, "length ~ dose", "--robust", "--json").json();
        assertThat(fit.at("/standardErrors/dose").asDouble()).isCloseTo(0.9026622377, within(1e-9));
        JsonNode test = Run.of("test", data, "length ~ dose", "--term", "dose", "--robust", "--json")
                .json();
        assertThat(test.at("/equality/statistic").asDouble())
                .isCloseTo(Math.pow(fit.at("/coefficients/dose").asDouble() / 0.9026622377, 2), within(1e-6));
    }

    /** R 4.2.2: the root sum of squares of the changes in lm(len ~ supp, ToothGrowth) as each dose is left out. */
    @Test
    void clusteredErrorsAreTheJackknifes() throws IOException {
        Path data = Run.DATA.resolve("tooth_growth.csv");
        JsonNode fit = Run.of("fit", data, "length ~ supplement", "--cluster", "dose", "--json")
                .json();
        // The sandwich keeps each leverage 1e-8 short of its value, so that one of 1 can be told apart.
        assertThat(fit.at("/standardErrors/supplement[VC]").asDouble()).isCloseTo(2.3272193708, within(1e-7));
        assertThat(fit.get("warnings").toString()).contains("only 3 clusters");
        Run.of("fit", data, "length ~ supplement", "--cluster", "dsoe").assertRefused("did you mean 'dose'");
    }

    @Test
    void anAliasedCoefficientHasNoErrorAndABoundOneIsMarked() throws IOException {
        JsonNode fit = Run.withInput(
                        "x,z,w,y\n1,2,1,5\n2,4,0,3\n3,6,0,4\n4,8,1,1\n5,10,0,0\n",
                        "fit",
                        "-",
                        "y ~ x + z + w",
                        "--constraint",
                        "w >= 9",
                        "--json")
                .json();
        assertThat(fit.at("/standardErrors/z").isNull()).isTrue();
        assertThat(fit.at("/standardErrors/w").asDouble()).isPositive();
        assertThat(fit.get("onBound").toString()).isEqualTo("[\"w\"]");
    }

    @Test
    void predictCountsTheRowsBeyondTheData(@TempDir Path folder) {
        Path data = Run.DATA.resolve("tooth_growth.csv");
        Path steps = folder.resolve("steps.json");
        Path curve = folder.resolve("curve.json");
        Run.of("isotonic", data, "--x", "dose", "--y", "length", "--save", steps);
        Run.of("fit", data, "length ~ increasing(dose)", "--save", curve);
        for (Path model : List.of(steps, curve)) {
            assertThat(Run.withInput("dose\n0.1\n0.5\n2\n3\n", "predict", model, "-")
                            .err())
                    .contains("2 rows lie beyond");
        }
    }
}
