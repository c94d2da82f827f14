package org.shapefit.glm.internal.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** Every mixture of runs gives the products that the dense matrix does. */
class SparseDesignTest {
    @Test
    void productsEqualThoseOfTheDenseDesign() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int rows = random.nextInt(1, 40);
            List<Run> runs = new ArrayList<>();
            int size = 0;
            for (int count = random.nextInt(1, 14); count > 0; count--) {
                int length = random.nextBoolean() ? 0 : random.nextInt(1, 6);
                runs.add(
                        length == 0
                                ? Run.column(size, random.doubles(rows).toArray())
                                : new Run(
                                        size,
                                        random.ints(rows, 0, 3).toArray(),
                                        Matrices.of(
                                                length,
                                                k -> random.doubles(rows).toArray())));
                size += length == 0 ? 1 : length + 2;
            }
            check(
                    new SparseDesign(rows, runs),
                    random.doubles(size).toArray(),
                    random.doubles(rows).toArray());
        }
    }

    private static void check(SparseDesign design, double[] beta, double[] weights) {
        int size = beta.length;
        double[][] dense = Matrices.of(design.rows(), i -> design.row(i).dense(size));
        double[][] columns = Matrices.transpose(dense);
        double[] sums = new double[size];
        double[][] gram = new double[size][size];
        design.addTransposed(weights, sums);
        design.addProducts(weights, gram);
        Matrices.mirror(gram);
        assertThat(design.times(beta)).containsExactly(Matrices.times(dense, beta), within(1e-12));
        assertThat(sums).containsExactly(Matrices.times(columns, weights), within(1e-12));
        for (int j = 0; j < size; j++) {
            assertThat(gram[j])
                    .containsExactly(Matrices.times(columns, Vectors.product(weights, columns[j])), within(1e-12));
        }
    }
}
