package org.shapefit.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernels that this JVM chose, against the definitions written out. CI runs it with each kind. */
class KernelsTest {
    private static double[][] normal(SplittableRandom random, int rows, int columns) {
        return Matrices.of(rows, i -> Vectors.of(columns, j -> random.nextGaussian()));
    }

    private static double[][] plainProduct(double[][] a, double[][] b) {
        double[][] product = new double[a.length][b[0].length];
        for (int i = 0; i < a.length; i++) {
            for (int k = 0; k < b.length; k++) {
                for (int j = 0; j < b[0].length; j++) {
                    product[i][j] += a[i][k] * b[k][j];
                }
            }
        }
        return product;
    }

    private static void assertClose(double[][] actual, double[][] expected) {
        assertThat(Arrays.stream(Matrices.step(actual, -1, expected))
                        .mapToDouble(Vectors::largest)
                        .max()
                        .orElse(0))
                .isLessThan(1e-10);
    }

    @Test
    void theChoiceFollowsTheJvm() {
        List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();
        assertThat(Fused.PRESENT && flags.contains("-XX:-UseFMA")).isFalse();
        assertThat(KernelChoice.LIGHT.getClass().equals(Kernels.class))
                .isEqualTo(!Fused.PRESENT || !flags.contains("--add-modules=jdk.incubator.vector"));
    }

    /** The sizes lie on both sides of a register, a tile, a panel and a band. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 8, 23, 33, 49, 97, 131, 259})
    void productsAndFactorsHoldAtEverySize(int size) {
        SplittableRandom random = new SplittableRandom(size);
        double[][] x = normal(random, 2 * size + 5, size);
        double[][] gram = Matrices.gram(x);
        assertClose(gram, plainProduct(Matrices.transpose(x), x));
        double[][] vector = normal(random, 1, size);
        assertClose(new double[][] {Matrices.times(x, vector[0])}, plainProduct(vector, Matrices.transpose(x)));
        Cholesky factor = Cholesky.skipping(gram, 0);
        assertClose(plainProduct(Matrices.transpose(factor.upper()), factor.upper()), gram);
        assertClose(plainProduct(gram, factor.inverse()), Matrices.identity(size));
        assertClose(plainProduct(new double[][] {factor.solve(vector[0])}, gram), vector);
        int[] last = IntStream.range(size / 2, size).toArray();
        // The inverse of a Schur complement is the same corner of the whole inverse.
        assertClose(
                plainProduct(
                        Cholesky.complement(Matrices.copy(gram), size / 2), Matrices.select(factor.inverse(), last)),
                Matrices.identity(last.length));
    }

    /** The expected values are exact, in decimal arithmetic. */
    @ParameterizedTest
    @ValueSource(ints = {5, 32, 75})
    void accurateSumsKeepWhatCancels(int size) {
        SplittableRandom random = new SplittableRandom(size);
        double[][] v = normal(random, 2, size);
        BigDecimal exact = BigDecimal.ZERO;
        AccurateVector entries = new AccurateVector(size);
        entries.add(v[0][0], v[1]);
        entries.add(-1, Vectors.scaled(v[0][0], v[1]));
        for (int i = 0; i < size; i++) {
            exact = exact.add(new BigDecimal(v[0][i]).multiply(new BigDecimal(v[1][i])));
            double lost = new BigDecimal(v[0][0])
                    .multiply(new BigDecimal(v[1][i]))
                    .subtract(new BigDecimal(v[0][0] * v[1][i]))
                    .doubleValue();
            assertThat(entries.values()[i]).isEqualTo(lost);
            assertThat(Fused.lostBySplitting(v[0][0], v[1][i], v[0][0] * v[1][i]))
                    .isEqualTo(lost);
        }
        double rounded = exact.doubleValue();
        assertThat(AccurateVector.dot(-rounded, v[0], v[1]))
                .isCloseTo(exact.subtract(new BigDecimal(rounded)).doubleValue(), within(1e-28));
    }
}
