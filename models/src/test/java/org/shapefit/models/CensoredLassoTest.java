package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;

class CensoredLassoTest {
    private static final int N = 60;
    private static final double[][] X =
            Matrices.of(N, i -> new double[] {Math.sin(i * i), 100 * Math.cos(3 * i), i % 2, Math.sin(7 * i)});
    private static final double[] FAILURES = Vectors.of(N, i -> X[i][0] - 0.005 * X[i][1] + 0.6 * Math.sin(i * i * i));
    private static final double[] TIMES =
            Vectors.of(N, i -> Math.exp(Math.min(FAILURES[i], 0.8 + Math.cos(i * i + 1))));
    private static final double[] EVENTS = Vectors.of(N, i -> FAILURES[i] <= 0.8 + Math.cos(i * i + 1) ? 1 : 0);

    /** Returns the loss's gradient in the standardised coefficients, pair by pair, as the slides write it. */
    private static double[] gradient(double[][] x, double[] beta) {
        double[] scales = Arrays.stream(Matrices.transpose(x))
                .mapToDouble(
                        column -> Math.sqrt(Vectors.dot(column, column) / N - Math.pow(Vectors.sum(column) / N, 2)))
                .toArray();
        double[] sum = new double[beta.length];
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                double[] apart = Vectors.minus(x[i], x[j]);
                double[] z = Vectors.of(beta.length, k -> apart[k] / scales[k]);
                double gap = Math.log(TIMES[j] / TIMES[i]) + Vectors.dot(apart, beta);
                Vectors.addScaled(
                        sum, i == j ? 0 : EVENTS[i] * Normal.below(gap * Math.sqrt(N) / Vectors.norm(z)) / N / N, z);
            }
        }
        return sum;
    }

    @Test
    void itEqualsOptim() {
        // R 4.2.2: L-BFGS-B on the positive and negative parts.
        LassoPath path =
                CensoredLasso.of(X, TIMES, EVENTS).withPenalties(0, 0.05).fit();
        assertThat(path.coefficients(0))
                .containsExactly(new double[] {0.910855356, -0.003861583, -0.185897957, 0}, within(1e-7));
        assertThat(path.coefficients(1))
                .containsExactly(new double[] {1.138774983, -0.005228622, -0.449485571, -0.093595234}, within(1e-7));
        assertThat(path.losses()).containsExactly(new double[] {0.143565959, 0.132935666}, within(1e-8));
        assertThat(path.selected(0)).containsExactly("x[0]", "x[1]", "x[2]");
        assertThatThrownBy(path::best).hasMessageContaining("withFolds");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 76})
    void everyFitOfAPathMeetsTheSubgradientConditions(int noise) {
        Random random = new Random(1);
        double[][] x =
                Matrices.of(N, i -> Vectors.concat(X[i], random.doubles(noise).toArray()));
        LassoPath path = CensoredLasso.of(x, TIMES, EVENTS).fit();
        assertThat(path.selected(0)).isEmpty();
        assertThat(path.selected(1)).containsExactly("x[0]");
        for (int k = 0; k < 30; k += 4) {
            double[] beta = path.coefficients(k);
            double[] gradient = gradient(x, beta);
            double lambda = path.penalties()[k];
            IntStream.range(0, beta.length)
                    .forEach(j -> assertThat(gradient[j] + lambda * Math.signum(beta[j]))
                            .isCloseTo(0, within(1e-7 + (beta[j] == 0 ? lambda : 0))));
        }
    }

    @Test
    void restrictionsAreInThePredictorsOwnUnits() {
        double[] beta = CensoredLasso.of(X, TIMES, EVENTS)
                .withNames("a", "b", "c", "d")
                .subjectTo("c >= 0; b <= -0.008")
                .withPenalties(0)
                .fit()
                .coefficients(0);
        double[] gradient = gradient(X, beta);
        assertThat(new double[] {gradient[0], beta[1], beta[2], gradient[3]})
                .containsExactly(new double[] {0, -0.008, 0, 0}, within(1e-8));
        assertThat(gradient[1]).isNegative();
        assertThat(gradient[2]).isPositive();
    }

    @Test
    void crossValidationKeepsTheSignal() {
        LassoPath path = CensoredLasso.of(X, TIMES, EVENTS).withFolds(3, 1).fit();
        assertThat(path.selected(path.best())).contains("x[0]", "x[1]");
        assertThat(path.heldOutLosses()[path.best()]).isLessThan(0.7 * path.heldOutLosses()[0]);
        assertThat(path.toString()).contains("(best)");
        // Each of two events is 1 behind each of two later rows.
        assertThat(new GehanLoss(new double[4][1], new double[] {0, 0, 1, 1}, new boolean[] {true, true, false, true})
                        .plain(new double[1]))
                .isEqualTo(4.0 / 16);
    }

    @Test
    void badInputIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CensoredLasso.of(X, FAILURES, EVENTS))
                .withMessageContaining("must be positive");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CensoredLasso.of(X, TIMES, Vectors.filled(N, 2)))
                .withMessageContaining("events[0] is 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CensoredLasso.of(X, TIMES, new double[N]))
                .withMessageContaining("every time is censored");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CensoredLasso.of(Matrices.of(N, i -> new double[] {i, 1}), TIMES, EVENTS))
                .withMessageContaining("column 1");
        assertThat(CensoredLasso.of(Matrices.of(N, i -> new double[] {X[i][0], 3 * X[i][0]}), TIMES, EVENTS)
                        .fit()
                        .warnings())
                .singleElement()
                .asString()
                .contains("collinear");
    }
}
