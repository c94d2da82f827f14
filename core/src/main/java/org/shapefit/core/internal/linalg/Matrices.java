package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.shapefit.core.internal.parallel.Parallel;

/** Dense matrices held as arrays of rows. */
public final class Matrices {
    /** Products with fewer multiplications than this stay on one thread. */
    private static final double THREADED_WORK = 2e6;

    private static final int PANEL = 64;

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
        for (; x.length >= 64 && i + 4 <= a.length; i += 4) {
            timesFour(a, i, x, result);
        }
        for (; i < a.length; i++) {
            result[i] = Vectors.dot(a[i], x);
        }
        return result;
    }

    /**
     * Adds the rows from the first on, times their factors, to a sum. Four at a time save loads and stores of the sum.
     */
    public static void addRows(double[] sum, double[] factors, double[][] rows, int first) {
        int k = first;
        for (; k + 4 <= rows.length; k += 4) {
            double[] a = rows[k];
            double[] b = rows[k + 1];
            double[] c = rows[k + 2];
            double[] d = rows[k + 3];
            double p = factors[k];
            double q = factors[k + 1];
            double r = factors[k + 2];
            double s = factors[k + 3];
            for (int i = 0; i < sum.length; i++) {
                sum[i] = Math.fma(s, d[i], Math.fma(r, c[i], Math.fma(q, b[i], Math.fma(p, a[i], sum[i]))));
            }
        }
        for (; k < rows.length; k++) {
            Vectors.addScaled(sum, factors[k], rows[k]);
        }
    }

    /** The JIT does not vectorise a sum, but four rows at once share their loads of x and keep the multipliers busy. */
    private static void timesFour(double[][] rows, int first, double[] x, double[] result) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        double sumA = 0;
        double sumB = 0;
        double sumC = 0;
        double sumD = 0;
        int k = a.length % 2;
        if (k == 1) {
            sumA = a[0] * x[0];
            sumB = b[0] * x[0];
            sumC = c[0] * x[0];
            sumD = d[0] * x[0];
        }
        for (; k < a.length - 1; k += 2) {
            double u = x[k];
            double v = x[k + 1];
            sumA += Math.fma(a[k], u, a[k + 1] * v);
            sumB += Math.fma(b[k], u, b[k + 1] * v);
            sumC += Math.fma(c[k], u, c[k + 1] * v);
            sumD += Math.fma(d[k], u, d[k + 1] * v);
        }
        result[first] = sumA;
        result[first + 1] = sumB;
        result[first + 2] = sumC;
        result[first + 3] = sumD;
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
        addOuterProducts(gram, 0, 1, x, 0, x.length);
        return mirror(gram);
    }

    /** Adds sign × xx' for the rows x in a range to the upper triangle of the target, from its row {@code first} on. */
    static void addOuterProducts(double[][] target, int first, double sign, double[][] rows, int from, int to) {
        int n = target.length - first;
        int band = (double) n * n * (to - from) < THREADED_WORK ? Math.max(1, n) : PANEL;
        Parallel.ranges(n, band, (low, high) -> {
            for (int panel = from; panel < to; panel += PANEL) {
                for (int i = first + low; i < first + high; i++) {
                    addToRow(target[i], i, sign, rows, panel, Math.min(to, panel + PANEL));
                }
            }
        });
    }

    /** Adds sign × x[i] × x for the rows x in a range to the target, from its entry i on. */
    static void addToRow(double[] target, int i, double sign, double[][] rows, int from, int to) {
        int k = from;
        for (; k < to - 3; k += 4) {
            addFour(target, i, sign, rows[k], rows[k + 1], rows[k + 2], rows[k + 3]);
        }
        for (; k < to; k++) {
            Vectors.addScaled(target, sign * rows[k][i], rows[k], i, target.length);
        }
    }

    private static void addFour(double[] target, int i, double sign, double[] a, double[] b, double[] c, double[] d) {
        double p = sign * a[i];
        double q = sign * b[i];
        double r = sign * c[i];
        double s = sign * d[i];
        if (p == 0 && q == 0 && r == 0 && s == 0) {
            return;
        }
        for (int j = i; j < target.length; j++) {
            target[j] = Math.fma(p, a[j], Math.fma(q, b[j], Math.fma(r, c[j], Math.fma(s, d[j], target[j]))));
        }
    }
}
