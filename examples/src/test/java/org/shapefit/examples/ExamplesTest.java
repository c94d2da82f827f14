package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.GlmFit;

class ExamplesTest {
    static String output(String... args) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
        assertThat(Examples.run(args, out, out)).isZero();
        return bytes.toString(StandardCharsets.UTF_8);
    }

    @Test
    void listsEveryExample() {
        assertThat(output())
                .contains(Examples.ALL.stream().map(Examples.Example::name).toList());
    }

    @Test
    void quickStartInterpolatesThePooledMeans() {
        // Doses 2 and 3 pool to 3.5, and halfway from there to 11 is 7.25.
        assertThat(output("quick-start")).contains("dose 3.5: 7.25", "binomial");
    }

    @Test
    void convexCurveStartsWhereQuadprogDoes() {
        // R 4.2.2 with quadprog: 31.0557538784.
        assertThat(output("convex-curve")).containsPattern(" 0 +31.056");
    }

    @Test
    void doseResponseReachesItsConclusion() {
        // R 4.2.2 with quadprog gives the deviance 82.3640712709.
        assertThat(output("dose-response"))
                .contains("82.3641", "There is a trend, and the data agree with a steady rise.");
    }

    @Test
    void theConstrainedLogisticFitLiesBetweenTheLineAndTheFreeSpline() {
        List<GlmFit> fits = LogisticComparison.fits();
        // R 4.2.2: glm(low ~ weight, binomial) has deviance 228.6907; the three models are nested.
        assertThat(fits.get(0).deviance()).isCloseTo(228.6907, within(1e-4));
        assertThat(fits.get(2).deviance())
                .isStrictlyBetween(fits.get(1).deviance(), fits.get(0).deviance());
        assertThat(output("logistic-comparison")).contains("Type A");
    }

    @Test
    void theBioassayFindsItsDoses() {
        // R 4.2.2: prop.test(c(13, 6), c(60, 59), alternative = "greater", correct = FALSE) has p = 0.043.
        assertThat(output("bioassay"))
                .containsPattern("ED50: (59|60)\\.")
                .contains("The minimum effective dose is 52.99.");
    }

    @Test
    void theCreditModelScoresEveryRowAndCoversTheTrueOddsRatio() {
        assertThat(output("credit-model"))
                .containsPattern("could not be scored +0")
                .containsPattern("late_payments: ratio \\S+ \\(1\\.\\d+ to 2\\.")
                .contains("The applicant's risk");
    }
}
