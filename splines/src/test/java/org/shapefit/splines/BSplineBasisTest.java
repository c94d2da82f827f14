package org.shapefit.splines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class BSplineBasisTest {
    private static BSplineBasis random(Random random, int degree) {
        double[] knots = random.doubles(random.nextInt(7), 0.02, 0.98).toArray();
        if (degree > 1 && knots.length > 2 && random.nextBoolean()) {
            knots[1] = knots[0];
        }
        return BSplineBasis.of(0, knots, 1, degree);
    }

    @Test
    void matchesR() {
        // R 4.2.2: splineDesign(c(0,0,0,0,1,4,10,10,10,10), 2.5, derivs = 0:2).
        BSplineBasis basis = BSplineBasis.of(0, new double[] {4, 1}, 10, 3);
        assertThat(basis.values(2.5))
                .containsExactly(
                        new double[] {0, 0.0703125, 0.6640625, 0.251736111111111, 0.0138888888888889, 0},
                        within(1e-14));
        assertThat(basis.derivatives(2.5, 1))
                .containsExactly(
                        new double[] {0, -0.140625, -0.078125, 0.190972222222222, 0.0277777777777778, 0},
                        within(1e-14));
        assertThat(basis.derivatives(2.5, 2))
                .containsExactly(
                        new double[] {0, 0.1875, -0.229166666666667, 0.00462962962962963, 0.037037037037037, 0},
                        within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 7})
    void roughnessOfACubicIsItsClosedForm(int degree) {
        BSplineBasis basis = BSplineBasis.of(1, new double[] {1.1, 2, 2, 2.7}, 3, degree);
        double[] x = Vectors.of(101, i -> 1 + i / 50.0);
        double[] beta = LeastSquares.of(basis.design(x), Vectors.of(x.length, i -> Math.pow(x[i], 3)))
                .solve()
                .parameters();
        // ∫(6x)² from 1 to 3.
        assertThat(Vectors.dot(beta, Matrices.times(basis.roughnessPenalty(), beta)))
                .isCloseTo(312, within(1e-6));
    }

    @Property(tries = 400, seed = "1")
    void constrainedCurvesHaveTheirShapeEverywhere(@ForAll long seed, @ForAll Shape shape) {
        Random random = new Random(seed);
        BSplineBasis basis = random(random, 1 + random.nextInt(5));
        double[] beta = QuadraticProgram.of(
                        Matrices.identity(basis.size()), Vectors.of(basis.size(), i -> random.nextGaussian()))
                .subjectTo(basis.constraints(shape))
                .solve()
                .parameters();
        double[][] design = basis.design(Vectors.of(401, i -> i / 400.0));
        double[] curve = Matrices.times(design, beta);
        for (int i = 1; i < curve.length - 1; i++) {
            assertThat(Vectors.sum(design[i])).isCloseTo(1, within(1e-13));
            assertThat(shape.direction() * (curve[i] - curve[i - 1])).isGreaterThan(-1e-12);
            assertThat(shape.curvature() * (curve[i + 1] - 2 * curve[i] + curve[i - 1]))
                    .isGreaterThan(-1e-12);
        }
    }

    @Test
    void admitsAMonotoneCubicWhoseOwnControlPolygonIsNot() {
        BSplineBasis basis = BSplineBasis.of(0, new double[0], 1, 3);
        // The Bernstein coefficients of (2x − 1)³.
        double[] slack = Matrices.times(basis.constraints(Shape.INCREASING).rows(), new double[] {-1, 1, -1, 1});
        assertThat(Arrays.stream(slack).min().orElseThrow()).isGreaterThan(-1e-14);
    }

    @Test
    void refusesBadKnots() {
        assertThatThrownBy(() -> BSplineBasis.of(0, new double[] {1}, 1, 3))
                .hasMessageContaining("knot 1 is not strictly inside");
        assertThatThrownBy(() -> BSplineBasis.of(0, new double[] {0.5, 0.5}, 1, 1))
                .hasMessageContaining("more than 1 time");
    }
}
