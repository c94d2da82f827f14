package org.shapefit.core.internal.linalg;

/**
 * The innermost loops of dense linear algebra, here in plain Java. {@link VectorKernels} replaces them where the JVM
 * has its vector module, which changes results by rounding alone. Updates use one index on separate arrays, the form
 * that the JIT vectorises by itself.
 */
class Kernels {
    /** The rows of a product that are taken at once, so that they stay in cache. */
    private static final int PANEL = 64;

    /** Returns a'b over a range; four sums hide the latency of addition. */
    double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Writes the products of four rows with x. At once they share their loads of x, and keep the multipliers busy. */
    void dotFour(double[][] rows, int first, double[] x, double[] result) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        int k = a.length % 2;
        double sumA = k * a[0] * x[0];
        double sumB = k * b[0] * x[0];
        double sumC = k * c[0] * x[0];
        double sumD = k * d[0] * x[0];
        for (; k < a.length - 1; k += 2) {
            double u = x[k];
            double v = x[k + 1];
            sumA += Fused.add(a[k], u, a[k + 1] * v);
            sumB += Fused.add(b[k], u, b[k + 1] * v);
            sumC += Fused.add(c[k], u, c[k + 1] * v);
            sumD += Fused.add(d[k], u, d[k + 1] * v);
        }
        result[first] = sumA;
        result[first + 1] = sumB;
        result[first + 2] = sumC;
        result[first + 3] = sumD;
    }

    /**
     * Adds a'x from an entry on to a sum, held as its rounded value and what that leaves out (Ogita, Rump and Oishi's
     * Dot2).
     */
    void addAccurately(double[] a, double[] x, int from, double[] sum) {
        double high = sum[0];
        double low = sum[1];
        for (int i = from; i < a.length; i++) {
            double term = a[i] * x[i];
            double next = high + term;
            low += AccurateVector.lost(high, term, next) + Fused.lost(a[i], x[i], term);
            high = next;
        }
        sum[0] = high;
        sum[1] = low;
    }

    /** Adds factor × values, from an entry on, to an accurate vector. */
    void addAccurately(double factor, double[] values, int from, AccurateVector sum) {
        for (int i = from; i < values.length; i++) {
            sum.add(i, factor, values[i]);
        }
    }

    /** Adds factor × source to the target over a range. */
    void addScaled(double[] target, double factor, double[] source, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = Fused.add(factor, source[i], target[i]);
        }
    }

    /** Adds multiples of four rows to the target over a range, which saves three loads and stores of it. */
    void addFour(double[] target, double[] factors, double[][] rows, int first, int from, int to) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        double p = factors[first];
        double q = factors[first + 1];
        double r = factors[first + 2];
        double s = factors[first + 3];
        for (int j = from; j < to; j++) {
            target[j] = Fused.add(p, a[j], Fused.add(q, b[j], Fused.add(r, c[j], Fused.add(s, d[j], target[j]))));
        }
    }

    /** Adds the multiples of some rows to the target over a range, skipping zeros. */
    final void addRows(double[] target, double[] factors, double[][] rows, Range which, int from, int to) {
        int k = which.from();
        for (; k + 4 <= which.to(); k += 4) {
            if (factors[k] != 0 || factors[k + 1] != 0 || factors[k + 2] != 0 || factors[k + 3] != 0) {
                addFour(target, factors, rows, k, from, to);
            }
        }
        for (; k < which.to(); k++) {
            Vectors.addScaled(target, factors[k], rows[k], from, to);
        }
    }

    /** Turns two vectors in their plane. */
    void rotate(double[] a, double[] b, double cosine, double sine, int from) {
        for (int i = from; i < a.length; i++) {
            double first = a[i];
            double second = b[i];
            a[i] = cosine * first + sine * second;
            b[i] = cosine * second - sine * first;
        }
    }

    /** Indices from one up to, but without, another. */
    record Range(int from, int to) {
        int length() {
            return to - from;
        }
    }

    /**
     * The update target[i][j] += sign × Σ left[k][i] × right[k][j].
     *
     * @param terms the range of k
     * @param columns the range of j
     * @param upper whether only j ≥ i is wanted; entries a little below the diagonal may then be changed too
     */
    record Product(
            double[][] target,
            double sign,
            double[][] left,
            double[][] right,
            Range terms,
            Range columns,
            boolean upper) {}

    /** Carries out an update for a range of i. */
    void add(Product product, Range rows) {
        double[] factors = new double[product.terms.to];
        for (int from = product.terms.from; from < product.terms.to; from += PANEL) {
            Range panel = new Range(from, Math.min(product.terms.to, from + PANEL));
            for (int i = rows.from; i < rows.to; i++) {
                for (int k = panel.from; k < panel.to; k++) {
                    factors[k] = product.sign * product.left[k][i];
                }
                addRows(
                        product.target[i],
                        factors,
                        product.right,
                        panel,
                        product.upper ? i : product.columns.from,
                        product.columns.to);
            }
        }
    }
}
