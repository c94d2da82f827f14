package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;

/** Fits whose figures would mislead say so, and their sound neighbours stay silent. */
class MisleadingFitsTest {
    private static final String FEW_ROWS = "few rows to a level";

    private final SplittableRandom random = new SplittableRandom(1);

    /** In R 4.2.2, glm gives an odds ratio of 53.778 = (22/3)², and survival's clogit 7.333. */
    @Test
    void matchedPairsSquareTheOddsRatio() {
        Table pairs = Table.of(
                "set", Vectors.of(60, i -> Math.floorDiv(i, 2)),
                "y", Vectors.of(60, i -> 1 - i % 2),
                "x", Vectors.of(60, i -> i < 44 ? 1 - i % 2 : i < 50 ? i % 2 : 1));
        GlmFit fit = Glm.of("y ~ x + factor(set)").withFamily(Family.binomial()).fit(pairs);
        assertThat(fit.estimates(0.95).get(1).ratio().orElseThrow()).isCloseTo(53.77778, within(1e-4));
        assertThat(fit.warnings())
                .singleElement()
                .asString()
                .contains(FEW_ROWS, "about 2 ", "(1 | set)", "conditional");
    }

    @ParameterizedTest
    @CsvSource({
        "binomial, I(z > 0) ~ x + factor(set), 60, 4, true",
        "binomial, I(z > 0) ~ increasing(x) + factor(set), 60, 10, true",
        "binomial, I(z > 0) ~ x + factor(set), 20, 30, false",
        "binomial, I(z > 0) ~ x + factor(set), 4, 5, false",
        "binomial, I(z > 0) ~ factor(set), 60, 4, false",
        "binomial, I(z > 0) ~ x + (1 | set), 60, 4, false",
        "ordinal, I((z > -0.5) + (z > 0.5)) ~ x + factor(set), 40, 3, true",
        "ordinal, I((z > -0.5) + (z > 0.5)) ~ x + factor(set), 10, 30, false",
        "lognormal, 'Surv(exp(z), x < 1) ~ x + factor(set)', 40, 3, true",
        "lognormal, 'Surv(exp(z), x < 1) ~ x + factor(set)', 10, 30, false",
        "poisson, I((z > -0.5) + (z > 0.5)) ~ x + factor(set), 60, 2, false",
        "gaussian, z ~ x + factor(set), 60, 2, false"
    })
    void smallLevelsAreWarnedOfWhereTheyBias(String family, String formula, int levels, int each, boolean biased) {
        int rows = levels * each;
        double[] x = Samplers.normal(random, rows);
        double[] z = Vectors.of(rows, i -> x[i] / 2 + random.nextGaussian());
        Table table = Table.of("x", x, "z", z, "set", Vectors.of(rows, i -> i % levels));
        List<String> warnings =
                Glm.of(formula).withFamily(Family.parse(family)).fit(table).warnings();
        assertThat(warnings.stream().anyMatch(warning -> warning.contains(FEW_ROWS)))
                .isEqualTo(biased);
    }

    @Test
    void trialsFillALevel() {
        Table centres = Table.of(
                "set", Vectors.of(60, i -> Math.floorDiv(i, 2)),
                "x", Vectors.of(60, i -> i % 2),
                "y", Vectors.of(60, i -> Samplers.binomial(random, 40, 0.4)));
        Glm glm = Glm.of("cbind(y, 40 - y) ~ x + factor(set)").withFamily(Family.binomial());
        assertThat(glm.fit(centres).warnings()).isEmpty();
    }

    private List<String> rateWarnings(double[] time, IntToDoubleFunction count) {
        Table table =
                Table.of("time", time, "x", random.doubles(time.length).toArray(), "y", Vectors.of(time.length, count));
        return Glm.of("y ~ x + offset(log(time))")
                .withFamily(Family.poisson())
                .fit(table)
                .warnings();
    }

    /** For exponential times the Poisson likelihood is exact, though Pearson's statistic has no finite mean. */
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 2, 1000})
    void eventsWithPersonTimeAreNotOverdispersed(double followUp) {
        double[] time = Vectors.of(2000, i -> Math.min(followUp, random.nextExponential()));
        assertThat(rateWarnings(time, i -> time[i] < followUp ? 1 : 0)).isEmpty();
    }

    /** Nine rows in ten expect next to nothing. The others have a variance of three times their mean, or of once. */
    @Test
    void emptyRowsHideNoOverdispersion() {
        double[] time = Vectors.of(2000, i -> i % 10 == 0 ? 4 : 1e-6);
        assertThat(rateWarnings(time, i -> i % 10 == 0 ? Samplers.poisson(random, Samplers.gamma(random, 2, 4)) : 0))
                .singleElement()
                .asString()
                .contains("times as much");
        assertThat(rateWarnings(time, i -> i == 1 ? 1 : Samplers.poisson(random, time[i])))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"80, 1000000", "800, 1000000", "640, 400"})
    void anInterceptThatOnlyShapesSettleHasNoError(int rows, int values) {
        double[] a = Vectors.of(rows, i -> random.nextInt(values));
        double[] b = Vectors.of(rows, i -> random.nextInt(values));
        GlmFit fit = Glm.of("y ~ increasing(a, smooth=false) + increasing(b, smooth=false)")
                .fit(Table.of(
                        "a", a, "b", b, "y", Vectors.of(rows, i -> (a[i] + b[i]) / values + random.nextGaussian())));
        assertThat(fit.standardErrors().get("(Intercept)")).isNaN();
        assertThat(fit.standardErrors().values()).noneMatch(error -> error > 100);
    }

    /** R 4.2.2's lm(y ~ factor(a) + factor(b)) gives 0.9503665. */
    @Test
    void anInterceptThatTheDataSettleKeepsItsError() {
        Table table = Table.of(
                "a", Vectors.of(12, i -> Math.floorDiv(i, 4)),
                "b", Vectors.of(12, i -> i % 3),
                "y", Vectors.of(12, i -> i + i % 3 * 2 + Math.sin(i)));
        GlmFit fit = Glm.of("y ~ increasing(a, smooth=false) + increasing(b, smooth=false)")
                .fit(table);
        assertThat(fit.standardErrors().get("(Intercept)")).isCloseTo(0.9503665, within(1e-6));
    }
}
