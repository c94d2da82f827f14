package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.shapefit.core.internal.parallel.Parallel;

/** Dense matrices held as arrays of rows. */
public final class Matrices {
    /** Products with fewer multiplications than this stay on one thread. */
    private static final double THREADED_WORK = 2e6;

    /**
     * From this many on, a command loads the vector kernels. They take half a second to compile, which smaller models
     * never repay.
     */
    private static final double HEAVY_WORK = 6e7;

    /**
     * The rows of a product that one task takes, each of which reads all the terms. With few terms, half as many share
     * the work better.
     */
    private static final int BAND = 128;

    private Matrices() {}

    /** Returns the matrix with the given rows. */
    public static double[][] of(int rows, IntFunction<double[]> row) {
        double[][] matrix = new double[rows][];
        Arrays.setAll(matrix, row);
        return matrix;
    }

    /** Returns a deep copy. */
    public static double[][] copy(double[][] matrix) {
        return of(matrix.length, i -> matrix[i].clone());
    }

    /** Returns the identity. */
    public static double[][] identity(int size) {
        return of(size, i -> Vectors.unit(size, i));
    }

    /** Returns the diagonal. */
    public static double[] diagonal(double[][] matrix) {
        return Vectors.of(matrix.length, i -> matrix[i][i]);
    }

    /** Returns the square part with the given rows and columns. */
    public static double[][] select(double[][] matrix, int[] indices) {
        return of(indices.length, i -> Vectors.select(matrix[indices[i]], indices));
    }

    /** Returns the transpose. */
    public static double[][] transpose(double[][] matrix) {
        int columns = matrix.length == 0 ? 0 : matrix[0].length;
        double[][] result = new double[columns][matrix.length];
        for (int from = 0; from < matrix.length; from += 16) {
            int to = Math.min(matrix.length, from + 16);
            for (int j = 0; j < columns; j++) {
                for (int i = from; i < to; i++) {
                    result[j][i] = matrix[i][j];
                }
            }
        }
        return result;
    }

    /** Returns Ax. */
    public static double[] times(double[][] a, double[] x) {
        double[] result = new double[a.length];
        int i = 0;
        for (; x.length >= Vectors.SHORT && i + 4 <= a.length; i += 4) {
            KernelChoice.LIGHT.dotFour(a, i, x, result);
        }
        for (; i < a.length; i++) {
            result[i] = Vectors.dot(a[i], x);
        }
        return result;
    }

    /** Adds the rows from the first on, times their factors, to a sum. */
    public static void addRows(double[] sum, double[] factors, double[][] rows, int first) {
        KernelChoice.LIGHT.addRows(sum, factors, rows, new Kernels.Range(first, rows.length), 0, sum.length);
    }

    /** Returns AB, skipping the zeros of A. */
    public static double[][] times(double[][] a, double[][] b) {
        int columns = b.length == 0 ? 0 : b[0].length;
        return of(a.length, i -> combine(a[i], b, columns));
    }

    /** Returns the sum of the rows, each of the given length, times their factors: A'x. */
    public static double[] combine(double[] factors, double[][] rows, int length) {
        double[] result = new double[length];
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled(result, factors[i], rows[i]);
        }
        return result;
    }

    /** Returns ASA' for a symmetric S, skipping the zeros of A. */
    public static double[][] sandwich(double[][] a, double[][] s) {
        return mirror(times(a, transpose(times(a, s))));
    }

    /** Returns A + factor × B. */
    public static double[][] step(double[][] a, double factor, double[][] b) {
        return of(a.length, i -> Vectors.step(a[i], factor, b[i]));
    }

    /** Returns factor × A. */
    public static double[][] scaled(double factor, double[][] a) {
        return of(a.length, i -> Vectors.scaled(factor, a[i]));
    }

    /** Returns tr(AB) for a symmetric B. */
    public static double traceOfProduct(double[][] a, double[][] b) {
        return Vectors.sum(Vectors.of(a.length, i -> Vectors.dot(a[i], b[i])));
    }

    /** Copies the upper triangle into the lower, in place. */
    public static double[][] mirror(double[][] matrix) {
        for (int from = 0; from < matrix.length; from += 16) {
            for (int i = from + 1; i < matrix.length; i++) {
                for (int j = from; j < Math.min(i, from + 16); j++) {
                    matrix[i][j] = matrix[j][i];
                }
            }
        }
        return matrix;
    }

    /** Returns X'X by panels of rows that stay in cache, on all cores. EJML's product is about 20 times slower. */
    public static double[][] gram(double[][] x) {
        int n = x[0].length;
        double[][] gram = new double[n][n];
        addOuterProducts(gram, 1, x, new Kernels.Range(0, x.length), new Kernels.Range(0, n));
        return mirror(gram);
    }

    /** Adds sign × xx' for some rows x to a square part of the target, whose lower triangle is then of no use. */
    static void addOuterProducts(
            double[][] target, double sign, double[][] rows, Kernels.Range terms, Kernels.Range part) {
        add(new Kernels.Product(target, sign, rows, rows, terms, part, true), part);
    }

    /** Carries out an update of some rows, on all cores if it is large. */
    static void add(Kernels.Product product, Kernels.Range rows) {
        double work = (double) rows.length()
                * product.columns().length()
                * product.terms().length();
        if (work < THREADED_WORK) {
            (product.columns().length() < Vectors.SHORT ? KernelChoice.PLAIN : KernelChoice.LIGHT).add(product, rows);
        } else {
            Kernels kernels = work < HEAVY_WORK ? KernelChoice.LIGHT : KernelChoice.heavy();
            Parallel.ranges(
                    rows.length(),
                    product.terms().length() > BAND ? BAND : BAND / 2,
                    (low, high) -> kernels.add(product, new Kernels.Range(rows.from() + low, rows.from() + high)));
        }
    }
}
