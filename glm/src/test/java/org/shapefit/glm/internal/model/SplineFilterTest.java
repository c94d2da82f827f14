package org.shapefit.glm.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class SplineFilterTest {
    /** By brute force: an integrated random walk has the covariance s²(3t − s)/6 at times s ≤ t. */
    @Test
    void itAgreesWithTheCholeskyFactorOfTheWholeCovariance() {
        SplittableRandom random = new SplittableRandom(1);
        int n = 15;
        double[] x = random.doubles(n).sorted().toArray();
        double[] precisions = random.doubles(n, 0.5, 4).toArray();
        double[] series = random.doubles(n).toArray();
        Cholesky whole = Cholesky.require(
                "covariance",
                Matrices.of(
                        n,
                        i -> Vectors.of(n, j -> {
                            double s = Math.min(x[i], x[j]) - x[0];
                            double t = Math.max(x[i], x[j]) - x[0];
                            return 300 * s * s * (3 * t - s) / 6 + (i == j ? 1 / precisions[i] : 0);
                        })));
        SplineFilter filter = new SplineFilter(x, precisions, 300);
        double[] white = whole.forward(series);
        double[][] steps = Matrices.of(n, j -> whole.forward(Vectors.of(n, i -> i < j ? 0 : 1)));
        assertThat(filter.whiten(series)).containsExactly(white, within(1e-10));
        assertThat(filter.withSteps(white)).containsExactly(Matrices.times(steps, white), within(1e-10));
        assertThat(filter.stepSquares())
                .containsExactly(Vectors.of(n, j -> Vectors.dot(steps[j], steps[j])), within(1e-10));
        assertThat(filter.logDeterminant())
                .isCloseTo(whole.logDeterminant() + Vectors.sum(Vectors.map(precisions, Math::log)), within(1e-10));
    }
}
