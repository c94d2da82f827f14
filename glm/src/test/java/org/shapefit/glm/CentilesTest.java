package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;

class CentilesTest {
    private static final double[] NINE = {0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.98};

    private static Glm of(String formula, double... levels) {
        return Glm.of(formula).withFamily(Family.quantiles(levels));
    }

    /** Made-up rows whose spread closes towards x = 1, so that separate fits cross. */
    private static Table fan() {
        double[] x = Vectors.of(40, i -> i / 39.0);
        return Table.builder()
                .add("x", x)
                .add("z", Vectors.of(40, i -> i * 7 % 11))
                .add("w", Vectors.of(40, i -> 1 + i % 3))
                .add("y", Vectors.of(40, i -> Math.sqrt(x[i]) + (1.02 - x[i]) * Math.sin(i * i)))
                .build();
    }

    /** SciPy's linprog (HiGHS) on the same linear programs; without the rows' order their optima are lower. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            y ~ x + z                           | 45.048782872
            y ~ concave(x, smooth=false)        | 42.682872379
            y ~ increasing(x, smooth=false) + z | 38.806407522
            """)
    void theSummedLossIsTheLinearProgramsOptimum(String formula, double optimum) {
        CentileFit fit = of(formula, NINE).withWeights("w").fitCentiles(fan());
        assertThat(Vectors.sum(fit.losses())).isCloseTo(optimum, within(1e-7));
    }

    @Test
    void separateFitsThatDoNotCrossAreTheAnswer() {
        Table table = CentileSamples.UNEVEN_WEIGHTS.table(1);
        Glm glm = Glm.of("y ~ concave(x, lambda=1e-4) + z").withWeights("w").subjectTo("z >= 0.3");
        CentileFit fit = glm.withFamily(Family.quantiles(0.9, 0.1, 0.5)).fitCentiles(table);
        assertThat(fit.model().levels()).containsExactly(0.1, 0.5, 0.9);
        assertThat(fit.lambdas()).containsEntry("concave(x)", 1e-4);
        for (int k = 0; k < 3; k++) {
            double level = fit.model().levels()[k];
            GlmFit alone = glm.withFamily(Family.quantile(level)).fit(table);
            assertThat(fit.fitted()[k]).containsExactly(alone.fitted(), within(1e-6));
            assertThat(fit.model().coefficients(level).get("z"))
                    .isCloseTo(alone.coefficients().get("z"), within(1e-6));
        }
    }

    static Stream<Arguments> awkward() {
        List<String> formulas = List.of(
                "y ~ concave(x) + z + g",
                "y ~ increasing(x, by=g)",
                "y ~ increasing_convex(x, smooth=false)",
                "log(y + 1e4) ~ increasing_concave(x) + g");
        return Arrays.stream(CentileSamples.values())
                .flatMap(sample -> formulas.stream().map(formula -> Arguments.of(sample, formula)));
    }

    @ParameterizedTest
    @MethodSource("awkward")
    void curvesKeepTheirOrderShapesAndShares(CentileSamples sample, String formula) {
        Table table = sample.table(formula.length());
        CentileFit fit = of(formula, NINE).withCounts("w").fitCentiles(table);
        double[] y =
                Vectors.map(table.numbers("y"), value -> formula.startsWith("log") ? Math.log(value + 1e4) : value);
        double[] w = table.numbers("w");
        double tie = 1e-7 * (Tails.quantile(y, 0.9) - Tails.quantile(y, 0.1));
        double[][] fitted = fit.model().predict(table);
        for (int k = 0; k < NINE.length; k++) {
            double[] curve = fitted[k];
            assertThat(fit.fitted()[k]).containsExactly(curve);
            double below = Vectors.dot(w, Vectors.of(y.length, i -> y[i] < curve[i] - tie ? 1 : 0)) / Vectors.sum(w);
            double above = Vectors.dot(w, Vectors.of(y.length, i -> y[i] > curve[i] + tie ? 1 : 0)) / Vectors.sum(w);
            assertThat(below).isLessThan(NINE[k] + 0.05).isCloseTo(fit.sharesBelow()[k], within(1e-12));
            assertThat(above).isLessThan(1 - NINE[k] + 0.05);
            assertThat(fit.sharesOn()[k]).isCloseTo(1 - below - above, within(1e-12));
        }
        for (double z : new double[] {-20, 0, 20}) {
            double[][] far = fit.model()
                    .predict(Table.builder()
                            .add("x", Vectors.of(501, i -> i / 100.0 - 2))
                            .add("z", Vectors.filled(501, z))
                            .add(
                                    "g",
                                    Collections.nCopies(501, z == 0 ? "a" : "b").toArray(String[]::new))
                            .build());
            assertThat(List.of(Matrices.transpose(far)))
                    .allSatisfy(row -> assertThat(row).isSorted());
            int bend = formula.contains("convex") ? 1 : formula.contains("concave") ? -1 : 0;
            for (double[] curve : far) {
                double[] rises = Vectors.of(500, i -> curve[i + 1] - curve[i]);
                assertThat(Vectors.which(500, i -> formula.contains("increasing") && !(rises[i] > -tie)))
                        .isEmpty();
                assertThat(Vectors.which(499, i -> !(bend * (rises[i + 1] - rises[i]) > -tie)))
                        .isEmpty();
            }
        }
    }

    /** The quartiles' separate fits do not cross here. */
    @Test
    void anUnsmoothedConvexCurveConvergesOnCloseValues() {
        Random random = new Random(4);
        double[] x = Vectors.of(150, i -> Math.pow(random.nextDouble(), 3));
        Table table = Table.of("x", x, "y", Vectors.map(x, at -> at * at + random.nextGaussian()));
        Glm glm = Glm.of("y ~ convex(x, smooth=false)");
        double separate = glm.withFamily(Family.quantile(0.25)).fit(table).deviance()
                + glm.withFamily(Family.quantile(0.75)).fit(table).deviance();
        assertThat(Vectors.sum(glm.withFamily(Family.quantiles(0.25, 0.75))
                        .fitCentiles(table)
                        .losses()))
                .isCloseTo(separate, within(1e-6));
    }

    @Test
    void withoutACurvatureTheMedianIsLeftAloneBeyondTheData() {
        CentileModel model = of("y ~ x", 0.1, 0.5, 0.9).fitCentiles(fan()).model();
        double median = model.coefficients(0.5).get("(Intercept)")
                + 5 * model.coefficients(0.5).get("x");
        assertThat(model.scorer().score(Map.of("x", 5))).containsExactly(Vectors.filled(3, median), within(1e-12));
    }

    @Test
    void countsUnitsAndTheOrderOfTheRowsChangeNothing() {
        Table table = fan();
        int[] rows = Vectors.repeated(table.numbers("w"));
        Table repeated = Table.of(
                "x", Vectors.reversed(Vectors.select(table.numbers("x"), rows)),
                "y", Vectors.map(Vectors.reversed(Vectors.select(table.numbers("y"), rows)), y -> 1e6 * y + 5e6));
        Glm glm = of("y ~ increasing(x)", 0.25, 0.5, 0.75);
        double[][] counted = glm.withCounts("w").fitCentiles(table).fitted();
        double[][] plain = glm.fitCentiles(repeated).model().predict(table);
        for (int k = 0; k < 3; k++) {
            assertThat(Vectors.map(plain[k], y -> y / 1e6 - 5)).containsExactly(counted[k], within(1e-6));
        }
    }

    /** Of 0 to 20, the quantiles 0.1, 0.5 and 0.9 are 2, 10 and 18. The groups' shifts are rising and convex. */
    @ParameterizedTest
    @ValueSource(strings = {"y ~ factor(x)", "y ~ increasing(x, smooth=false)", "y ~ convex(x, smooth=false)"})
    void aLightGroupAndACodeForMissingBlurNoCurve(String formula) {
        double[] x = Vectors.of(63, i -> Math.floorDiv(i, 21));
        double[] y = Vectors.of(63, i -> i == 20 ? 999_999_999 : i % 21 + 5 * x[i] * x[i]);
        Table table = Table.of("x", x, "y", y, "w", Vectors.map(x, at -> at == 1 ? 1e-10 : 1));
        CentileFit fit = of(formula, 0.1, 0.5, 0.9).withWeights("w").fitCentiles(table);
        assertThat(fit.model().scorer().score(Map.of("x", 1))).containsExactly(new double[] {7, 15, 23}, within(1e-5));
        assertThat(fit.sharesOn()).containsExactly(Vectors.filled(3, 1.0 / 21), within(1e-9));
    }

    @Test
    void anEqualityHoldsAtEveryLevel() {
        CentileModel model = of("y ~ increasing(x)", NINE)
                .subjectTo("curve(x, 1) = 1")
                .fitCentiles(fan())
                .model();
        assertThat(model.scorer().score(Map.of("x", 1))).containsExactly(Vectors.filled(9, 1), within(1e-9));
    }

    /** The true 0.9 quantile is 1.28 times the spread, which runs from 0.2 to 2.2 and back. */
    @Test
    void aFlatMedianDoesNotStraightenTheOtherCurves() {
        Random random = new Random(3);
        double[] x = Vectors.of(2000, i -> i / 1999.0);
        double[] y = Vectors.map(x, at -> (0.2 + 2 * Math.sin(Math.PI * at)) * random.nextGaussian());
        double[][] fitted = of("y ~ smooth(x)", 0.1, 0.5, 0.9)
                .fitCentiles(Table.of("x", x, "y", y))
                .fitted();
        assertThat(new double[] {fitted[2][0], fitted[2][1000]})
                .containsExactly(new double[] {0.26, 2.82}, within(0.4));
    }

    /** Of 1 to 11, the quantiles 0.1, 0.5 and 0.9 are 2, 6 and 10. R: pnorm(qnorm(0.9) * c(-1.5, -0.5, 0.25, 2)). */
    @Test
    void aCentileIsInterpolatedOnTheNormalScale() {
        CentileModel model = of("log(y) ~ 1", 0.1, 0.5, 0.9)
                .fitCentiles(Table.of("y", Vectors.of(11, i -> Math.exp(i + 1))))
                .model();
        double[] measured = Vectors.map(new double[] {0, 2, 4, 6, 7, 10, 14, Double.NaN}, Math::exp);
        double[] expected = {0.027282290, 0.1, 0.260834185, 0.5, 0.625662848, 0.9, 0.994812939, Double.NaN};
        assertThat(model.centiles(Table.of("y", measured))).containsExactly(expected, within(1e-7));
        assertThat(model.scorer().centile(Map.of("y", measured[2]))).isCloseTo(expected[2], within(1e-7));
    }

    /** The quantiles 0.1 and 0.5 are both 0. R: pnorm(qnorm(0.1) / 2). */
    @Test
    void aValueOnCurvesThatTouchGetsTheMiddleOfTheirScores() {
        CentileModel model = of("y ~ 1", 0.1, 0.5, 0.9)
                .fitCentiles(Table.of("y", new double[] {0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3}))
                .model();
        assertThat(model.centiles(Table.of("y", new double[] {-1, 0, 2})))
                .containsExactly(new double[] {0, 0.260834185, 0.9}, within(1e-7));
    }

    @Test
    void gapsAndUnseenLevelsAreTreatedAsInAnyModel() {
        Table table = Table.builder()
                .add("g", new String[] {"a", "a", "a", "b", "b", "b", null, "c"})
                .add("y", new double[] {1, 2, 3, 11, 12, 13, 5, 5})
                .add("w", new double[] {1, 1, 1, 1, 1, 1, 1, 0})
                .build();
        CentileFit fit = of("y ~ g", 0.1, 0.5).withWeights("w").fitCentiles(table);
        assertThat(fit.fitted()[1])
                .containsExactly(new double[] {2, 2, 2, 12, 12, 12, Double.NaN, Double.NaN}, within(1e-8));
        assertThat(List.of(fit.rows(), fit.dropped())).containsExactly(7, 1);
        assertThat(fit.warnings())
                .singleElement()
                .asString()
                .contains("less than one is expected beyond the level 0.1");
        assertThat(fit).hasToString(fit.summary());
        assertThat(fit.summary()).contains("g[b]", "Warning");
        CentileModel model = fit.model();
        assertThat(model).hasToString(model.formula() + " (" + model.family() + ")");
        assertThat(model.provenance().orElseThrow().options()).containsEntry("family", "quantile(0.1, 0.5)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.predict(table))
                .withMessageContaining("c");
        assertThat(model.withUnseen(Unseen.AVERAGE).scorer().score(Map.of("g", "c")))
                .containsExactly(new double[] {6, 7}, within(1e-8));
        assertThat(of("y ~ g", 0.1, 0.5).withMissingLevels().fitCentiles(table).fitted()[1][6])
                .isCloseTo(5, within(1e-8));
    }

    private static void assertRefused(ThrowableAssert.ThrowingCallable call, String... words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
    }

    @Test
    void whatCannotBeDoneIsRefusedByName() {
        Glm glm = Glm.of("y ~ x").withFamily(Family.parse("Quantile(.9, 0.1)"));
        assertRefused(() -> glm.fit(fan()), "quantile(0.1, 0.9)", "fitCentiles");
        assertRefused(() -> Glm.of("y ~ x").fitCentiles(fan()), "several levels", "gaussian");
        assertRefused(() -> glm.withRobustErrors().fitCentiles(fan()), "robust errors", "quantile(0.1, 0.9)");
        assertRefused(() -> glm.withLasso().fitCentiles(fan()), "lasso", "quantile(0.1, 0.9)");
        assertRefused(() -> glm.withSerialErrors("x").fitCentiles(fan()), "AR(1)", "quantile(0.1, 0.9)");
        assertRefused(() -> of("y ~ x + (1 | z)", NINE).fitCentiles(fan()), "random effects");
        assertRefused(() -> Family.parse("quantile(0.5, 0.50)"), "0.5 is given twice");
        assertRefused(() -> Family.parse("quantile(10, 90)"), "quantile", "10");
        assertRefused(() -> Family.quantiles(Vectors.of(100, k -> (k + 1) / 101.0)), "limit is 99");
        assertRefused(
                () -> glm.withWeights("w").fitCentiles(fan().with("w", Vectors.of(40, i -> Math.pow(10, -i)))),
                "12 orders");
        double[] x = Vectors.of(700, i -> i);
        assertRefused(
                () -> of("y ~ increasing(x, smooth=false)", NINE).fitCentiles(Table.of("x", x, "y", x)),
                "limit is 600");
        assertThat(of("y ~ concave(x) + convex(z)", 0.25, 0.75)
                        .fitCentiles(fan())
                        .warnings())
                .anyMatch(warning -> warning.contains("may lose a curvature"));
    }
}
