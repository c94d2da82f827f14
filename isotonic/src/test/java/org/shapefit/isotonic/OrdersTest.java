package org.shapefit.isotonic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.Shape;
import org.shapefit.core.Solution;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class OrdersTest {
    private static Solution dense(int size, int[][] pairs, int[] nodes, double[] y, double[] w, Constraints more) {
        double[][] rows = Matrices.of(
                pairs.length, k -> Vectors.minus(Vectors.unit(size, pairs[k][1]), Vectors.unit(size, pairs[k][0])));
        return LeastSquares.of(Matrices.of(y.length, i -> Vectors.unit(size, nodes[i])), y)
                .withWeights(w)
                .subjectTo(Constraints.atLeast(rows, new double[rows.length]))
                .subjectTo(more)
                .solve();
    }

    /** The check loss as a linear program: the values, then each row's positive and negative residual. */
    private static double leastCheckLoss(int size, int[][] pairs, int[] nodes, double[] y, double[] w, double level) {
        int n = size + 2 * y.length;
        double[][] order = Matrices.of(
                pairs.length, k -> Vectors.minus(Vectors.unit(n, pairs[k][1]), Vectors.unit(n, pairs[k][0])));
        double[][] split = Matrices.of(
                y.length,
                i -> Vectors.of(n, j -> j == nodes[i] || j == size + 2 * i ? 1 : j == size + 2 * i + 1 ? -1 : 0));
        return QuadraticProgram.of(
                        new double[n][n],
                        Vectors.of(
                                n, j -> j < size ? 0 : -w[(j - size) / 2] * ((j - size) % 2 == 0 ? level : 1 - level)))
                .subjectTo(Constraints.atLeast(order, new double[order.length]))
                .subjectTo(Constraints.equalTo(split, y))
                .subjectTo(Constraints.box(
                        Vectors.of(n, j -> j < size ? Double.NEGATIVE_INFINITY : 0),
                        Vectors.filled(n, Double.POSITIVE_INFINITY)))
                .solve()
                .objective();
    }

    private static double[] weights(Random random, int n) {
        return Vectors.of(n, i -> i > 0 && random.nextInt(6) == 0 ? 0 : Math.exp(2 * random.nextGaussian()));
    }

    private static int[][] umbrella(int size, int peak) {
        return IntStream.range(0, size)
                .mapToObj(k -> new int[] {k, k + Integer.signum(peak - k)})
                .toArray(int[][]::new);
    }

    @Property(tries = 300, seed = "1")
    void anyGraphEqualsTheGeneralSolver(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(14);
        int[] names = IntStream.range(0, size).map(k -> (k * 17 + 3) % size).toArray();
        int[][] pairs = Stream.generate(() ->
                        random.ints(2, 0, size).sorted().map(k -> names[k]).toArray())
                .limit(random.nextInt(3 * size))
                .toArray(int[][]::new);
        int[] nodes = random.ints(1 + random.nextInt(25), 0, size).toArray();
        double[] y = Vectors.of(nodes.length, i -> Math.round(8 * random.nextGaussian()) / 4.0);
        double[] w = weights(random, y.length);
        OrderedIsotonic estimator = OrderedIsotonic.of(PartialOrder.of(size, pairs));
        OrderedFit fit = estimator.withBounds(-1, 2).fit(nodes, y, w);
        assertThat(fit.loss())
                .isCloseTo(
                        dense(
                                        size,
                                        pairs,
                                        nodes,
                                        y,
                                        w,
                                        Constraints.box(Vectors.filled(size, -1), Vectors.filled(size, 2)))
                                .objective(),
                        within(1e-9));
        OrderedFit quantile = estimator.withQuantile(0.3).fit(nodes, y, w);
        assertThat(quantile.loss()).isCloseTo(leastCheckLoss(size, pairs, nodes, y, w, 0.3), within(1e-8));
        for (double[] values : List.of(fit.values(), quantile.values())) {
            assertThat(Arrays.stream(pairs).allMatch(pair -> values[pair[0]] <= values[pair[1]]))
                    .isTrue();
        }
    }

    @Property(tries = 200, seed = "2")
    void severalPredictorsEqualTheGeneralSolverAndPredictInOrder(@ForAll long seed) {
        Random random = new Random(seed);
        int d = 1 + random.nextInt(4);
        int n = 1 + random.nextInt(70);
        int levels = 2 + random.nextInt(12);
        Shape[] shapes = Stream.generate(() -> random.nextBoolean() ? Shape.INCREASING : Shape.DECREASING)
                .limit(d)
                .toArray(Shape[]::new);
        double[][] x = Matrices.of(n, i -> Vectors.of(d, c -> random.nextInt(levels)));
        double[] y = Vectors.of(n, i -> shapes[0].direction() * x[i][0] / levels + random.nextGaussian());
        double[] w = weights(random, n);
        java.util.function.BiPredicate<double[], double[]> below =
                (a, b) -> IntStream.range(0, d).allMatch(c -> shapes[c].direction() * (b[c] - a[c]) >= 0);
        int[][] pairs = IntStream.range(0, n * n)
                .mapToObj(k -> new int[] {k / n, k % n})
                .filter(p -> p[0] != p[1] && below.test(x[p[0]], x[p[1]]))
                .toArray(int[][]::new);
        ComponentwiseFit fit = ComponentwiseIsotonic.of(shapes).fit(x, y, w);
        int[] rows = IntStream.range(0, n).toArray();
        assertThat(fit.loss())
                .isCloseTo(dense(n, pairs, rows, y, w, Constraints.none(n)).objective(), within(1e-9));
        assertThat(fit.model().predict(x)).containsExactly(fit.fitted());
        if (n < 25) {
            assertThat(ComponentwiseIsotonic.of(shapes)
                            .withQuantile(0.8)
                            .fit(x, y, w)
                            .loss())
                    .isCloseTo(leastCheckLoss(n, pairs, rows, y, w, 0.8), within(1e-8));
        }
        double[] low = Vectors.of(d, c -> levels * random.nextDouble() - shapes[c].direction());
        for (int k = 0; k < 30; k++) {
            double[] high = Vectors.step(low, 0.2, Vectors.of(d, c -> shapes[c].direction() * random.nextDouble()));
            assertThat(fit.model().predict(high))
                    .isGreaterThanOrEqualTo(fit.model().predict(low));
            low = high;
        }
    }

    @Test
    void theGridSweepEqualsMinimumCutsOnALargeGrid() {
        Random random = new Random(3);
        double[] y = Vectors.of(70 * 90, k -> (k / 90 + k % 90) / 50.0 + random.nextGaussian());
        double[] w = weights(random, y.length);
        int[][] pairs = IntStream.range(0, 2 * y.length)
                .mapToObj(e -> new int[] {e / 2, e / 2 + (e % 2 == 0 ? 90 : e / 2 % 90 < 89 ? 1 : 0)})
                .filter(p -> p[1] < y.length)
                .toArray(int[][]::new);
        assertThat(Vectors.largest(Vectors.minus(
                        OrderedIsotonic.of(PartialOrder.grid(70, 90)).fit(y, w).values(),
                        OrderedIsotonic.of(PartialOrder.of(y.length, pairs))
                                .fit(y, w)
                                .values())))
                .isLessThan(1e-12);
    }

    @Property(tries = 200, seed = "4")
    void unimodalIsTheBestUmbrella(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(8);
        int[] nodes = random.ints(1 + random.nextInt(14), 0, size).toArray();
        double[] x = Arrays.stream(nodes).asDoubleStream().toArray();
        double[] y = Vectors.of(x.length, i -> 2 * random.nextGaussian());
        double[] w = weights(random, x.length);
        Constraints box = Constraints.box(Vectors.filled(size, -1), Vectors.filled(size, 0.5));
        ToDoubleFunction<IntToDoubleFunction> best =
                loss -> IntStream.range(0, size).mapToDouble(loss).min().orElseThrow();
        assertThat(Isotonic.unimodal().fit(x, y, w).loss())
                .isCloseTo(
                        best.applyAsDouble(
                                peak -> dense(size, umbrella(size, peak), nodes, y, w, Constraints.none(size))
                                        .objective()),
                        within(1e-9));
        assertThat(Isotonic.unimodal().withBounds(-1, 0.5).fit(x, y, w).loss())
                .isCloseTo(
                        best.applyAsDouble(peak -> dense(size, umbrella(size, peak), nodes, y, w, box)
                                .objective()),
                        within(1e-9));
        assertThat(Isotonic.unimodal().withQuantile(0.7).fit(x, y, w).loss())
                .isCloseTo(
                        best.applyAsDouble(peak -> leastCheckLoss(size, umbrella(size, peak), nodes, y, w, 0.7)),
                        within(1e-8));
        assertThat(Isotonic.of(Shape.DECREASING).withQuantile(0.2).fit(x, y, w).loss())
                .isCloseTo(leastCheckLoss(size, umbrella(size, 0), nodes, y, w, 0.2), within(1e-8));
        assertThat(OrderedIsotonic.of(PartialOrder.umbrella(size, size - 1))
                        .fit(nodes, y, w)
                        .loss())
                .isCloseTo(Isotonic.of(Shape.INCREASING).fit(x, y, w).loss(), within(1e-9));
    }

    @Property(tries = 400, seed = "5")
    void boundedShapesEqualTheGeneralSolver(@ForAll long seed, @ForAll Shape shape) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(50);
        double[] x = Vectors.of(n, i -> i + 0.9 * random.nextDouble());
        double[] y = Vectors.of(
                n,
                i -> (shape.curvature() < 0 ? -3 : 3) * (Math.pow(2 * x[i] / n - 1, 2) - 0.4) + random.nextGaussian());
        double[] expected = LeastSquares.of(Matrices.identity(n), y)
                .subjectTo(Constraints.shape(shape, x))
                .subjectTo(Constraints.box(Vectors.filled(n, -0.6), Vectors.filled(n, 0.7)))
                .solve()
                .parameters();
        assertThat(Isotonic.of(shape).withBounds(-0.6, 0.7).fit(x, y).fitted()).containsExactly(expected, within(1e-9));
    }

    @Test
    void centringAndInversePredictionFindADose() {
        double[] dose = {1, 2, 3, 4};
        IsotonicModel model = Isotonic.of(Shape.INCREASING)
                .withCentring()
                .fit(dose, new double[] {0.1, 0.5, 0.1, 0.8}, new double[] {4, 3, 1, 4})
                .model();
        // Doses 2 and 3 pool to 0.4, at the weighted mean dose 2.25.
        assertThat(model.breakpoints()).containsExactly(1, 2.25, 4);
        assertThat(model.inverse(0.6)).isCloseTo(3.125, within(1e-14));
        assertThat(model.inverse(0.9)).isNaN();
        assertThat(Isotonic.of(Shape.INCREASING)
                        .withBounds(0, 1)
                        .withCentring()
                        .fit(dose, new double[] {0, 0, 0.5, 1})
                        .predict(2))
                .isZero();
    }

    @Test
    void directionAndModeAreFound() {
        double[] x = {1, 2, 3, 4};
        assertThat(Isotonic.monotone().fit(x, new double[] {5, 6, 2, 1}).shape())
                .contains(Shape.DECREASING);
        assertThat(Isotonic.unimodal().fit(x, new double[] {1, 0, 7, 2}).model().mode())
                .isEqualTo(3);
        assertThat(OrderedIsotonic.of(PartialOrder.tree(3, 1))
                        .fit(new double[] {1, 3, 5})
                        .values())
                .containsExactly(2, 2, 5);
    }

    @Test
    void aCycleIsNamed() {
        assertThatThrownBy(() -> PartialOrder.of(5, new int[][] {{0, 1}, {1, 4}, {4, 2}, {2, 1}}))
                .hasMessageContaining("1 <= 4 <= 2 <= 1");
    }
}
