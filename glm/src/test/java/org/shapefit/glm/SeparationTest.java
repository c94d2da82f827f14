package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.internal.linalg.Vectors;

/** Maxima at infinity: what is said of them, and what is predicted beside them. */
class SeparationTest {
    private static GlmFit doses(String term, Family family, double... events) {
        double[] dose = Vectors.of(events.length, i -> i);
        Table table = Table.of("dose", dose, "y", events, "n", Vectors.filled(events.length, 20));
        Glm glm = Glm.of("y ~ " + term).withFamily(family);
        return (family.toString().equals("binomial") ? glm.withTrials("n") : glm).fit(table);
    }

    @ParameterizedTest
    @EnumSource(names = {"LOGIT", "PROBIT", "CLOGLOG"})
    void predictionsBesideAGroupOfNoneOrAllRunBetweenTheRates(Link link) {
        GlmFit fit = doses("increasing(dose, smooth=false)", Family.binomial().withLink(link), 0, 1, 8, 17, 20);
        assertThat(fit.fitted()).containsExactly(new double[] {0, 0.05, 0.4, 0.85, 1}, within(1e-9));
        assertThat(fit.model().predict(Table.of("dose", new double[] {0.1, 0.5, 3.5})))
                .containsExactly(new double[] {0.005, 0.025, 0.925}, within(5e-4));
        assertThat(fit.warnings())
                .singleElement()
                .asString()
                .contains("increasing(dose)", "where dose is 0, where dose is 4");
    }

    @Test
    void aJumpFromNoneToAllIsBridgedToo() {
        assertThat(doses("increasing(dose, smooth=false)", Family.binomial(), 0, 0, 20)
                        .model()
                        .predict(Table.of("dose", new double[] {0.5, 1.25})))
                .containsExactly(new double[] {0, 0.25}, within(1e-6));
    }

    @Test
    void aBridgeKeepsAnyCurvature() {
        GlmModel model = doses("concave(dose, smooth=false)", Family.poisson(), 0, 1, 30, 40, 0)
                .model();
        double[] eta = model.predictLink(Table.of("dose", Vectors.of(401, i -> i / 100.0)));
        assertThat(IntStream.range(1, 400)).allMatch(i -> eta[i + 1] - 2 * eta[i] + eta[i - 1] < 1e-12);
        // The line of log means from dose 2 back through dose 1 bounds a concave curve at 1/√30.
        assertThat(Math.exp(eta[50])).isCloseTo(1 / Math.sqrt(30), within(1e-6));
    }

    private static Table levels(int rows, String silent) {
        Random random = new Random(1);
        String[] g = IntStream.range(0, rows)
                .mapToObj(i -> i < 3 ? silent : i % 2 == 0 ? "b" : "c")
                .toArray(String[]::new);
        return Table.builder()
                .add("g", g)
                .add("h", IntStream.range(0, rows).mapToObj(i -> "h" + i % 5).toArray(String[]::new))
                .add("x", random.doubles(rows).toArray())
                .add("y", Vectors.of(rows, i -> i < 3 ? 0 : random.nextInt(2)))
                .build();
    }

    /** The other coefficients are those of the fit without the level's rows. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200    | z | g[z].
            200    | a | (Intercept), g[b], g[c].
            100000 | a | (Intercept), g[b], g[c].
            """)
    void theWarningNamesTheLevelAndOnlyItsCoefficients(int rows, String level, String unbounded) {
        Table table = levels(rows, level);
        Glm glm = Glm.of("y ~ x + g + h").withFamily(Family.binomial());
        GlmFit fit = glm.fit(table);
        assertThat(fit.warnings())
                .singleElement()
                .asString()
                .contains("separated by g", "where g is '" + level + "'", "mean nothing: " + unbounded);
        assertThat(fit.coefficients().get("x"))
                .isCloseTo(
                        glm.fit(new Table(table.frame.slice(3, rows)))
                                .coefficients()
                                .get("x"),
                        within(1e-7));
    }

    @Test
    void theWarningNamesAStretch() {
        assertThat(doses("increasing(dose, smooth=false)", Family.poisson(), 0, 0, 0, 2, 5)
                        .warnings())
                .singleElement()
                .asString()
                .contains("where dose is from 0 to 2");
    }

    @Test
    void aGroupOfZerosThatTheShapeHoldsUpIsNoSeparation() {
        assertThat(doses("increasing(dose, smooth=false)", Family.poisson(), 2, 0, 5)
                        .warnings())
                .isEmpty();
    }
}
