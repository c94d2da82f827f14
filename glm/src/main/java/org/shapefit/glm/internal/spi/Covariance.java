package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;

/**
 * The covariance of some coefficients. That of a model with a large factor is never formed: given the other
 * coefficients, the levels are independent, so β = Lz + ε with a dense covariance for z, a sparse L and independent ε.
 *
 * @param matrix the covariance of z, which without loadings is β itself
 * @param loadings L, with a row for each coefficient
 * @param own the variance of each ε; empty without loadings
 */
public record Covariance(double[][] matrix, @Nullable Compressed loadings, double[] own) implements Serializable {
    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double SINGULAR = 1e-13;

    /** Wraps a whole matrix. */
    public static Covariance of(double[][] matrix) {
        return new Covariance(matrix, null, new double[0]);
    }

    /** Returns the covariance of a run of the coefficients. */
    public Covariance part(int first, int count) {
        if (loadings == null) {
            return count == matrix.length
                    ? this
                    : of(Matrices.select(
                            matrix, IntStream.range(first, first + count).toArray()));
        }
        return new Covariance(
                matrix,
                new Compressed(
                        matrix.length,
                        Arrays.copyOfRange(loadings.start(), first, first + count + 1),
                        loadings.index(),
                        loadings.value()),
                Arrays.copyOfRange(own, first, first + count));
    }

    /** Returns the covariance of some combinations, taking those that share a level as independent in it. */
    public Covariance combined(SparseRow[] rows) {
        return loadings == null
                ? of(SparseRow.sandwich(rows, matrix))
                : new Covariance(
                        matrix,
                        Compressed.of(Arrays.stream(rows).map(this::loaded).toArray(SparseRow[]::new), matrix.length),
                        Vectors.of(rows.length, j -> ownVariance(rows[j])));
    }

    private SparseRow loaded(SparseRow row) {
        return loadings == null ? row : loadings.combine(row);
    }

    private double ownVariance(SparseRow row) {
        return loadings == null ? 0 : Math.pow(row.norm(own), 2);
    }

    /** Returns the variance of a combination. */
    public double variance(SparseRow row) {
        return loaded(row).square(matrix) + ownVariance(row);
    }

    /** Returns the function that gives any combination's covariance with each of these. */
    public Function<SparseRow, double[]> with(SparseRow[] rows) {
        double[][] images = Matrices.of(rows.length, g -> {
            SparseRow row = loaded(rows[g]);
            return Matrices.combine(row.value(), Matrices.of(row.size(), k -> matrix[row.index()[k]]), matrix.length);
        });
        return other -> {
            SparseRow loaded = loaded(other);
            double[] covariances = Vectors.of(rows.length, g -> loaded.dot(images[g]));
            for (int k = 0; loadings != null && k < other.size(); k++) {
                int column = other.index()[k];
                for (int g = 0; own[column] > 0 && g < rows.length; g++) {
                    covariances[g] += other.value()[k] * own[column] * rows[g].get(column);
                }
            }
            return covariances;
        };
    }

    /** Returns the function that draws the errors of some combinations together, each less that of one more. */
    public Function<RandomGenerator, double[]> sampler(SparseRow[] rows, SparseRow centre) {
        double[][] root = Cholesky.skipping(matrix, SINGULAR).upper();
        SparseRow[] loaded = Arrays.stream(rows).map(this::loaded).toArray(SparseRow[]::new);
        SparseRow loadedCentre = loaded(centre);
        // Only the levels that the rows reach are drawn; the others matter only through their sum in the centre.
        int[] reached = Arrays.stream(rows)
                .flatMapToInt(row -> Arrays.stream(row.index()))
                .filter(j -> loadings != null && own[j] > 0)
                .distinct()
                .sorted()
                .toArray();
        Function<SparseRow, SparseRow> onReached =
                row -> SparseRow.of(Vectors.of(reached.length, k -> row.get(reached[k]) * Math.sqrt(own[reached[k]])));
        SparseRow[] owns = Arrays.stream(rows).map(onReached).toArray(SparseRow[]::new);
        SparseRow ownCentre = onReached.apply(centre);
        double rest = Math.sqrt(Math.max(0, ownVariance(centre) - Math.pow(Vectors.norm(ownCentre.value()), 2)));
        return random -> {
            double[] z = Matrices.combine(Samplers.normal(random, root.length), root, root.length);
            double[] levels = Samplers.normal(random, reached.length);
            double mean =
                    loadedCentre.dot(z) + ownCentre.dot(levels) + (rest > 0 ? rest * Samplers.normal(random, 1)[0] : 0);
            return Vectors.of(rows.length, i -> loaded[i].dot(z) + owns[i].dot(levels) - mean);
        };
    }
}
