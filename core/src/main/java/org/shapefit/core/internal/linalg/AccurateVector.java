package org.shapefit.core.internal.linalg;

/**
 * Sums of products carried in twice the working precision (Ogita, Rump and Oishi's Dot2), for residuals that are far
 * smaller than their terms. It also keeps the sum of the terms' sizes, against which a residual is judged.
 */
public final class AccurateVector {
    final double[] high;
    final double[] low;
    final double[] size;

    /** Starts from zero. */
    public AccurateVector(int length) {
        high = new double[length];
        low = new double[length];
        size = new double[length];
    }

    /** Returns start + a'x, correctly rounded or nearly so. */
    public static double dot(double start, double[] a, double[] x) {
        return dot(start, a, x, new double[1], 0);
    }

    /** Returns start + a'x rounded, and writes what the rounding left out at an index of {@code rest}. */
    public static double dot(double start, double[] a, double[] x, double[] rest, int at) {
        double[] sum = {start, 0};
        (a.length < Vectors.SHORT ? KernelChoice.PLAIN : KernelChoice.LIGHT).addAccurately(a, x, 0, sum);
        rest[at] = lost(sum[0], sum[1], sum[0] + sum[1]);
        return sum[0] + sum[1];
    }

    /** Returns start + a'x, correctly rounded or nearly so. */
    public static double dot(double start, SparseRow a, double[] x) {
        return dot(start, a.value(), a.size() == x.length ? x : Vectors.select(x, a.index()));
    }

    /** What rounding took from sum = a + b (Knuth's TwoSum). */
    static double lost(double a, double b, double sum) {
        double fromB = sum - a;
        return (a - (sum - fromB)) + (b - fromB);
    }

    /** Adds a × b to one entry. */
    public void add(int i, double a, double b) {
        double term = a * b;
        double sum = high[i] + term;
        low[i] += lost(high[i], term, sum) + Fused.lost(a, b, term);
        high[i] = sum;
        size[i] += Math.abs(term);
    }

    /** Adds a multiple of a dense vector. */
    public void add(double factor, double[] values) {
        if (factor != 0) {
            KernelChoice.LIGHT.addAccurately(factor, values, 0, this);
        }
    }

    /** Adds a multiple of a sparse row. */
    public void add(double factor, SparseRow row) {
        if (row.size() == high.length) {
            add(factor, row.value());
            return;
        }
        for (int k = 0; factor != 0 && k < row.size(); k++) {
            add(row.index()[k], factor, row.value()[k]);
        }
    }

    /** Records that an entry's terms are themselves differences of numbers of this size. */
    public void widen(int i, double magnitude) {
        size[i] += magnitude;
    }

    /**
     * Lets the terms so far count for only a share of their size, or for the size of their sum if that is more. Terms
     * that cancel then excuse rounding error and little else.
     */
    public void discount(double share) {
        for (int i = 0; i < size.length; i++) {
            size[i] = Math.max(share * size[i], Math.abs(high[i]));
        }
    }

    /** Returns the sums, rounded. */
    public double[] values() {
        return Vectors.step(high, 1, low);
    }

    /** Returns the largest sum of absolute terms. */
    public double magnitude() {
        return Vectors.largest(size);
    }
}
