package org.shapefit.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values come from the dense Cholesky factorisation of the same matrix. */
class EliminationTest {
    /** Rows of a design with three entries each, of which the first two are neighbours or not. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void aSparseSolveIsTheDenseOne(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = 60;
        double[][] dense = Matrices.identity(size);
        Triplets sum = new Triplets(size);
        sum.add(new Triplets.Part(
                IntStream.range(0, size).toArray(), IntStream.range(0, size).toArray(), Vectors.filled(size, 1), size));
        for (int row = 0; row < 100; row++) {
            int first = random.nextInt(2, size - 1);
            int[] index = {random.nextInt(2), first, seed % 2 == 0 ? first + 1 : random.nextInt(2, size)};
            double[] value = random.doubles(3).toArray();
            int[] rows = IntStream.range(0, 9).map(k -> index[k / 3]).toArray();
            int[] columns = IntStream.range(0, 9).map(k -> index[k % 3]).toArray();
            double[] products = Vectors.of(9, k -> value[k / 3] * value[k % 3]);
            sum.add(new Triplets.Part(rows, columns, products, 9));
            IntStream.range(0, 9).forEach(k -> dense[rows[k]][columns[k]] += products[k]);
        }
        BitSet kept = new BitSet();
        kept.set(0, 2);
        Elimination elimination =
                new Elimination(sum.sum(), kept, new BitSet(), Double.MIN_NORMAL, false, Elimination.Crossing.NONE);
        double[] b = random.doubles(size).toArray();
        double[] forwarded = elimination.forward(b);
        double[] inCore =
                Cholesky.skipping(elimination.coreMatrix(), 0).solve(Vectors.select(forwarded, elimination.core()));
        assertThat(elimination.core().length).isLessThan(size / 3);
        assertThat(elimination.backward(inCore, forwarded))
                .containsExactly(Cholesky.skipping(dense, 0).solve(b), within(1e-12));
        assertThat(elimination.forward(SparseRow.of(b)).dense(size)).containsExactly(forwarded, within(1e-12));
    }
}
