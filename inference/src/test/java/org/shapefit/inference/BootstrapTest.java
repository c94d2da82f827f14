package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Shape;
import org.shapefit.core.em.MultivariateNormal;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.Isotonic;

class BootstrapTest {
    private static final Table TEETH = Published.read("tooth_growth");

    @Test
    void tansTable2HasTheSameErrorsOnOneThreadAndOnTwo() throws Exception {
        Table table = Published.read("tan_table2");
        LeastSquares problem = LeastSquares.of(Matrices.identity(41), table.numbers("y"))
                .subjectTo(Constraints.shape(Shape.DECREASING, table.numbers("z")));
        Bootstrap bootstrap = Bootstrap.residual().withReplicates(4000);
        for (Callable<BootstrapResult> job : List.<Callable<BootstrapResult>>of(
                () -> bootstrap.run(problem),
                () -> bootstrap.run(Isotonic.of(Shape.DECREASING), table.numbers("z"), table.numbers("y")))) {
            BootstrapResult result = new ForkJoinPool(1).submit(job).get();
            // R 4.2.2, 20,000 replicates.
            assertThat(Vectors.select(result.standardErrors(), new int[] {0, 20, 40}))
                    .containsExactly(new double[] {0.099, 0.078, 0.090}, within(0.004));
            assertThat(new ForkJoinPool(2).submit(job).get().standardErrors()).isEqualTo(result.standardErrors());
            assertThat(result.warnings()).anyMatch(warning -> warning.contains("inconsistent"));
        }
    }

    @Test
    void everySchemeGivesTheErrorOfAMean() {
        double[] y = TEETH.numbers("length");
        // R 4.2.2: sd(length) * sqrt(59) / 60.
        double error = 0.979258;
        for (Bootstrap bootstrap :
                List.of(Bootstrap.residual(), Bootstrap.wild(), Bootstrap.cases(), Bootstrap.parametric())) {
            assertThat(bootstrap.run(Glm.of("length ~ 1").fit(TEETH)).standardErrors()[0])
                    .isCloseTo(error, withinPercentage(5));
            assertThat(bootstrap.run(LeastSquares.of(Matrices.of(y.length, i -> new double[] {1}), y))
                            .standardErrors()[0])
                    .isCloseTo(error, withinPercentage(5));
        }
        assertThat(Bootstrap.cases()
                        .run(TEETH, table -> new double[] {Vectors.sum(table.numbers("length")) / table.rows()})
                        .standardErrors()[0])
                .isCloseTo(error, withinPercentage(5));
    }

    /**
     * The values 1 to 7, seven times over, have mean 4 and sample variance 196/48: μ, μ + μ²/2, and Pearson's estimate
     * twice.
     */
    @ParameterizedTest
    @CsvSource({"poisson, 4", "negative_binomial(2), 12", "gamma, 4.08333", "inverse_gaussian, 4.08333"})
    void drawsHaveTheirFamilysVariance(String family, double variance) {
        GlmFit fit = Glm.of("x ~ 1")
                .withFamily(Family.parse(family).withLink(Link.IDENTITY))
                .fit(Table.of("x", Vectors.of(49, i -> 1 + i % 7)));
        assertThat(Bootstrap.parametric().run(fit).standardErrors()[0])
                .isCloseTo(Math.sqrt(variance / 49), withinPercentage(5));
    }

    @Test
    void theDefaultAllowsForTheDegreesOfFreedomAndTansRecipeDoesNot() {
        GlmFit fit = Glm.of("weight ~ group").fit(Published.read("plant_growth"));
        BootstrapResult allowed = Bootstrap.create().withReplicates(10_000).run(fit);
        // R 4.2.2: the standard error is 0.278782, and Student's interval (-0.0780, 1.0660).
        assertThat(allowed.standardErrors()[2]).isCloseTo(0.278782, withinPercentage(2));
        assertThat(allowed.percentile("group[trt2]", 0.95).upper()).isCloseTo(1.0660, within(0.02));
        assertThat(Bootstrap.residual().withReplicates(10_000).run(fit).standardErrors()[2])
                .isCloseTo(0.278782 * Math.sqrt(27 / 30.0), withinPercentage(2));
    }

    @Test
    void everySchemeCentresOnAQuantilesEstimate() {
        GlmFit fit = Glm.of("y ~ 1")
                .withFamily(Family.quantile(0.9))
                .fit(Table.of("y", Samplers.normal(new SplittableRandom(1), 301)));
        for (Bootstrap bootstrap :
                List.of(Bootstrap.create(), Bootstrap.residual(), Bootstrap.wild(), Bootstrap.parametric())) {
            Interval interval = bootstrap.withReplicates(200).run(fit).percentile(0, 0.95);
            assertThat(interval.estimate()).isBetween(interval.lower(), interval.upper());
            // The large-sample width is 3.92 √(0.09/301)/0.1755 = 0.39.
            assertThat(interval.upper() - interval.lower()).isBetween(0.39 / 2, 0.39 * 2);
        }
    }

    @Test
    void aLostLevelCostsOnlyTheValuesThatRestOnIt() {
        SplittableRandom random = new SplittableRandom(1);
        Table table = Table.of(
                "x",
                random.doubles(50).toArray(),
                "g",
                Vectors.of(50, i -> i == 0 ? 2 : i % 2),
                "y",
                Samplers.normal(random, 50));
        GlmFit fit = Glm.of("y ~ x + factor(g)").fit(table);
        Bootstrap cases = Bootstrap.cases().withReplicates(1000);
        for (BootstrapResult result : List.of(
                cases.ofCombinations(fit, List.of(Combination.parse("x"), Combination.parse("g[2] - g[0]"))),
                cases.run(fit, model -> new double[] {model.coefficients().get("x"), model.predict(table)[0]}))) {
            assertThat(result.replicates(0)).hasSize(1000);
            // A given row is in 1 − 0.98^50 = 64% of the samples.
            assertThat(result.replicates(1).length).isCloseTo(636, within(50));
            assertThat(new int[] {result.failures(), result.jackknifeFailures(0), result.jackknifeFailures(1)})
                    .containsExactly(0, 0, 1);
            assertThat(result.warnings()).singleElement().asString().contains("for them alone");
        }
    }

    @Test
    void bcaMatchesSciPyForASkewedStatistic() {
        List<Double> values =
                IntStream.rangeClosed(1, 20).mapToObj(i -> Math.pow(1.3, i)).toList();
        BootstrapResult result = Bootstrap.cases().withReplicates(40_000).run(values, sample ->
                new double[] {sample.stream().mapToDouble(v -> v).average().orElseThrow()});
        // SciPy 1.10: stats.bootstrap with 400,000 resamples, BCa and percentile.
        assertThat(new double[] {
                    result.bca(0, 0.95).lower(),
                    result.bca(0, 0.95).upper(),
                    result.percentile(0, 0.95).lower(),
                    result.percentile(0, 0.95).upper()
                })
                .containsExactly(new double[] {22.86, 71.26, 20.21, 65.77}, within(0.7));
    }

    @Test
    void emModelsAreBootstrappedByCaseAndFailuresAreCounted() {
        List<double[]> rows = Arrays.stream(TEETH.numbers("length"))
                .mapToObj(y -> new double[] {y})
                .toList();
        BootstrapResult result = Bootstrap.cases()
                .withReplicates(600)
                .run(
                        rows,
                        sample -> MultivariateNormal.of(sample.toArray(double[][]::new))
                                .fit()
                                .parameters());
        assertThat(result.standardErrors()[0])
                .isCloseTo(0.979258, withinPercentage(10)); // R 4.2.2: sd(length) * sqrt(59) / 60.
        AtomicInteger done = new AtomicInteger();
        BootstrapResult some = Bootstrap.parametric()
                .withListener((count, total) -> done.set(count))
                .simulate(new double[1], random -> new double[] {random.nextDouble() < 0.1 ? Double.NaN : 1});
        assertThat(some.failures()).isBetween(150, 250);
        assertThat(some.warnings()).singleElement().asString().contains(some.failures() + " of 2000 replicates failed");
        assertThat(done).hasValue(2000);
    }
}
