package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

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
}
