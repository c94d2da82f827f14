package org.shapefit.core.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;

/** Clusters so far apart that each row's component is certain, so the maximum is that of each cluster alone. */
class TightClustersTest {
    private static double[][] cluster(int rows, double east, double north, long seed) {
        Random random = new Random(seed);
        return Matrices.of(rows, i -> new double[] {east + random.nextGaussian(), north + 0.5 * random.nextGaussian()});
    }

    private static double[][] joined(double[][]... clusters) {
        return Arrays.stream(clusters).flatMap(Arrays::stream).toArray(double[][]::new);
    }

    private static double alone(double[][] rows, int total) {
        MultivariateNormal normal = MultivariateNormal.of(rows);
        return normal.fit().objective() + rows.length * Math.log((double) rows.length / total);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e6, 1e9})
    void tightIsNotCollapsed(double apart) {
        double[][] first = cluster(20, apart, 10 * apart, 1);
        double[][] second = cluster(8, -apart, 3 * apart, 2);
        assertThat(GaussianMixture.of(joined(first, second), 2, GaussianMixture.Covariance.FULL)
                        .fit()
                        .objective())
                .isCloseTo(alone(first, 28) + alone(second, 28), within(1e-5));
    }

    @Test
    void twoThatOverlapAreResolvedBesideAFarOne() {
        double[][] near = joined(cluster(60, 0, 0, 1), cluster(60, 3, 1, 2));
        double[][] far = cluster(30, 1e7, 1e7, 3);
        double expected = GaussianMixture.of(near, 2, GaussianMixture.Covariance.FULL)
                        .fit()
                        .objective()
                + 120 * Math.log(0.8)
                + alone(far, 150);
        assertThat(GaussianMixture.of(joined(near, far), 3, GaussianMixture.Covariance.FULL)
                        .fit()
                        .objective())
                .isCloseTo(expected, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = {"SPHERICAL", "DIAGONAL", "FULL"})
    void aFloorHoldsAComponentOfTiedRows(GaussianMixture.Covariance form) {
        GaussianMixture free =
                GaussianMixture.of(joined(Matrices.of(10, i -> new double[] {50, 50}), cluster(30, 0, 0, 1)), 2, form);
        assertThat(Em.of(free).fit(free.start(1)).converged()).isFalse();
        GaussianMixture floored = free.withVarianceFloor(0.01);
        Maximum best = floored.fit();
        int tied = floored.mean(best.parameters(), 0)[0] > 25 ? 0 : 1;
        assertThat(Arrays.stream(floored.covariance(best.parameters(), tied))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .containsExactly(new double[] {0.01, 0, 0, 0.01}, within(1e-12));
        assertThat(floored.weights(best.parameters())[tied]).isCloseTo(0.25, within(1e-12));
        assertThat(floored.ownConstraints().lower()).containsOnly(0.01);
    }

    @Test
    void rowsOnALineAreRaisedAcrossItOnly() {
        GaussianMixture line = GaussianMixture.of(
                        Matrices.of(5, i -> new double[] {i, i}), 1, GaussianMixture.Covariance.FULL)
                .withVarianceFloor(0.5);
        // The eigenvalues 4 and 0 become 4 and 0.5.
        assertThat(line.fit().parameters()).containsExactly(new double[] {2, 2, 2.25, 1.75, 2.25}, within(1e-9));
        assertThatThrownBy(line.fit()::standardErrors).isInstanceOf(SolverException.class);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GaussianMixture.of(cluster(9, 0, 0, 1), 2, GaussianMixture.Covariance.PROPORTIONAL)
                        .withVarianceFloor(1))
                .withMessageContaining("proportional");
    }
}
