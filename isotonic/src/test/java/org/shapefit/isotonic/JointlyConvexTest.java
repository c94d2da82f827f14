package org.shapefit.isotonic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class JointlyConvexTest {
    private static final double[][] X = Matrices.of(24, i -> new double[] {7 * i % 11, 5 * i % 13});
    private static final double[] Y =
            Vectors.of(24, i -> Math.pow(X[i][0] - 4, 2) / 5 + Math.pow(X[i][1] - X[i][0], 2) / 20 + (11 * i % 7 - 3));
    private static final double[] W = Vectors.of(24, i -> 1 + i % 3);
    private static final JointlyConvex BOWL = JointlyConvex.of(Shape.CONVEX, Shape.CONVEX);

    /**
     * CVXOPT 1.3.0 for the squares and SciPy 1.10's linprog for the quantiles, each with all 552 pairs as constraints.
     */
    @Test
    void eachLossIsTheLeastThatAGeneralSolverFinds() {
        assertThat(BOWL.fit(X, Y, W).loss()).isCloseTo(92.116746, within(1e-5));
        assertThat(JointlyConvex.of(Shape.INCREASING_CONVEX, Shape.DECREASING_CONVEX)
                        .fit(X, Y, W)
                        .loss())
                .isCloseTo(332.989834, within(1e-5));
        assertThat(BOWL.withSlopeBounds(1, 0.25).fit(X, Y, W).loss()).isCloseTo(233.112703, within(1e-5));
        // CVXOPT ends with a duality gap of 10⁻⁴ here.
        assertThat(BOWL.withExpectile(0.9).fit(X, Y, W).loss()).isBetween(46.091043 - 1e-4, 46.091043);
        assertThat(BOWL.withQuantile(0.8).fit(X, Y, W).loss()).isCloseTo(16.676650718, within(1e-5));
        assertThat(JointlyConvex.of(Shape.INCREASING_CONCAVE, Shape.CONCAVE)
                        .withQuantile(0.7)
                        .fit(X, Y, W)
                        .loss())
                .isCloseTo(44.055823413, within(1e-5));
    }

    @ParameterizedTest
    @EnumSource(value = Shape.class, mode = EnumSource.Mode.MATCH_ALL, names = ".*CON.*")
    void onePredictorAndItsCopyGiveTheCurveThatHingesDo(Shape shape) {
        Random random = new Random(shape.ordinal());
        double[] x = Vectors.of(60, i -> random.nextInt(25));
        double[] y = Vectors.of(60, i -> shape.curvature() * Math.pow(x[i] - 12, 2) / 30 + random.nextGaussian());
        double[] expected = Isotonic.of(shape).fit(x, y).fitted();
        assertThat(JointlyConvex.of(shape)
                        .fit(Matrices.of(60, i -> new double[] {x[i]}), y)
                        .fitted())
                .containsExactly(expected, within(1e-6));
        assertThat(JointlyConvex.of(shape, shape, shape)
                        .fit(Matrices.of(60, i -> new double[] {x[i], 3 * x[i] + 1, 7}), y)
                        .fitted())
                .containsExactly(expected, within(1e-6));
    }

    /**
     * A projection's residuals are orthogonal to it, and have no positive product with any other member of the cone.
     */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void awkwardRowsMeetTheConditionsForAProjection(int seed) {
        Random random = new Random(seed);
        int size = 2 + seed % 3;
        double[][] x = Matrices.of(
                80,
                i -> Vectors.of(size, c -> seed % 2 == 0 ? random.nextInt(4) : Math.exp(2 * random.nextGaussian())));
        double[] y = Vectors.of(80, i -> Math.log1p(Vectors.sum(x[i])) + random.nextGaussian() / 3);
        double[] weights = Vectors.of(80, i -> i % 9 == 0 ? 0 : Math.exp(2 * random.nextGaussian()));
        JointlyConvexFit fit = JointlyConvex.of(
                        Collections.nCopies(size, Shape.INCREASING_CONCAVE).toArray(Shape[]::new))
                .fit(x, y, weights);
        double[] pulls = Vectors.product(weights, Vectors.minus(y, fit.fitted()));
        double slack = 1e-6 * Vectors.sum(weights);
        assertThat(Vectors.dot(pulls, fit.fitted())).isCloseTo(0, within(slack));
        for (int trial = 0; trial < 300; trial++) {
            double[] normal = Vectors.of(size, c -> random.nextBoolean() ? 0 : random.nextDouble());
            double corner = Vectors.dot(normal, x[random.nextInt(80)]);
            double[] hinge = Vectors.of(80, i -> Math.min(0, Vectors.dot(normal, x[i]) - corner));
            assertThat(Vectors.dot(pulls, hinge)).isLessThanOrEqualTo(slack * Vectors.largest(hinge));
        }
        assertThat(Arrays.stream(fit.slopes()).flatMapToDouble(Arrays::stream)).allMatch(slope -> slope >= 0);
    }

    @Test
    void orderUnitsAndWeightlessRowsChangeNoPredictionEvenFarAway() {
        double[][] other = Matrices.of(
                25,
                i -> i == 24 ? new double[] {-5e9, 4} : new double[] {1.7e9 + 1e3 * X[23 - i][0], 1e-7 * X[23 - i][1]});
        for (JointlyConvex estimator : List.of(BOWL, BOWL.withChosenSlopeBounds())) {
            JointlyConvexModel plain = estimator.fit(X, Y, W).model();
            JointlyConvexModel moved = estimator
                    .fit(
                            other,
                            Vectors.of(25, i -> i == 24 ? 1e30 : 1e5 + 1e-2 * Y[23 - i]),
                            Vectors.of(25, i -> i == 24 ? 0 : 1e-9 * W[23 - i]))
                    .model();
            for (double[] at : new double[][] {{3.3, 4.1}, {-8, 30}, {20, 2}}) {
                assertThat(100 * (moved.predict(1.7e9 + 1e3 * at[0], 1e-7 * at[1]) - 1e5))
                        .isCloseTo(plain.predict(at), within(1e-4));
            }
        }
    }

    /**
     * The values |a| + |b| are convex already. At the origin any slopes from −1 to 1 would do, and at (1, 0) any in b.
     */
    @Test
    void aCornerTakesItsLeastSlopes() {
        double[][] grid = Matrices.of(9, i -> new double[] {Math.floorDiv(i, 3) - 1, i % 3 - 1});
        JointlyConvexFit fit = BOWL.fit(grid, Vectors.of(9, i -> Math.abs(grid[i][0]) + Math.abs(grid[i][1])));
        for (int i = 0; i < 9; i++) {
            assertThat(fit.slopes()[i]).containsExactly(grid[i], within(1e-6));
        }
        assertThat(fit.model().predict(5, -7)).isCloseTo(12, within(1e-5));
        assertThat(fit.model().slopes(new double[][] {{5, -7}})[0]).containsExactly(new double[] {1, -1}, within(1e-6));
        assertThat(fit.model().predict(new double[][] {{Double.NaN, 0}})[0]).isNaN();
        assertThat(fit.model().planes()).isEqualTo(9);
    }

    @Test
    void aChosenBoundTamesTheEdges() {
        Random random = new Random(1);
        double[][] x = Matrices.of(400, i -> random.doubles(2, -1, 1).toArray());
        double[] truth = Vectors.of(400, i -> Vectors.dot(x[i], x[i]));
        double[] y = Vectors.of(80, i -> truth[i] + 0.3 * random.nextGaussian());
        JointlyConvexFit tamed = BOWL.withChosenSlopeBounds().fit(Arrays.copyOf(x, 80), y);
        JointlyConvexFit free = BOWL.fit(Arrays.copyOf(x, 80), y);
        // The true slopes reach 2.
        assertThat(tamed.slopeBounds()[0]).isBetween(1.0, 3.0);
        assertThat(Vectors.norm(Vectors.minus(tamed.model().predict(x), truth)))
                .isLessThan(Vectors.norm(Vectors.minus(free.model().predict(x), truth)));
    }

    /**
     * The check loss does not see how far a response lies above the fit, and a point within the others cannot lift it.
     */
    @Test
    void aWildResponseDoesNotBlurAQuantile() {
        JointlyConvex median = BOWL.withQuantile(0.5);
        double[] high = Vectors.of(24, i -> i == 9 ? 100 : Y[i]);
        double[] wild = Vectors.of(24, i -> i == 9 ? 999_999_999 : Y[i]);
        double[] fitted = median.fit(X, wild).fitted();
        assertThat(Vectors.sum(Vectors.of(24, i -> Math.abs(high[i] - fitted[i]) / 2)))
                .isCloseTo(median.fit(X, high).loss(), within(1e-3));
        assertThat(median.withChosenSlopeBounds().fit(X, wild).slopeBounds()[0]).isLessThan(100);
    }

    /** Responses that are convex already are their own fit, whatever the weights. */
    @Test
    void farAndLightPointsAreFittedToo() {
        double[][] far = Matrices.of(24, i -> i == 0 ? new double[] {1e8, 0} : X[i]);
        for (JointlyConvex estimator : List.of(BOWL, BOWL.withQuantile(0.5))) {
            double[] cone = Vectors.of(24, i -> Vectors.norm(far[i]));
            assertThat(estimator.fit(far, cone).fitted()).containsExactly(cone, within(1e-3));
            double[] bowl = Vectors.of(24, i -> Vectors.dot(X[i], X[i]) / 100);
            assertThat(estimator
                            .fit(X, bowl, Vectors.of(24, i -> i % 2 == 0 ? 1 : 1e-11))
                            .fitted())
                    .containsExactly(bowl, within(1e-6));
        }
    }

    @Test
    void aConstantAndASinglePointAreFlat() {
        assertThat(BOWL.fit(X, Vectors.filled(24, 3)).model().predict(100, -100))
                .isCloseTo(3, within(1e-9));
        assertThat(BOWL.fit(new double[][] {{1, 2}, {1, 2}}, new double[] {4, 6})
                        .model()
                        .predict(9, 9))
                .isCloseTo(5, within(1e-9));
    }

    @Test
    void badInputIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> JointlyConvex.of(Shape.CONVEX, Shape.CONCAVE))
                .withMessageContaining("convex in all its predictors or concave in all");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BOWL.withSlopeBounds(1, Double.NaN))
                .withMessageContaining("0 or more");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BOWL.fit(X, Y, Vectors.of(24, i -> Math.pow(10, -i))))
                .withMessageContaining("12 orders");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BOWL.fit(Matrices.of(10_001, i -> new double[] {i, 0}), new double[10_001]))
                .withMessageContaining("at most 10000 distinct points");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BOWL.withChosenSlopeBounds().fit(Arrays.copyOf(X, 5), new double[5]))
                .withMessageContaining("at least 10 distinct points");
    }
}
