package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.SparseMatrix;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The references are from R 4.2.2. */
class TransmissionTomographyTest {
    private static final double OPEN = Double.POSITIVE_INFINITY;
    private static final double[][] LENGTHS =
            Matrices.of(15, i -> Vectors.of(6, j -> Math.max(0, Math.sin(i * j + i + 2 * j))));
    private static final double[] COUNTS = Vectors.of(
            15,
            i -> Math.rint(1000
                    * Math.exp(-Vectors.dot(LENGTHS[i], new double[] {0.5, 0.2, 0, 0.8, 0.3, 0.1}))
                    * (1 + 0.1 * Math.sin(i * i))));

    private static SparseMatrix sparse(double[][] dense) {
        SparseMatrix.Builder builder = SparseMatrix.builder(dense.length, dense[0].length);
        IntStream.range(0, dense.length)
                .forEach(i -> IntStream.range(0, dense[0].length).forEach(j -> builder.add(i, j, dense[i][j])));
        return builder.build();
    }

    private static TransmissionTomography scan() {
        return TransmissionTomography.of(sparse(LENGTHS), COUNTS, Vectors.filled(15, 1000));
    }

    @Test
    void withoutAPriorItIsPoissonRegression() {
        // glm(counts ~ 0 + I(-lengths), poisson, offset = log(blank)), without the pixel that is fixed.
        Reconstruction fit = scan().withBounds(new double[6], new double[] {OPEN, OPEN, 0, OPEN, OPEN, OPEN})
                .fit();
        assertThat(fit.attenuation())
                .containsExactly(
                        new double[] {0.4304986662, 0.2503827531, 0, 0.903089051, 0.254972339, 0.1131932259},
                        within(1e-8));
        assertThat(fit.deviance()).isCloseTo(23.7910572072, within(1e-8));
        assertThat(fit.fitted()[3])
                .isCloseTo(1000 * Math.exp(-Vectors.dot(LENGTHS[3], fit.attenuation())), within(1e-9));
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void boundsAndPriorsMatchOptim() {
        // optim's L-BFGS-B
        TransmissionTomography bounded =
                scan().withBounds(new double[6], new double[] {OPEN, OPEN, OPEN, 0.7, OPEN, OPEN});
        assertThat(bounded.fit().attenuation())
                .containsExactly(new double[] {0.4736725, 0.2154278, 0, 0.7, 0.2986405, 0.1562419}, within(1e-6));
        assertThat(bounded.withSmoothing(500, 3).fit().attenuation())
                .containsExactly(
                        new double[] {0.4451866, 0.2207720, 0.0683563, 0.6317514, 0.3156952, 0.1703137}, within(1e-6));
        assertThat(bounded.withEdges(0.1)
                        .withSmoothing(500, new int[][] {{0, 1}, {2, 1}, {3, 4}, {4, 5}, {0, 3}, {1, 4}, {2, 5}})
                        .fit()
                        .attenuation())
                .containsExactly(
                        new double[] {0.4498329, 0.2179967, 0.0609044, 0.7, 0.2651441, 0.1638229}, within(1e-6));
    }

    @Test
    void exactCountsGiveThePictureInAnyUnit() {
        double[][] tiny = Matrices.scaled(1e-9, LENGTHS);
        double[] picture = {5e9, 0, 2e9, 0, 3e9, 1e8};
        double[] counts = Vectors.of(15, i -> i == 4 ? 0 : 1e9 * Math.exp(-Vectors.dot(tiny[i], picture)));
        assertThat(TransmissionTomography.of(sparse(tiny), counts, Vectors.of(15, i -> i == 4 ? 0 : 1e9))
                        .fit()
                        .attenuation())
                .containsExactly(picture, within(10.0));
    }

    @Test
    void pixelsThatTheRaysDoNotDetermineAreNamed() {
        SparseMatrix lengths = sparse(new double[][] {{1, 0, 0}, {0, 1, 0}});
        double[] blank = {100, 100};
        assertThat(TransmissionTomography.of(lengths, new double[] {50, 20}, blank)
                        .fit()
                        .toString())
                .contains("No ray crosses pixels 2");
        TransmissionTomography dark = TransmissionTomography.of(lengths, new double[] {50, 0}, blank);
        assertThatIllegalArgumentException()
                .isThrownBy(dark::fit)
                .withMessageContaining("no photon came through pixels 1");
        double[] smooth = dark.withSmoothing(10, 3).fit().attenuation();
        assertThat(100 * Math.exp(-smooth[1])).isCloseTo(10 * (smooth[1] - smooth[0]), within(1e-5));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dark.withSmoothing(1, 2))
                .withMessageContaining("does not divide");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TransmissionTomography.of(lengths, new double[] {5, -1}, blank))
                .withMessageContaining("counts[1]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TransmissionTomography.of(sparse(new double[][] {{1}, {-1}}), blank, blank))
                .withMessageContaining("ray 1");
    }
}
