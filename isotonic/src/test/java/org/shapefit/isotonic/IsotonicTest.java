package org.shapefit.isotonic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Constraints;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class IsotonicTest {
    private static double[] shuffled(double[] values, long seed) {
        List<Double> list = new ArrayList<>(Arrays.stream(values).boxed().toList());
        Collections.shuffle(list, new Random(seed));
        return Vectors.of(values.length, list::get);
    }

    /** Rows with ties, uneven gaps and weights that span the given powers of ten. */
    private static double[][] rows(long seed, int decades) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(60);
        double[] x = Vectors.of(n, i -> Math.pow(random.nextInt(40), 2) / 100);
        double bend = random.nextGaussian() / 10;
        double noise = Math.pow(10, -random.nextInt(4));
        return new double[][] {
            x,
            Vectors.of(n, i -> bend * (x[i] - 6) * (x[i] - 6) + noise * random.nextGaussian()),
            Vectors.of(n, i -> Math.pow(10, decades * random.nextDouble()))
        };
    }

    @Property(tries = 1500, seed = "1")
    void equalsTheDenseSolver(@ForAll long seed, @ForAll Shape shape, @ForAll boolean wildWeights) {
        double[][] rows = rows(seed, wildWeights ? 12 : 1);
        double[] x = rows[0];
        double[] distinct = Arrays.stream(x).distinct().sorted().toArray();
        double[][] design = Matrices.of(
                x.length,
                i -> Vectors.scaled(
                        Math.sqrt(rows[2][i]), Vectors.unit(distinct.length, Arrays.binarySearch(distinct, x[i]))));
        double[] expected = LeastSquares.of(design, Vectors.of(x.length, i -> Math.sqrt(rows[2][i]) * rows[1][i]))
                .subjectTo(Constraints.shape(shape, distinct))
                .solve()
                .parameters();
        assertThat(Isotonic.of(shape).fit(x, rows[1], rows[2]).predict(distinct))
                .containsExactly(expected, within(1e-9));
    }

    @Property(tries = 300, seed = "2")
    void hasItsShapeOnAFineGridBeyondTheDataToo(@ForAll long seed, @ForAll Shape shape) {
        double[][] rows = rows(seed, 1);
        double[] grid = Vectors.of(500, i -> -5 + 0.05 * i);
        double[] curve = Isotonic.of(shape).fit(rows[0], rows[1], rows[2]).predict(grid);
        for (int i = 1; i < grid.length - 1; i++) {
            assertThat(shape.direction() * (curve[i] - curve[i - 1])).isGreaterThanOrEqualTo(0);
            assertThat(shape.curvature() * (curve[i + 1] - 2 * curve[i] + curve[i - 1]))
                    .isGreaterThan(-1e-12);
        }
    }

    @Property(tries = 300, seed = "3")
    void ignoresRowOrderAndUnits(@ForAll long seed, @ForAll Shape shape) {
        double[][] rows = rows(seed, 1);
        Random random = new Random(seed);
        double[] units = Vectors.of(3, i -> Math.pow(10, random.nextInt(581) - 290));
        double[][] other = Matrices.of(
                3, c -> shuffled(Vectors.of(rows[c].length, i -> (rows[c][i] + (c < 2 ? 7 : 0)) * units[c]), seed));
        double[] back = Arrays.stream(
                        Isotonic.of(shape).fit(other[0], other[1], other[2]).fitted())
                .map(v -> v / units[1] - 7)
                .toArray();
        assertThat(back)
                .containsExactly(
                        shuffled(
                                Isotonic.of(shape)
                                        .fit(rows[0], rows[1], rows[2])
                                        .fitted(),
                                seed),
                        within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"false, 49.999618885", "true, 3926.496368982"})
    void solvesTheLiSwetitsProblems(boolean wavy, double optimum) {
        // Optima of the LISWET family (Li and Swetits, 1993), as residual sums of squares.
        double[] t = Vectors.of(10_002, i -> i / 10_001.0);
        double[] y = Vectors.of(
                t.length, i -> (wavy ? Math.sin(4 * Math.PI * t[i]) : t[i] * t[i]) + 0.1 * Math.sin(i + 1.0));
        assertThat(Isotonic.of(Shape.CONVEX).fit(t, y).loss()).isCloseTo(optimum, withinPercentage(1e-7));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 1e-6, 1e-3, 1})
    void largeConvexFitsMeetTheOptimalityConditions(double noise) {
        Random random = new Random(4);
        int n = 1 << 16;
        double[] x = Vectors.of(n, i -> (double) i / n);
        double[] y = Vectors.of(n, i -> x[i] * x[i] + noise * random.nextGaussian());
        double[] fitted = Isotonic.of(Shape.CONVEX).fit(x, y).fitted();
        // Groeneboom, Jongbloed and Wellner: the twice-summed residuals are never positive, and zero at each bend.
        double once = 0;
        double twice = 0;
        for (int i = 0; i < n - 2; i++) {
            once += y[i] - fitted[i];
            twice += once / n;
            double bend = fitted[i] - 2 * fitted[i + 1] + fitted[i + 2];
            assertThat(bend).isGreaterThan(-1e-14);
            assertThat(twice).isBetween(bend > 1e-13 ? -1e-9 : Double.NEGATIVE_INFINITY, 1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void largeUnsortedFitsMatchTheGreatestConvexMinorant(int layout) {
        Random random = new Random(layout);
        int n = 300_000;
        double[] x = Vectors.of(n, i -> switch (layout) {
            case 0 -> random.nextGaussian();
            case 1 -> random.nextInt(5);
            case 2 -> Math.exp(200 * (random.nextDouble() - 0.5)) * (random.nextBoolean() ? 1 : -1);
            default -> i == 0 ? -Double.MAX_VALUE : i == 1 ? Double.MAX_VALUE : random.nextInt(100_000);
        });
        double[] y = Vectors.of(n, i -> Math.tanh(x[i]) + random.nextGaussian());
        double[] fitted = Isotonic.of(Shape.INCREASING).fit(x, y).fitted();
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> x[i]))
                .mapToInt(i -> i)
                .toArray();
        double sum = 0;
        double worst = 0;
        for (int k = 0; k < n; k++) {
            sum += y[order[k]] - fitted[order[k]];
            double rise = k + 1 < n ? fitted[order[k + 1]] - fitted[order[k]] : 1;
            boolean tied = k + 1 < n && x[order[k + 1]] == x[order[k]];
            worst = Math.max(worst, tied ? Math.abs(rise) : rise > 0 ? Math.abs(sum) : Math.max(-sum, -1e9 * rise));
        }
        assertThat(worst).isLessThan(1e-7);
    }

    @Test
    void rowsOfWeightZeroGetThePrediction() {
        IsotonicFit fit = Isotonic.of(Shape.INCREASING)
                .fit(new double[] {1, 2, 3, 4, 5}, new double[] {500, 2, -300, 6, -9}, new double[] {0, 1, 0, 1, 0});
        assertThat(fit.fitted()).containsExactly(2, 2, 4, 6, 6);
        assertThat(fit.loss()).isZero();
    }

    @Test
    void keepsOnlyTheBreakpointsAndFollowsTheChosenRuleBeyondThem() {
        double[] x = {0, 1, 2, 3, 4};
        double[] y = {2, 1, 0, 2, 4};
        Isotonic convex = Isotonic.of(Shape.CONVEX);
        assertThat(convex.fit(x, y).model().breakpoints()).containsExactly(0, 2, 4);
        assertThat(convex.fit(x, y).predict(new double[] {-1, 5})).containsExactly(new double[] {3, 6}, within(1e-14));
        assertThat(convex.withExtrapolation(Extrapolation.CONSTANT).fit(x, y).predict(9))
                .isCloseTo(4, within(1e-14));
        assertThat(convex.withExtrapolation(Extrapolation.MISSING).fit(x, y).predict(9))
                .isNaN();
    }

    @Test
    void refusesBadRowsByNameAndIndex() {
        Isotonic rising = Isotonic.of(Shape.INCREASING);
        double[] good = {1, 2};
        assertThatThrownBy(() -> rising.fit(good, new double[] {1, Double.NaN})).hasMessageContaining("y[1] is NaN");
        assertThatThrownBy(() -> rising.fit(good, good, new double[] {-1, 1})).hasMessageContaining("weights[0] is -1");
        assertThatThrownBy(() -> rising.fit(good, good, new double[2])).hasMessageContaining("every weight is zero");
        assertThatThrownBy(() -> rising.fit(good, new double[3])).hasMessageContaining("y has 3 values");
    }
}
