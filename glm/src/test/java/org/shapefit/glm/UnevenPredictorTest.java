package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;

/** Predictors with far-off values, long tails, near ties or remote origins. */
class UnevenPredictorTest {
    private static double rootMeanSquare(double[] fitted, double[] truth, int rows) {
        return Vectors.norm(Vectors.minus(Arrays.copyOf(fitted, rows), Arrays.copyOf(truth, rows))) / Math.sqrt(rows);
    }

    /** The code's own response has the shape, so the best it can do is leave the other rows as they were without it. */
    @ParameterizedTest
    @CsvSource({
        "increasing(x), 999, 5",
        "increasing(x), 999999, 5",
        "increasing(x), -1e12, -3",
        "'increasing(x, k=8, lambda=0)', 1e8, 5",
        "smooth(x), 1e8, -7",
        "'increasing(x, z)', 999999, 9"
    })
    void aMissingValueCodeLeavesTheRestOfTheCurveAlone(String term, double code, double response) {
        Random random = new Random(1);
        int n = 300;
        double[] x = Vectors.of(n + 1, i -> i == n ? code : 100 * random.nextDouble());
        double[] z = random.doubles(n + 1).toArray();
        double[] truth = Vectors.of(n + 1, i -> Math.tanh((x[i] - 40) / 10) + x[i] / 50);
        double[] y = Vectors.of(n + 1, i -> i == n ? response : truth[i] + 0.1 * random.nextGaussian());
        Table table = Table.of("x", x, "z", z, "y", y);
        GlmFit with = Glm.of("y ~ " + term).fit(table);
        GlmFit without = Glm.of("y ~ " + term).fit(new Table(table.frame.slice(0, n)));
        assertThat(rootMeanSquare(with.fitted(), truth, n))
                .isLessThan(1.25 * rootMeanSquare(without.fitted(), truth, n));
        assertThat(with.warnings())
                .filteredOn(warning -> !without.warnings().contains(warning))
                .singleElement()
                .asString()
                .contains("'x' has the value " + (long) code, "missing");
    }

    /** A spline in log x is the yardstick: it has the right scale given to it. */
    @ParameterizedTest
    @ValueSource(doubles = {2, 4, 8})
    void heavilySkewedXFitsAboutAsWellAsItsLogarithm(double spread) {
        Random random = new Random(2);
        int n = 500;
        double raw = 0;
        double logged = 0;
        for (int sample = 0; sample < 10; sample++) {
            double[] z = Vectors.of(n, i -> random.nextGaussian());
            double[] truth = Vectors.of(n, i -> Math.tanh(2 * z[i]));
            Table table = Table.of(
                    "x",
                    Vectors.of(n, i -> Math.exp(spread * z[i])),
                    "y",
                    Vectors.of(n, i -> truth[i] + 0.3 * random.nextGaussian()));
            raw += rootMeanSquare(Glm.of("y ~ increasing(x)").fit(table).fitted(), truth, n);
            logged += rootMeanSquare(Glm.of("y ~ increasing(log(x))").fit(table).fitted(), truth, n);
        }
        assertThat(raw).isLessThan(1.5 * logged);
    }

    @Test
    void tenfoldDosesCanEachHaveTheirOwnMean() {
        double[] dose = Vectors.of(24, i -> i < 4 ? 0 : Math.pow(10, i / 4 - 1));
        double[] means = Vectors.of(24, i -> i / 4);
        Table table = Table.of("dose", dose, "y", Vectors.of(24, i -> means[i] + (i % 2 == 0 ? 0.01 : -0.01)));
        assertThat(Glm.of("y ~ increasing(dose)").fit(table).fitted()).containsExactly(means, within(0.01));
    }

    /** The best convex fit to a symmetric roof is its mean, whether or not the ridge is two x a rounding apart. */
    @Test
    void valuesARoundingApartDoNotBreakCurvature() {
        double[] x = {0.1, 0.2, 0.3, 0.1 + 0.2, 0.4, 0.5};
        assertThat(Glm.of("y ~ convex(x, smooth=false)")
                        .fit(Table.of("x", x, "y", new double[] {0, 1, 2, 2, 1, 0}))
                        .fitted())
                .containsOnly(new double[] {1}, within(1e-9));
    }

    /** Moving the origin of t changes no fitted value and no slope of highest order. */
    @ParameterizedTest
    @ValueSource(
            strings = {"t*g", "g + t:g", "0 + g + t:g", "0 + g + t", "t*z", "t*z*g", "t*g*h", "increasing(z) + t*g"})
    void timestampsInteractLikeAnyNumber(String terms) {
        Random random = new Random(3);
        int n = 80;
        double[] seconds = Vectors.of(n, i -> random.nextInt(100));
        Table near = Table.builder()
                .add("t", seconds)
                .add("z", random.doubles(n).toArray())
                .add("g", IntStream.range(0, n).mapToObj(i -> "g" + i % 3).toArray(String[]::new))
                .add("h", IntStream.range(0, n).mapToObj(i -> "h" + i / 3 % 2).toArray(String[]::new))
                .add("y", Vectors.of(n, i -> seconds[i] * (i % 3) / 50 + random.nextGaussian()))
                .build();
        GlmFit plain = Glm.of("y ~ " + terms).fit(near);
        GlmFit remote = Glm.of("y ~ " + terms).fit(Simulated.with(near, "t", t -> t + 1.7e12));
        assertThat(remote.warnings()).isEmpty();
        assertThat(remote.fitted()).containsExactly(plain.fitted(), within(1e-9));
        double[] slopes = GlmTest.values(plain);
        assertThat(GlmTest.values(remote)[slopes.length - 1]).isCloseTo(slopes[slopes.length - 1], within(1e-11));
    }

    @Test
    void coefficientsStayThoseOfTheUsersOrigin() {
        // Two exact lines: y = 5 + 2t in group a, and y = −1 + 3t in group b.
        double[] t = Vectors.of(8, i -> 1e6 + i / 2);
        Table table = Table.builder()
                .add("t", t)
                .add("g", "a b a b a b a b".split(" "))
                .add("y", Vectors.of(8, i -> i % 2 == 0 ? 5 + 2 * t[i] : -1 + 3 * t[i]))
                .build();
        assertThat(GlmTest.values(Glm.of("y ~ t*g").fit(table)))
                .containsExactly(new double[] {5, 2, -6, 1}, within(1e-3));
        assertThat(GlmTest.values(Glm.of("y ~ g + t:g").fit(table)))
                .containsExactly(new double[] {5, -6, 2, 3}, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "increasing(x)",
                "increasing(x, smooth=false)",
                "increasing_concave(x)",
                "increasing(x, knots=[4], lambda=0)"
            })
    void aConstraintBeyondTheDataHoldsWhereItWasPut(String term) {
        double[] x = Vectors.of(40, i -> 3 + i / 10);
        double[] means = Vectors.of(40, i -> 10 + 0.5 * x[i]);
        GlmFit fit = Glm.of("y ~ " + term)
                .subjectTo("curve(x, 0) = 0")
                .fit(Table.of("x", x, "y", Vectors.of(40, i -> means[i] + (i % 2 == 0 ? 0.1 : -0.1))));
        assertThat(fit.model().predict(Table.of("x", new double[1]))[0]).isCloseTo(0, within(1e-10));
        assertThat(fit.fitted()).containsExactly(means, within(0.15));
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void noColumnServesTwoVariables() {
        double[] values = {1, 2, 4, 3};
        Table both = Table.of("t", values, "T", new double[] {0, 1, 1, 5}, "y", new double[] {1, 3, 2, 7});
        Table one = Table.of("t", values, "y", values);
        assertThatThrownBy(() -> Glm.of("y ~ t + T").fit(one)).hasMessageContaining("no column 'T'");
        GlmModel model = Glm.of("y ~ t + T").fit(both).model();
        assertThatThrownBy(() -> model.predict(one)).hasMessageContaining("no column 'T'");
        assertThatThrownBy(() -> model.term("T").values(one)).hasMessageContaining("no column 'T'");
        assertThatThrownBy(() -> Glm.of("t ~ T").fit(both).model().predict(one)).hasMessageContaining("no column 'T'");
        assertThat(Glm.of("y ~ T").fit(one).coefficients().get("T")).isCloseTo(1, within(1e-12));
    }
}
