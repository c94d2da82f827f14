package org.shapefit.glm.internal.spi;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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
 * The covariance of some coefficients. That of a model with a large factor is never formed. Eliminating the factor
 * gives β = Lz + Mε, with a dense covariance for z, sparse L and M, and independent standard normal ε.
 *
 * @param matrix the covariance of z, which without loadings is β itself
 */
public record Covariance(double[][] matrix, @Nullable Loadings loadings) implements Serializable {
    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double SINGULAR = 1e-13;

    /** L and M, each with a row for each coefficient. */
    public record Loadings(Compressed shared, Compressed own) implements Serializable {
        private Loadings map(UnaryOperator<Compressed> change) {
            return new Loadings(change.apply(shared), change.apply(own));
        }
    }

    /** Wraps a whole matrix. */
    public static Covariance of(double[][] matrix) {
        return new Covariance(matrix, null);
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
                loadings.map(all -> new Compressed(
                        all.columns(),
                        Arrays.copyOfRange(all.start(), first, first + count + 1),
                        all.index(),
                        all.value())));
    }

    /** Returns the covariance of some combinations. */
    public Covariance combined(SparseRow[] rows) {
        return loadings == null
                ? of(SparseRow.sandwich(rows, matrix))
                : new Covariance(
                        matrix,
                        loadings.map(all -> Compressed.of(
                                Arrays.stream(rows).map(all::combine).toArray(SparseRow[]::new), all.columns())));
    }

    private SparseRow shared(SparseRow row) {
        return loadings == null ? row : loadings.shared.combine(row);
    }

    private SparseRow own(SparseRow row) {
        return loadings == null ? SparseRow.ZERO : loadings.own.combine(row);
    }

    private static double square(SparseRow row) {
        return Vectors.dot(row.value(), row.value());
    }

    /** Returns the variance of a combination. */
    public double variance(SparseRow row) {
        return shared(row).square(matrix) + square(own(row));
    }

    /** Returns the function that gives any combination's covariance with each of these. */
    public Function<SparseRow, double[]> with(SparseRow[] rows) {
        double[][] images = Matrices.of(rows.length, g -> {
            SparseRow row = shared(rows[g]);
            return Matrices.combine(row.value(), Matrices.of(row.size(), k -> matrix[row.index()[k]]), matrix.length);
        });
        SparseRow[] owns = Arrays.stream(rows).map(this::own).toArray(SparseRow[]::new);
        return other -> {
            SparseRow shared = shared(other);
            SparseRow own = own(other);
            double[] covariances = Vectors.of(rows.length, g -> shared.dot(images[g]));
            for (int k = 0; k < own.size(); k++) {
                for (int g = 0; g < rows.length; g++) {
                    covariances[g] += own.value()[k] * owns[g].get(own.index()[k]);
                }
            }
            return covariances;
        };
    }

    /** Returns the function that draws the errors of some combinations together, each less that of one more. */
    public Function<RandomGenerator, double[]> sampler(SparseRow[] rows, SparseRow centre) {
        double[][] root = Cholesky.skipping(matrix, SINGULAR).upper();
        SparseRow[] shared = Arrays.stream(rows).map(this::shared).toArray(SparseRow[]::new);
        SparseRow sharedCentre = shared(centre);
        // Only the ε that the rows reach are drawn; the others matter only through their sum in the centre.
        int[] reached = Arrays.stream(rows)
                .flatMapToInt(row -> Arrays.stream(own(row).index()))
                .distinct()
                .sorted()
                .toArray();
        UnaryOperator<SparseRow> onReached = own -> SparseRow.of(Vectors.of(reached.length, k -> own.get(reached[k])));
        SparseRow[] owns = Arrays.stream(rows).map(this::own).map(onReached).toArray(SparseRow[]::new);
        SparseRow ownCentre = onReached.apply(own(centre));
        double rest = Math.sqrt(Math.max(0, square(own(centre)) - square(ownCentre)));
        return random -> {
            double[] z = Matrices.combine(Samplers.normal(random, root.length), root, root.length);
            double[] levels = Samplers.normal(random, reached.length);
            double mean =
                    sharedCentre.dot(z) + ownCentre.dot(levels) + (rest > 0 ? rest * Samplers.normal(random, 1)[0] : 0);
            return Vectors.of(rows.length, i -> shared[i].dot(z) + owns[i].dot(levels) - mean);
        };
    }
}
