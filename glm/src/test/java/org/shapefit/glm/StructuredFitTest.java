package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.Isotonic;

/**
 * The path for wide terms against the dense one, which other tests hold to R, and against pooling. Each small model
 * here is fitted both ways.
 */
class StructuredFitTest {
    private static final int ROWS = 400;

    private static Table table(int seed, int rows, int values) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] x = Vectors.of(rows, i -> Math.pow(1 + random.nextInt(values), 1.5) / Math.pow(values, 1.5));
        double[] w = Vectors.of(rows, i -> random.nextInt(values / 2));
        double[] g = Vectors.of(rows, i -> i < 30 ? i : random.nextInt(30));
        double[] z = random.doubles(rows).toArray();
        double[] mean = Vectors.of(rows, i -> Math.exp(2 * x[i] * x[i] + z[i] - w[i] / values + Math.sin(g[i]) / 2));
        return Table.builder()
                .add("x", x)
                .add("w", w)
                .add("g", g)
                .add("z", z)
                .add("h", Vectors.of(rows, i -> Math.floor(g[i] / 4)))
                .add("c", Vectors.of(rows, i -> random.nextInt(7)))
                .add("y", Vectors.of(rows, i -> mean[i] * random.nextDouble(0.3, 1.7)))
                .add("n", Vectors.of(rows, i -> Math.floor(mean[i] * random.nextDouble(2))))
                .add("b", Vectors.of(rows, i -> random.nextDouble() < mean[i] / (2 + mean[i]) ? 1 : 0))
                .build();
    }

    private static GlmFit structured(Glm glm, Table table) {
        GlmFit fit = new Glm(glm.spec.withDenseUpTo(0)).fit(table);
        assertThat(fit.fit.design().structure().isDense()).isFalse();
        return fit;
    }

    private static Glm glm(String formula, String family, String constraint) {
        Glm glm = Glm.of(formula).withFamily(Family.parse(family));
        return constraint == null ? glm : glm.subjectTo(constraint);
    }

    private static double[] values(Map<String, Double> map) {
        return map.values().stream()
                .mapToDouble(value -> Double.isNaN(value) ? -1 : value)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            y ~ factor(g) + increasing(x) + z | gaussian |
            y ~ factor(g) + factor(c) + convex(x) | gaussian |
            n ~ factor(h) + factor(g) + z | poisson |
            n ~ factor(g) + h + smooth(z) | negative_binomial |
            y ~ factor(g) * z | gaussian |
            y ~ 0 + factor(g) + z | gaussian | g[3] >= g[1]; g[5] = 2 * g[7]; z <= 1
            y ~ factor(h):factor(g) | gaussian |
            y ~ increasing(x, smooth=false) + z | gaussian |
            n ~ increasing(x, smooth=false) + decreasing(w, smooth=false) + smooth(z) | poisson |
            y ~ convex(x, smooth=false) + factor(g) | gaussian |
            y ~ x + convex(x, smooth=false) | gaussian |
            n ~ increasing_convex(x, smooth=false) + decreasing_concave(w, smooth=false) | poisson |
            y ~ increasing_concave(x, smooth=false) + decreasing_convex(w, smooth=false) | gaussian |
            y ~ increasing(x, smooth=false) + z | gaussian | curve(x, 0.5) = 1; curve(x, 0.7) >= 9
            y ~ concave(x, smooth=false) + z | gaussian | curve(x, 0.3) = 1
            y ~ factor(g) + increasing(w, smooth=false) | huber |
            Surv(y, b) ~ factor(g) + increasing(x, smooth=false) | weibull |
            I((n > 1) + (n > 4)) ~ factor(h) + convex(x) | ordinal |
            """)
    void bothPathsGiveTheSameFitAndErrors(String formula, String family, String constraint) {
        for (int seed = 0; seed < 4; seed++) {
            Table table = table(seed, ROWS, 24);
            Glm glm = glm(formula, family, constraint);
            GlmFit dense = glm.fit(table);
            GlmFit sparse = structured(glm, table);
            assertThat(sparse.fitted()).containsExactly(dense.fitted(), within(1e-6));
            assertThat(values(sparse.coefficients())).containsExactly(values(dense.coefficients()), within(1e-6));
            assertThat(values(sparse.standardErrors())).containsExactly(values(dense.standardErrors()), within(1e-6));
            assertThat(sparse.edf()).isCloseTo(dense.edf(), within(1e-5));
            assertThat(sparse.warnings()).isEqualTo(dense.warnings());
            assertThat(sparse.bindingConstraints()).containsExactlyInAnyOrderElementsOf(dense.bindingConstraints());
        }
    }

    /** An integrated likelihood's whole information needs dense fixed columns, but its score does not. */
    @Test
    void aWideTermBesideAnIntegralKeepsTheFitAndSaysWhatItsErrorsLack() {
        Table table = table(0, ROWS, 24);
        Glm glm = glm("n ~ increasing(x, lambda=0.01) + factor(c) + (1 | g)", "poisson", null);
        GlmFit dense = glm.fit(table);
        GlmFit sparse = structured(glm, table);
        assertThat(sparse.fitted()).containsExactly(dense.fitted(), within(1e-4));
        assertThat(dense.warnings()).noneMatch(warning -> warning.contains("take the variances as known"));
        assertThat(sparse.warnings()).anyMatch(warning -> warning.contains("take the variances as known"));
    }

    /** The variances of random effects come from differences, which are exact to about 10⁻⁶. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            y ~ increasing(x) + (1 | g)                                # gaussian #
            y ~ convex(x, smooth=false) + (1 | h/g) + (1 | c)          # gaussian #
            y ~ x + (1 + z || g)                                       # gaussian # z
            y ~ increasing(x) + factor(c) + (1 + z | g)                # gaussian #
            n ~ increasing(x) + factor(c) + (1 | g)                    # quasi_poisson #
            y ~ x + (1 | g)                                            # tweedie(1.7) #
            Surv(y, b) ~ x + (1 | g)                                   # lognormal #
            """)
    void bothPathsGiveTheSameRandomEffects(String formula, String family, String time) {
        for (int seed = 0; seed < 3; seed++) {
            Table table = table(seed, ROWS, 24);
            Glm glm = glm(formula, family, null);
            glm = time == null ? glm : glm.withSerialErrors(time).withClusters("g");
            GlmFit dense = glm.fit(table);
            GlmFit sparse = structured(glm, table);
            assertThat(sparse.fitted()).containsExactly(dense.fitted(), within(1e-4));
            assertThat(values(sparse.standardErrors())).containsExactly(values(dense.standardErrors()), within(1e-4));
            assertThat(sparse.edf()).isCloseTo(dense.edf(), within(1e-3));
            dense.model()
                    .randomEffects()
                    .forEach((key, effect) -> assertThat(
                                    sparse.model().randomEffects().get(key).standardDeviation())
                            .isCloseTo(effect.standardDeviation(), within(1e-4)));
        }
    }

    /** With few rows to a value there are separated ends, means on the edge of their range, and ties in a loss. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b ~ increasing(x, smooth=false) + z | binomial | logit
            b ~ increasing(x, smooth=false) + decreasing(w, smooth=false) | binomial | probit
            b ~ convex(x, smooth=false) + z | binomial | logit
            b ~ increasing(x, smooth=false) + z | binomial | log
            n ~ increasing(x, smooth=false) + z | poisson | identity
            y ~ decreasing(x, smooth=false) + z | gamma | inverse
            y ~ increasing(x, smooth=false) + z | quantile(0.7) | identity
            y ~ increasing_convex(x, smooth=false) + factor(h) | lad | identity
            """)
    void bothPathsReachTheSameMinimumOnSparseValues(String formula, String family, String link) {
        for (int seed = 0; seed < 4; seed++) {
            Table table = table(seed, 90, 100);
            Glm glm = Glm.of(formula)
                    .withFamily(Family.parse(family).withLink(Link.valueOf(link.toUpperCase(Locale.ROOT))));
            assertThat(structured(glm, table).deviance())
                    .isCloseTo(glm.fit(table).deviance(), within(1e-6));
        }
    }

    /** Alone, a Gaussian term is the isotonic module's fit, which shares no step with this one but the pooling. */
    @ParameterizedTest
    @EnumSource(Shape.class)
    void aLongCurveIsTheExactOne(Shape shape) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(5000).toArray();
        for (double noise : new double[] {1, 1e-4, 0}) {
            double[] y = Vectors.of(
                    x.length,
                    i -> shape.curvature() * x[i] * (x[i] - 1)
                            + 0.8 * shape.direction() * x[i]
                            + noise * random.nextGaussian());
            assertThat(Glm.of("y ~ " + shape + "(x, smooth=false)")
                            .fit(Table.of("x", x, "y", y))
                            .fitted())
                    .containsExactly(Isotonic.of(shape).fit(x, y).fitted(), within(1e-9));
        }
    }

    /**
     * With little noise both curves keep thousands of steps. At the minimum each is the isotonic fit to what the other
     * leaves.
     */
    @Test
    void twoLongCurvesMeetTheOptimalityConditions() {
        SplittableRandom random = new SplittableRandom(4);
        double[] x = random.doubles(8000).toArray();
        double[] w = random.doubles(x.length).toArray();
        double[] y = Vectors.of(x.length, i -> x[i] * x[i] + w[i] + 1e-3 * random.nextGaussian());
        GlmFit fit = Glm.of("y ~ increasing(x, smooth=false) + increasing(w, smooth=false)")
                .fit(Table.of("x", x, "w", w, "y", y));
        double[] flat = new double[x.length];
        for (double[] own : List.of(x, w)) {
            double[] curve = fit.model().predict(Table.of("x", own == x ? x : flat, "w", own == w ? w : flat));
            assertThat(Isotonic.of(Shape.INCREASING)
                            .fit(own, Vectors.step(curve, 1, fit.residuals()))
                            .fitted())
                    .containsExactly(curve, within(1e-9));
        }
        assertThat(fit.edf()).isGreaterThan(2000);
    }

    /** Given the pooled blocks, z's error is that of the model with a level for each. */
    @Test
    void besideASparseCurveASlopeHasItsErrorAndTheCurveHasNone() {
        Table table = table(1, 3000, 100_000);
        GlmFit fit = Glm.of("y ~ increasing(x, smooth=false) + z").fit(table);
        double[] curve = fit.model().predict(Table.of("x", table.numbers("x"), "z", new double[3000]));
        double[] blocks =
                Arrays.stream(curve).map(value -> Math.rint(1e9 * value)).toArray();
        GlmFit pooled = Glm.of("y ~ factor(b) + z")
                .fit(Table.of("b", blocks, "z", table.numbers("z"), "y", table.numbers("y")));
        assertThat(fit.standardErrors().get("z"))
                .isCloseTo(pooled.standardErrors().get("z"), within(1e-9));
        assertThat(fit.standardErrors().values().stream().filter(Double::isFinite))
                .hasSize(1);
        assertThat(fit.warnings()).noneMatch(warning -> warning.contains("Aliased"));
    }

    @Test
    void theThreadCountChangesNoDigit() {
        Table table = table(2, 40_000, 1200);
        Glm glm = Glm.of("n ~ increasing(x, smooth=false) + factor(w) + increasing(z)")
                .withFamily(Family.poisson());
        List<Map<String, Double>> results = Stream.of(1, 3)
                .map(threads -> {
                    ForkJoinPool pool = new ForkJoinPool(threads);
                    try {
                        return pool.submit(() -> glm.fit(table).coefficients()).join();
                    } finally {
                        pool.shutdown();
                    }
                })
                .toList();
        assertThat(results.get(0)).isEqualTo(results.get(1));
    }

    @Test
    void whatNeedsADenseMatrixIsRefusedByName() {
        Table table = table(3, 20_000, 8000);
        assertThatThrownBy(() -> Glm.of("y ~ factor(w)").withRobustErrors().fit(table))
                .hasMessageContainingAll("robust or clustered errors", "3000");
    }
}
