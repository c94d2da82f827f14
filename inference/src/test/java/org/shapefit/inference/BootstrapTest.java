package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Shape;
import org.shapefit.core.em.MultivariateNormal;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;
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
        double error = Math.sqrt(Glm.of("length ~ 1").fit(TEETH).deviance()) / y.length;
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

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "negative_binomial(2)", "gamma", "inverse_gaussian"})
    void drawsHaveTheirFamilysVariance(String family) {
        GlmFit fit = Glm.of("x ~ 1")
                .withFamily(Family.parse(family).withLink(Link.IDENTITY))
                .fit(Table.of("x", Vectors.of(50, i -> 1 + i % 7)));
        double mean = fit.fitted()[0];
        double variance =
                fit.dispersion() * Access.get().law(fit.model().family()).variance(mean);
        assertThat(Bootstrap.parametric().run(fit).standardErrors()[0])
                .isCloseTo(Math.sqrt(variance / 50), withinPercentage(5));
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
                .isCloseTo(Math.sqrt(result.estimate()[1] / rows.size()), withinPercentage(10));
        AtomicInteger done = new AtomicInteger();
        BootstrapResult some = Bootstrap.parametric()
                .withListener((count, total) -> done.set(count))
                .simulate(new double[1], random -> new double[] {random.nextDouble() < 0.1 ? Double.NaN : 1});
        assertThat(some.failures()).isBetween(150, 250);
        assertThat(some.warnings()).singleElement().asString().contains(some.failures() + " of 2000 replicates failed");
        assertThat(done).hasValue(2000);
    }
}
