package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Curves by level, varying coefficients, cyclic curves and shapes on a stretch, held to simpler models of the same
 * span.
 */
class CurveKindsTest {
    private static final int ROWS = 300;
    private static final double[] GRID = Vectors.of(201, k -> 0.05 + 0.9 * k / 200);

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] x = Vectors.of(ROWS, i -> i < 4 ? i / 2 : random.nextDouble());
    private final double[] z = random.doubles(ROWS, -1, 2).toArray();
    private final double[] g = Vectors.of(ROWS, i -> i % 2);
    private final double[] y =
            Vectors.of(ROWS, i -> Math.sin(5 * x[i]) * (1 - 1.5 * g[i]) + x[i] * z[i] + 0.2 * random.nextGaussian());
    private final Table table =
            Table.builder().add("x", x).add("z", z).add("g", g).add("y", y).build();

    private static double[] along(GlmFit fit, double level) {
        return fit.model()
                .predict(Table.of("x", GRID, "g", Vectors.filled(GRID.length, level), "z", new double[GRID.length]));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "increasing(x, knots=[0.3, 0.6], lambda=0#)",
                "convex(x, smooth=false#)",
                "cyclic(x, period=1, knots=[0.2, 0.5, 0.7], lambda=0#)"
            })
    void eachLevelGetsTheFitOfItsOwnRows(String term) {
        double[] together =
                Glm.of("y ~ " + term.replace("#", ", by=factor(g)")).fit(table).fitted();
        for (int level = 0; level < 2; level++) {
            int own = level;
            int[] rows = IntStream.range(0, ROWS).filter(i -> g[i] == own).toArray();
            assertThat(Vectors.select(together, rows))
                    .containsExactly(
                            Glm.of("y ~ " + term.replace("#", ""))
                                    .fit(Table.of("x", Vectors.select(x, rows), "y", Vectors.select(y, rows)))
                                    .fitted(),
                            within(1e-8));
        }
    }

    @Test
    void eachLevelHasItsOwnSmoothingAndTheFactorIsNotAliased() {
        double[] mixed = Vectors.of(ROWS, i -> (g[i] == 0 ? x[i] : Math.sin(12 * x[i])) + 0.1 * random.nextGaussian());
        GlmFit fit = Glm.of(Formula.of("y", Term.factor("g"), Term.smooth("x").by(Term.factor("g"))))
                .fit(Table.of("x", x, "g", g, "y", mixed));
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.lambdas().get("smooth(x, by=g)[0]"))
                .isGreaterThan(100 * fit.lambdas().get("smooth(x, by=g)[1]"));
    }

    @Test
    void oneCurveCanBeHeldAboveAnotherEverywhere() {
        Glm free = Glm.of("y ~ smooth(x, by=factor(g))");
        GlmFit held = free.subjectTo(Combination.curve("x")
                        .atLevel("g", "1")
                        .minus(Combination.curve("x").atLevel("g", "0"))
                        .atLeast(0))
                .fit(table);
        assertThat(Arrays.stream(Vectors.minus(along(free.fit(table), 1), along(free.fit(table), 0)))
                        .min()
                        .orElseThrow())
                .isLessThan(-1);
        assertThat(Arrays.stream(Vectors.minus(along(held, 1), along(held, 0)))
                        .min()
                        .orElseThrow())
                .isBetween(-1e-10, 1e-2);
        String curve = "y ~ smooth(x, knots=[0.5], lambda=0";
        assertThat(Glm.of(curve + ", by=factor(g))")
                        .subjectTo("curve(x, g=1) = curve(x, g=0)")
                        .fit(table)
                        .fitted())
                .containsExactly(Glm.of(curve + ")").fit(table).fitted(), within(1e-8));
        GlmFit pinned = free.subjectTo("curve(x, 0.5) = 2").fit(table);
        assertThat(new double[] {along(pinned, 0)[100], along(pinned, 1)[100]})
                .containsExactly(new double[] {2, 2}, within(1e-10));
    }

    @Test
    void aVaryingCoefficientIsAnInteractionAndIgnoresUnits() {
        assertThat(Glm.of("y ~ smooth(x, by=z, knots=[], degree=2, lambda=0)")
                        .fit(table)
                        .fitted())
                .containsExactly(Glm.of("y ~ z + z:x + z:I(x^2)").fit(table).fitted(), within(1e-9));
        GlmFit plain = Glm.of("y ~ smooth(x) + increasing(x, by=z)").fit(table);
        GlmFit scaled = Glm.of("y ~ smooth(x) + I(1e6 * z) + increasing(x, by=I(1e6 * z))")
                .fit(table);
        assertThat(scaled.fitted()).containsExactly(plain.fitted(), within(1e-6));
        assertThat(scaled.warnings()).isEqualTo(plain.warnings());
        FittedTerm term = plain.model().term("increasing(x, by=z)");
        assertThat(term.value(0.5, 3)).isCloseTo(3 * term.value(0.5, 1), within(1e-12));
        assertThat(term.value(0.5, 0)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void aCyclicCurveJoinsItsEndsAndRepeats(int degree) {
        FittedTerm term = Glm.of(Formula.of(
                        "y", Term.cyclic("x", -0.2, 0.5).withDegree(degree).withBasisSize(9)))
                .fit(table)
                .model()
                .term("x");
        assertThat(term.value(0.5 - 1e-12)).isCloseTo(term.value(-0.2), within(1e-9));
        assertThat(term.value(0.1 - 7 * 0.7)).isCloseTo(term.value(0.1), within(1e-12));
        if (degree > 1) {
            assertThat(term.derivative(0.5 - 1e-12)).isCloseTo(term.derivative(-0.2), within(1e-8));
        }
    }

    @Test
    void aHeavilySmoothedCyclicCurveIsTheMean() {
        assertThat(Glm.of("y ~ cyclic(x, period=1, lambda=1e12)").fit(table).fitted())
                .containsExactly(Vectors.filled(ROWS, Vectors.sum(y) / ROWS), within(1e-9));
    }

    /** On the stretch the unsmoothed fit is the isotonic one, and elsewhere the data. */
    @Test
    void aShapeOnAStretchLeavesTheRestFree() {
        Table steps = Table.of("x", new double[] {1, 2, 3, 4, 5, 6, 7}, "y", new double[] {9, 5, 3, 6, 4, 2, 1});
        assertThat(Glm.of("y ~ increasing(x, smooth=false, on=[2, 5])")
                        .fit(steps)
                        .fitted())
                .containsExactly(new double[] {9, 4, 4, 5, 5, 2, 1}, within(1e-10));
        String spline = "(x, knots=[0.3, 0.6], degree=2, lambda=0";
        assertThat(Glm.of("y ~ increasing" + spline + ", on=[0.4, 0.7])")
                        .fit(table)
                        .fitted())
                .containsExactly(
                        Glm.of("y ~ smooth" + spline + ")")
                                .subjectTo("slope(x, 0.4) >= 0; slope(x, 0.6) >= 0; slope(x, 0.7) >= 0")
                                .fit(table)
                                .fitted(),
                        within(1e-9));
    }

    @Test
    void aSlopeIsBoundedEverywhereOrTakenThroughATransform() {
        FittedTerm bounded = Glm.of("y ~ smooth(x) + z")
                .subjectTo("-0.5 <= slope(x) <= 0.8")
                .fit(table)
                .model()
                .term("x");
        DoubleSummaryStatistics slopes =
                Arrays.stream(GRID).map(bounded::derivative).summaryStatistics();
        assertThat(slopes.getMin()).isGreaterThan(-0.5 - 1e-9);
        assertThat(slopes.getMax()).isBetween(0.79, 0.8 + 1e-9);
        for (String term : List.of(
                "smooth(log(1 + x^2))", "poly(sqrt(x + 1)/2, 3)", "exp(x)", "increasing(scale(x), smooth=false)")) {
            GlmModel model = Glm.of("y ~ " + term)
                    .subjectTo("slope(x, 0.4) = 3")
                    .fit(table)
                    .model();
            double[] near = model.predict(Table.of("x", new double[] {0.4 - 1e-6, 0.4 + 1e-6}));
            assertThat((near[1] - near[0]) / 2e-6).as(term).isCloseTo(3, within(1e-6));
        }
    }

    /** Through a point, a term only hands a constant to the intercept; a bound then compares it with that point. */
    @Test
    void aTermCanBeHeldThroughAPointAndAboveZeroBesideOthers() {
        Glm glm = Glm.of("y ~ smooth(x, lambda=1e-4) + smooth(z, lambda=1) + factor(g)");
        GlmFit anchored = glm.subjectTo("term(x, 0.3) = 0").fit(table);
        assertThat(anchored.fitted()).containsExactly(glm.fit(table).fitted(), within(1e-7));
        assertThat(anchored.edf()).isCloseTo(glm.fit(table).edf(), within(1e-4));
        assertThat(anchored.model().term("x").value(0.3)).isCloseTo(0, within(1e-10));
        assertThat(anchored.warnings()).isEqualTo(glm.fit(table).warnings());
        FittedTerm positive = glm.subjectTo("term(x, 0.3) = 0; term(x) >= 0")
                .fit(table)
                .model()
                .term("x");
        assertThat(Arrays.stream(GRID).map(positive::value).min().orElseThrow()).isCloseTo(0, within(1e-6));
        assertThat(glm.subjectTo("term(x) >= 0").fit(table).warnings())
                .anyMatch(warning -> warning.contains("can absorb any constant"));
    }

    @Test
    void aSurfaceHasEachShapeAlongItsOwnVariable() {
        FittedTerm surface = Glm.of(
                        Formula.of("y", Term.surface(List.of("x", "z"), Map.of("x", Shape.INCREASING_CONVEX))))
                .fit(table)
                .model()
                .term("x");
        for (double at : new double[] {-0.9, 0.3, 1.9}) {
            double[] slopes = Arrays.stream(GRID)
                    .map(point -> surface.gradient(point, at)[0] + 1e-8 * point)
                    .toArray();
            assertThat(slopes).isSorted();
            assertThat(slopes[0]).isGreaterThan(-1e-9);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            y ~ increasing(g, by=factor(g))                # by must name another variable
            y ~ increasing(I(x * g), by=factor(g))         # level '0' of 'g' has only one value
            y ~ smooth(x, by=factor(g, levels=[0, 1, 2]))  # level '2' of 'g' has no rows
            y ~ cyclic(x)                                  # give the period
            y ~ cyclic(g, period=1)                        # one value modulo the period
            y ~ convex(x, on=[2, 3])                       # lies outside the data
            y ~ convex(x, on=[0, 1]) + concave(x, on=[1, 2]) # slope(x, on=
            y ~ surface(x, z, shapes=['convex'])           # one shape for each variable
            """)
    void badTermsAreRefusedByName(String formula, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of(formula).fit(table))
                .withMessageContaining(message);
    }

    @Test
    void aLevelThatLostEveryRowIsNamed() {
        Table holed = Table.of(
                "x",
                Vectors.of(ROWS, i -> i < 5 ? Double.NaN : x[i]),
                "g",
                Vectors.of(ROWS, i -> i < 5 ? 7 : g[i]),
                "y",
                y);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("y ~ increasing(x, by=factor(g))").fit(holed))
                .withMessageContaining("level '7' of 'g' has no complete row");
    }
}
