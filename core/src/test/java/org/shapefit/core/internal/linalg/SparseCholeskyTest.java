package org.shapefit.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sparse factorisation against EJML's dense inverse and LU decomposition. */
class SparseCholeskyTest {
    /** Two crossed groupings. Few rows leave almost no tail, and many leave almost nothing else. */
    @ParameterizedTest
    @ValueSource(ints = {0, 60, 250, 700, 5000})
    void itSolvesAndInvertsWhereTheMatrixHasEntries(int rows) {
        int size = 240;
        SplittableRandom random = new SplittableRandom(rows);
        double[][] dense = Matrices.identity(size);
        for (int row = 0; row < rows; row++) {
            int one = random.nextInt(size / 2);
            int other = size / 2 + random.nextInt(size / 2);
            double weight = random.nextDouble(0.1, 1);
            dense[one][one] += weight;
            dense[other][other] += weight;
            dense[one][other] += weight;
            dense[other][one] += weight;
        }
        Compressed.Builder builder = new Compressed.Builder(size, size);
        for (double[] row : dense) {
            Arrays.stream(Vectors.which(size, j -> row[j] != 0)).forEach(j -> builder.add(j, row[j]));
            builder.endRow();
        }
        Compressed matrix = builder.build();
        FillPattern pattern = new FillPattern(matrix);
        SparseCholesky factor = pattern.factor(matrix.value());
        DMatrixRMaj whole = new DMatrixRMaj(dense);
        double determinant = CommonOps_DDRM.det(new DMatrixRMaj(Matrices.scaled(0.25, dense)));
        CommonOps_DDRM.invert(whole);
        double[][] inverse = whole.get2DData();
        double[] right = random.doubles(size).toArray();
        assertThat(factor.solve(right)).containsExactly(Matrices.times(inverse, right), within(1e-12));
        assertThat(factor.logDeterminant()).isCloseTo(Math.log(determinant) + size * Math.log(4), within(1e-9));
        double[] entries = factor.inverseEntries();
        for (int row = 0; row < size; row++) {
            for (int at = matrix.start()[row]; at < matrix.start()[row + 1]; at++) {
                assertThat(entries[at]).isCloseTo(inverse[row][matrix.index()[at]], within(1e-12));
            }
        }
        assertThat(pattern.factor(Vectors.scaled(-1, matrix.value()))).isNull();
    }
}
