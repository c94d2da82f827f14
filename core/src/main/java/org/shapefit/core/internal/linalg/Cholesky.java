package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/**
 * The factorisation A = R'R with R upper triangular, in n³/3 operations on the vectorised kernel of {@link Matrices}.
 */
public final class Cholesky implements Whitener {
    private static final int PANEL = 48;

    private final double[][] r;

    private Cholesky(double[][] r) {
        this.r = r;
    }

    /** Factors a symmetric matrix, or returns null if it is not positive definite. */
    public static @Nullable Cholesky of(double[][] matrix) {
        Cholesky factor = skipping(matrix, 0);
        return factor.isWhole() ? factor : null;
    }

    /** Factors a symmetric matrix that a user gave under this name, and refuses one that is not positive definite. */
    public static Cholesky require(String name, double[][] matrix) {
        Cholesky factor = skipping(matrix, matrix.length * Vectors.EPSILON);
        int[] skipped = factor.skipped();
        if (skipped.length > 0) {
            throw new IllegalArgumentException(name + " must be positive definite, but its first "
                    + Spelling.count(skipped[0] + 1, "row") + " and columns are not");
        }
        return factor;
    }

    /** Wraps an upper triangular factor found in another way. */
    public static Cholesky ofUpper(double[][] upper) {
        return new Cholesky(upper);
    }

    /**
     * Factors a semidefinite matrix, passing over each column whose pivot is at most the tolerance times its diagonal
     * entry. Solutions and inverses are then those of the other columns, with zeros for the skipped.
     */
    public static Cholesky skipping(double[][] matrix, double tolerance) {
        return new Cholesky(eliminate(Matrices.copy(matrix), matrix.length, tolerance));
    }

    /** Factors a matrix in its own storage, passing over each column whose pivot is not positive. */
    public static Cholesky overwriting(double[][] matrix) {
        return new Cholesky(eliminate(matrix, matrix.length, 0));
    }

    /**
     * Returns the Schur complement of some leading columns. It reads the matrix's upper triangle, and overwrites it.
     */
    public static double[][] complement(double[][] matrix, int leading) {
        eliminate(matrix, leading, 0);
        return Matrices.mirror(Matrices.of(
                matrix.length - leading, i -> Arrays.copyOfRange(matrix[leading + i], leading, matrix.length)));
    }

    /** Turns the leading rows into those of R, and takes their products from the rest. */
    private static double[][] eliminate(double[][] r, int leading, double tolerance) {
        int n = r.length;
        double[] diagonal = Matrices.diagonal(r);
        double[] factors = new double[n];
        for (int from = 0; from < leading; from += PANEL) {
            int to = Math.min(leading, from + PANEL);
            for (int i = from; i < to; i++) {
                double[] row = r[i];
                for (int k = from; k < i; k++) {
                    factors[k] = -r[k][i];
                }
                KernelChoice.LIGHT.addRows(row, factors, r, new Kernels.Range(from, i), i, n);
                boolean kept = row[i] > tolerance * diagonal[i] && row[i] > 0;
                Arrays.fill(row, 0, kept ? i : n, 0);
                double scale = kept ? 1 / Math.sqrt(row[i]) : 0;
                for (int j = i; j < n; j++) {
                    row[j] *= scale;
                }
            }
            if (to < n) {
                Matrices.addOuterProducts(r, -1, r, new Kernels.Range(from, to), new Kernels.Range(to, n));
            }
        }
        return r;
    }

    /**
     * As {@link #skipping}, but judges each pivot against the size of the combination that produced it. After
     * ill-conditioned columns, the pivot of a dependent one is rounding error far above the tolerance.
     */
    public static Cholesky revealing(double[][] matrix, double tolerance) {
        return revealing(matrix, tolerance, Matrices.diagonal(matrix));
    }

    /** Does the same for what is left of a matrix with this diagonal, after other columns were eliminated. */
    public static Cholesky revealing(double[][] matrix, double tolerance, double[] diagonal) {
        double[][] kept = Matrices.copy(matrix);
        for (int j = 0; j < kept.length; j++) {
            kept[j][j] = kept[j][j] > tolerance * diagonal[j] ? kept[j][j] : 0;
        }
        while (true) {
            Cholesky factor = skipping(kept, tolerance);
            double[][] columns = factor.inverseColumns();
            OptionalInt hidden = IntStream.range(0, columns.length)
                    .filter(k -> tolerance * Vectors.dot(columns[k], Vectors.product(columns[k], diagonal)) >= 1)
                    .findFirst();
            if (hidden.isEmpty()) {
                return factor;
            }
            kept[hidden.getAsInt()][hidden.getAsInt()] = 0;
        }
    }

    /** Says whether no column was passed over. */
    public boolean isWhole() {
        for (int i = 0; i < r.length; i++) {
            if (r[i][i] == 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns the columns that depend on earlier ones. */
    public int[] skipped() {
        return IntStream.range(0, r.length).filter(i -> r[i][i] == 0).toArray();
    }

    /** Returns R itself, not a copy. */
    public double[][] upper() {
        return r;
    }

    /** Returns A⁻¹b. */
    @Override
    public double[] solve(double[] b) {
        return backward(forward(b));
    }

    /** Returns R⁻ᵀb, which whitens a vector whose covariance is A. */
    @Override
    public double[] forward(double[] b) {
        double[] x = b.clone();
        for (int i = 0; i < x.length; i++) {
            x[i] = r[i][i] == 0 ? 0 : x[i] / r[i][i];
            Vectors.addScaled(x, -x[i], r[i], i + 1, x.length);
        }
        return x;
    }

    /** Returns R⁻ᵀB. */
    public double[][] forward(double[][] b) {
        return Matrices.transpose(
                Arrays.stream(Matrices.transpose(b)).map(this::forward).toArray(double[][]::new));
    }

    /** Returns R⁻¹b, which has covariance A⁻¹ when b is white. */
    public double[] backward(double[] b) {
        double[] x = b.clone();
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] = r[i][i] == 0 ? 0 : (x[i] - Vectors.dot(r[i], x, i + 1, x.length)) / r[i][i];
        }
        return x;
    }

    /** Returns the columns of R⁻¹, as rows. */
    public double[][] inverseColumns() {
        int n = r.length;
        double[][] columns = new double[n][n];
        double[] factors = new double[n];
        for (int from = 0; from < n; from += PANEL) {
            Kernels.Range panel = new Kernels.Range(from, Math.min(n, from + PANEL));
            for (int k = from; k < panel.to(); k++) {
                for (int i = from; i < k; i++) {
                    factors[i] = -r[i][k];
                }
                KernelChoice.LIGHT.addRows(columns[k], factors, columns, new Kernels.Range(from, k), 0, k);
                columns[k][k] = 1;
                double scale = r[k][k] == 0 ? 0 : 1 / r[k][k];
                for (int j = 0; j <= k; j++) {
                    columns[k][j] *= scale;
                }
            }
            Matrices.add(
                    new Kernels.Product(columns, -1, r, columns, panel, new Kernels.Range(0, panel.to()), false),
                    new Kernels.Range(panel.to(), n));
        }
        return columns;
    }

    /** Returns A⁻¹. */
    public double[][] inverse() {
        int n = r.length;
        double[][] columns = inverseColumns();
        double[][] inverse = new double[n][n];
        for (int from = 0; from < n; from += 2 * PANEL) {
            int to = Math.min(n, from + 2 * PANEL);
            Matrices.addOuterProducts(inverse, 1, columns, new Kernels.Range(from, to), new Kernels.Range(0, to));
        }
        return Matrices.mirror(inverse);
    }

    /** Returns log det A, over the columns that were kept. */
    @Override
    public double logDeterminant() {
        return 2 * Vectors.sum(Vectors.of(r.length, i -> r[i][i] == 0 ? 0 : Math.log(r[i][i])));
    }

    @Override
    public double[] coloured(double[] values) {
        return Matrices.combine(values, r, values.length);
    }

    @Override
    public double meanVariance() {
        return Arrays.stream(r)
                .mapToDouble(row -> Vectors.dot(row, row))
                .average()
                .orElseThrow();
    }
}
