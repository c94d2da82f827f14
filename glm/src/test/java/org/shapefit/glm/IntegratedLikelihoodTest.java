package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;

/** Fits with random effects against brute-force integration of each family's density, and on the edges of the range. */
class IntegratedLikelihoodTest {
    private static final int ROWS = 90;
    private final SplittableRandom random = new SplittableRandom(5);
    private final String[] groups =
            IntStream.range(0, ROWS).mapToObj(i -> "g" + i / 3).toArray(String[]::new);
    private final double[] effects = Samplers.normal(random, ROWS / 3);
    private final double[] x = random.doubles(ROWS, -1, 1).toArray();
    private final double[] time =
            Vectors.of(ROWS, i -> Math.exp(0.5 + x[i] + effects[i / 3]) * random.nextExponential());

    private Table table(double[] y) {
        return Table.builder()
                .add("g", groups)
                .add("x", x)
                .add("y", y)
                .add("seen", Vectors.of(ROWS, i -> i % 5 > 0 ? 1 : 0))
                .build();
    }

    /** The log density of one response, given η without any intercept, and the family's other parameters. */
    private static double density(String family, double y, boolean seen, double eta, double[] other) {
        double mean = Math.exp(other[0] + eta);
        return switch (family) {
            case "binomial" -> y * Math.log(mean) - Math.log1p(mean);
            case "poisson" -> y * Math.log(mean) - mean - LogGamma.value(y + 1);
            case "negative_binomial" ->
                LogGamma.value(y + other[1])
                        - LogGamma.value(other[1])
                        - LogGamma.value(y + 1)
                        + other[1] * Math.log(other[1] / (other[1] + mean))
                        + y * Math.log(mean / (other[1] + mean));
            case "gamma" ->
                (Math.log(y / (mean * other[1])) - y / mean) / other[1] - Math.log(y) - LogGamma.value(1 / other[1]);
            case "tweedie(1.5)" -> tweedie(y, mean, other[1]);
            case "ordinal" ->
                Math.log((y == 2 ? 1 : Link.LOGIT.mean(other[(int) y] - eta))
                        - (y == 0 ? 0 : Link.LOGIT.mean(other[(int) y - 1] - eta)));
            default -> {
                double z = Math.log(y / mean) / Math.exp(other[1]);
                yield (seen ? z - other[1] - Math.log(y) : 0) - Math.exp(z);
            }
        };
    }

    /** At the power 1.5 a response is a Poisson number of exponential amounts. */
    private static double tweedie(double y, double mean, double dispersion) {
        double rate = 2 * Math.sqrt(mean) / dispersion;
        double amount = mean / rate;
        double sum = 0;
        double term = rate / amount;
        for (int k = 1; k < 150; k++) {
            sum += term;
            term *= rate * y / amount / (k * (k + 1.0));
        }
        return -rate + (y == 0 ? 0 : Math.log(sum) - y / amount);
    }

    @ParameterizedTest
    @ValueSource(strings = {"binomial", "poisson", "negative_binomial", "gamma", "tweedie(1.5)", "ordinal", "weibull"})
    void theFitMaximisesTheIntegral(String name) {
        double[] y = Vectors.map(time, own -> switch (name) {
            case "binomial" -> own > 1 ? 1 : 0;
            case "ordinal" -> own > 2 ? 2 : own > 0.6 ? 1 : 0;
            case "gamma", "weibull" -> own;
            default -> Math.floor(own);
        });
        Family family = name.equals("gamma") ? Family.gamma().withLink(Link.LOG) : Family.parse(name);
        GlmFit fit = Glm.of((name.equals("weibull") ? "Surv(y, seen)" : "y") + " ~ x + (1 | g)")
                .withFamily(family)
                .fit(table(y));
        Map<String, Double> named = new LinkedHashMap<>(fit.coefficients());
        double slope = named.remove("x");
        String size = fit.model().family().toString().replaceAll("[^0-9.]", "");
        double[] best = DoubleStream.concat(
                        DoubleStream.concat(
                                DoubleStream.of(
                                        slope,
                                        fit.model().randomEffects().get("g").standardDeviation()),
                                named.values().stream().mapToDouble(value -> value)),
                        DoubleStream.of(name.startsWith("negative") ? Double.parseDouble(size) : fit.dispersion()))
                .toArray();
        ToDoubleFunction<double[]> integral = at -> {
            double[] other = Arrays.copyOfRange(at, 2, at.length);
            return BruteForce.logLikelihood(
                    groups, at[1], (row, effect) -> density(name, y[row], row % 5 > 0, at[0] * x[row] + effect, other));
        };
        assertThat(fit.logLikelihood()).isCloseTo(integral.applyAsDouble(best), within(1e-4));
        for (int k = 0; k < best.length; k++) {
            double[] step = Vectors.scaled(1e-4, Vectors.unit(best.length, k));
            assertThat((integral.applyAsDouble(Vectors.step(best, 1, step))
                                    - integral.applyAsDouble(Vectors.minus(best, step)))
                            / 2e-4)
                    .as("the score for parameter " + k)
                    .isCloseTo(0, within(2e-3));
        }
    }

    /** A slope that is held at its bound leaves the others at the maximum without it. */
    @Test
    void aShapeBindsOnTheIntegratedLikelihood() {
        Table table = table(Vectors.map(time, own -> own > 1 ? 1 : 0));
        GlmFit bound = Glm.of("y ~ x + (1 | g)")
                .withFamily(Family.binomial())
                .subjectTo("x <= 0")
                .fit(table);
        GlmFit without = Glm.of("y ~ 1 + (1 | g)").withFamily(Family.binomial()).fit(table);
        assertThat(bound.fitted()).containsExactly(without.fitted(), within(1e-5));
        assertThat(bound.logLikelihood()).isCloseTo(without.logLikelihood(), within(1e-5));
    }

    /**
     * Exposures given in place of their logarithms put the opening fit's means up to forty orders out. With each
     * group's total as good as known, the slope is that of the model with a fixed effect for each group.
     */
    @Test
    void offsetsThatAreFarOutLeaveTheMaximumToBeFound() {
        Table table = Table.builder()
                .add("g", IntStream.range(0, ROWS).mapToObj(i -> "g" + i % 5).toArray(String[]::new))
                .add("x", x)
                .add("e", random.doubles(ROWS, 0, 100).toArray())
                .add("y", Vectors.map(time, own -> Math.floor(1000 * own)))
                .build();
        GlmFit mixed = Glm.of("y ~ x + (1 | g) + offset(e)")
                .withFamily(Family.poisson())
                .fit(table);
        GlmFit fixed =
                Glm.of("y ~ x + g + offset(e)").withFamily(Family.poisson()).fit(table);
        assertThat(mixed.notes()).anyMatch(note -> note.contains("adaptive quadrature"));
        assertThat(mixed.coefficients().get("x")).isCloseTo(fixed.coefficients().get("x"), within(1e-3));
        assertThat(mixed.deviance()).isCloseTo(fixed.deviance(), within(0.01));
    }

    /** A group of one row needs a mean of 10⁻⁸ as the sum of terms near 10, where Laplace's approximation has poles. */
    @Test
    void aFitThatFindsNoMaximumSaysSo() {
        GlmFit fit = Glm.of("y ~ increasing(x) + (1 | g)")
                .withFamily(Family.gamma().withLink(Link.IDENTITY))
                .fit(Table.builder()
                        .add("g", new String[] {"a", "b", "c", "d", "e", "a"})
                        .add("x", new double[] {3, 4, 3, 2, 2, 2})
                        .add("y", new double[] {3e-4, 0.015, 5e-9, 0.15, 85, 0.037})
                        .build());
        assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("No maximum of the likelihood"));
        assertThat(fit.notes()).contains("The groups' variances are by penalised quasi-likelihood.");
    }

    /** Each group's line is a multiple of 1 + x, and its errors are orthogonal to all lines. */
    @Test
    void aCorrelationOfOneIsReported() {
        double[] at = Vectors.of(ROWS, i -> i % 3 - 1);
        double[] y = Vectors.of(ROWS, i -> effects[i / 3] * (1 + at[i]) + 0.1 * (3 * at[i] * at[i] - 2));
        GlmFit fit = Glm.of("y ~ x + (1 + x | g)")
                .fit(Table.builder().add("g", groups).add("x", at).add("y", y).build());
        assertThat(fit.model().randomEffects().get("g").correlations().get("x | g"))
                .isCloseTo(1, within(1e-12));
        assertThat(fit.notes()).anyMatch(note -> note.contains("the correlation is +1"));
    }

    /** Groups that are all alike have no variance, so the fit is the ordinary one. */
    @Test
    void aVarianceOfZeroIsReported() {
        Table table = table(Vectors.of(ROWS, i -> i % 3));
        GlmFit fit = Glm.of("y ~ 1 + (1 | g)").withFamily(Family.poisson()).fit(table);
        assertThat(fit.model().randomEffects().get("g").standardDeviation()).isZero();
        assertThat(fit.logLikelihood()).isCloseTo(-ROWS - ROWS / 3.0 * Math.log(2), within(1e-8));
        assertThat(fit.notes()).anyMatch(note -> note.contains("estimated as zero"));
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void aFactorThatIsBothFixedAndRandomIsNamed() {
        GlmFit fit = Glm.of("y ~ g + (1 | g)").fit(table(time));
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("both fixed and random"));
        assertThat(fit.fitted())
                .containsExactly(Glm.of("y ~ g").fit(table(time)).fitted(), within(1e-6));
    }

    /** As in R, the nested factor has a contrast within each level of the other, so each cell has its own mean. */
    @ParameterizedTest
    @ValueSource(strings = {"y ~ a/b", "y ~ a + b %in% a"})
    void nestedFixedEffectsFitEachCell(String formula) {
        GlmFit fit = Glm.of(formula)
                .fit(Table.builder()
                        .add("a", new String[] {"p", "p", "p", "q", "q", "q"})
                        .add("b", new String[] {"u", "v", "v", "u", "u", "v"})
                        .add("y", new double[] {1, 2, 4, 5, 7, 16})
                        .build());
        assertThat(fit.coefficients().values().stream()
                        .mapToDouble(value -> value)
                        .toArray())
                .containsExactly(new double[] {1, 5, 2, 10}, within(1e-10));
    }
}
