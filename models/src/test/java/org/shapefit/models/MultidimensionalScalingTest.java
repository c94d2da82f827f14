package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class MultidimensionalScalingTest {
    private static final double[][] NOISY = Matrices.of(
            9,
            a -> Vectors.of(
                    9,
                    b -> Math.hypot(Math.sin(a * a) - Math.sin(b * b), Math.cos(3 * a) - Math.cos(3 * b))
                            * (1 + 0.3 * Math.sin(a * b + a + b))));

    private static double[][] distances(double[][] points) {
        return Matrices.of(
                points.length, i -> Vectors.of(points.length, j -> Vectors.norm(Vectors.minus(points[i], points[j]))));
    }

    private static double[][] cloud(int n, int dimensions) {
        Random random = new Random(n);
        return Matrices.of(n, i -> random.doubles(dimensions).toArray());
    }

    private static void assertEqual(double[][] actual, double[][] expected, double tolerance) {
        IntStream.range(0, expected.length)
                .forEach(i -> assertThat(actual[i]).containsExactly(expected[i], within(tolerance)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-12})
    void theStressIsOptimsInAnyUnit(double unit) {
        // R 4.2.2: the least of 40 runs of optim's BFGS, without weights and with them.
        double[][] given = Matrices.scaled(unit, NOISY);
        Configuration plain = MultidimensionalScaling.of(given).fit();
        assertThat(plain.rawStress() / unit / unit).isCloseTo(2.4185908949, within(1e-8));
        assertThat(Math.pow(
                                Vectors.norm(Arrays.stream(Matrices.step(distances(plain.points()), -1, given))
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray()),
                                2)
                        / 2)
                .isCloseTo(plain.rawStress(), withinPercentage(1e-8));
        assertThat(plain.warnings()).isEmpty();
        double[][] gappy =
                Matrices.of(9, a -> Vectors.of(9, b -> b > a || (a + b) % 7 == 0 ? Double.NaN : given[a][b]));
        assertThat(MultidimensionalScaling.of(gappy)
                        .withWeights(Matrices.of(9, a -> Vectors.of(9, b -> 1 + (a + b) % 3)))
                        .withStarts(20, 2)
                        .fit()
                        .stress())
                .isCloseTo(0.1356536226, within(1e-8));
    }

    @Test
    void nonMetricStressIsIsoMdssAndNeedsOnlyTheOrder() {
        // MASS 7.3: the least of 30 runs of isoMDS.
        for (double[][] given : List.of(
                NOISY,
                Matrices.of(
                        9,
                        a -> Arrays.stream(NOISY[a]).map(d -> Math.expm1(3 * d)).toArray()))) {
            assertThat(MultidimensionalScaling.of(given).nonMetric().fit().stress())
                    .isCloseTo(0.065678204, within(1e-7));
        }
    }

    @Test
    void tiedDissimilaritiesNeedNoEqualDistances() {
        double[][] ratings = Matrices.of(
                20,
                i -> Arrays.stream(distances(cloud(20, 2))[i])
                        .map(d -> Math.ceil(3 * d))
                        .toArray());
        Configuration fit =
                MultidimensionalScaling.of(ratings).nonMetric().withStarts(1, 1).fit();
        // The cloud itself has no stress.
        assertThat(fit.stress()).isLessThan(1e-4);
        assertThat(fit.toString()).contains("order alone");
        assertEqual(fit.disparities(), distances(fit.points()), 1e-2);
    }

    @Test
    void exactDistancesAreRecoveredDespiteGapsAndTwins() {
        double[][] points = cloud(130, 3);
        points[5] = points[4];
        double[][] all = distances(points);
        double[][] gappy =
                Matrices.of(130, i -> Vectors.of(130, j -> (i * j + i + j) % 5 == 1 ? Double.NaN : all[i][j]));
        assertEqual(
                distances(MultidimensionalScaling.of(gappy)
                        .withDimensions(3)
                        .fit()
                        .points()),
                all,
                1e-6);
    }

    @Test
    void fixedObjectsPutTheMapInPlace() {
        double[][] points = Matrices.of(12, i -> Vectors.step(new double[] {4e5, 5e6}, 100, cloud(12, 2)[i]));
        MultidimensionalScaling two = MultidimensionalScaling.of(distances(points))
                .withFixed(0, points[0])
                .withFixed(7, points[7]);
        Configuration fit = two.withFixed(3, points[3]).fit();
        assertEqual(fit.points(), points, 1e-4);
        assertThat(fit.warnings()).isEmpty();
        assertThat(two.fit().warnings()).singleElement().asString().contains("mirrored");
    }

    @Test
    void badInputIsNamed() {
        double gap = Double.NaN;
        Map.of(
                        "[1][0] is 2.0, but [0][1] is 1.0",
                        new double[][] {{0, 1}, {2, 0}},
                        "similarities",
                        new double[][] {{1, 0.5}, {0.5, 1}},
                        "not negative",
                        new double[][] {{0, -1}, {-1, 0}},
                        "from object 0 to 2",
                        new double[][] {{0, 1, gap}, {1, 0, gap}, {gap, gap, 0}},
                        "no pair",
                        new double[][] {{0, gap}, {gap, 0}},
                        "every dissimilarity is 0",
                        new double[3][3],
                        "dissimilarities[1]",
                        new double[][] {{0, 1}, {1}})
                .forEach((cause, matrix) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> MultidimensionalScaling.of(matrix)
                                .withDimensions(1)
                                .fit())
                        .withMessageContaining(cause));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MultidimensionalScaling.of(NOISY)
                        .nonMetric()
                        .withFixed(0, 1, 2)
                        .fit())
                .withMessageContaining("no scale");
    }
}
