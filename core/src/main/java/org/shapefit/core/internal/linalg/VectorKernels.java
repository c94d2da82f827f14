package org.shapefit.core.internal.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on explicit vector instructions. Each leaves the entries beyond its last whole vector to the plain one.
 */
final class VectorKernels extends Kernels {
    /** The only length used: a second would stop the JIT from compiling either to vector instructions. */
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

    private static final int LANES = SPECIES.length();

    /**
     * A tile of a product is this many rows by three vectors: twelve sums, which with their factors fill 16 registers.
     */
    private static final int TILE_ROWS = 4;

    private static final int TILE_COLUMNS = 3 * LANES;

    /** The terms of a product that are packed at once: one strip of them fills half of a first-level cache. */
    private static final int DEPTH = 128;

    private VectorKernels() {}

    static Kernels create() {
        return LANES > 1 ? new VectorKernels() : new Kernels();
    }

    private static DoubleVector load(double[] values, int at) {
        return DoubleVector.fromArray(SPECIES, values, at);
    }

    private static DoubleVector spread(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }

    /** The order in which the library adds lanes may change when it is compiled, which would change the last digit. */
    private static double sum(DoubleVector sums, double[] lanes) {
        sums.intoArray(lanes, 0);
        double even = 0;
        double odd = 0;
        for (int lane = 0; lane < LANES; lane += 2) {
            even += lanes[lane];
            odd += lanes[lane + 1];
        }
        return even + odd;
    }

    @Override
    double dot(double[] a, double[] b, int from, int to) {
        DoubleVector even = spread(0);
        DoubleVector odd = spread(0);
        int i = from;
        for (; i <= to - 2 * LANES; i += 2 * LANES) {
            even = load(a, i).fma(load(b, i), even);
            odd = load(a, i + LANES).fma(load(b, i + LANES), odd);
        }
        return sum(even.add(odd), new double[LANES]) + super.dot(a, b, i, to);
    }

    @Override
    void dotFour(double[][] rows, int first, double[] x, double[] result) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        DoubleVector sumA = spread(0);
        DoubleVector sumB = spread(0);
        DoubleVector sumC = spread(0);
        DoubleVector sumD = spread(0);
        int whole = a.length - a.length % LANES;
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector u = load(x, i);
            sumA = load(a, i).fma(u, sumA);
            sumB = load(b, i).fma(u, sumB);
            sumC = load(c, i).fma(u, sumC);
            sumD = load(d, i).fma(u, sumD);
        }
        double[] lanes = new double[LANES];
        double totalA = sum(sumA, lanes);
        double totalB = sum(sumB, lanes);
        double totalC = sum(sumC, lanes);
        double totalD = sum(sumD, lanes);
        for (int i = whole; i < a.length; i++) {
            totalA += a[i] * x[i];
            totalB += b[i] * x[i];
            totalC += c[i] * x[i];
            totalD += d[i] * x[i];
        }
        result[first] = totalA;
        result[first + 1] = totalB;
        result[first + 2] = totalC;
        result[first + 3] = totalD;
    }

    /** Returns what rounding took from term = a × b and then from next = high + term. */
    private static DoubleVector lost(
            DoubleVector a, DoubleVector b, DoubleVector term, DoubleVector high, DoubleVector next) {
        DoubleVector fromTerm = next.sub(high);
        return high.sub(next.sub(fromTerm)).add(term.sub(fromTerm)).add(a.fma(b, term.neg()));
    }

    @Override
    void addAccurately(double[] a, double[] x, int from, double[] sum) {
        DoubleVector high = spread(0);
        DoubleVector low = spread(0);
        int i = from;
        for (; i <= a.length - LANES; i += LANES) {
            DoubleVector left = load(a, i);
            DoubleVector right = load(x, i);
            DoubleVector term = left.mul(right);
            DoubleVector next = high.add(term);
            low = low.add(lost(left, right, term, high, next));
            high = next;
        }
        double[] lanes = new double[LANES];
        sum[1] += sum(low, lanes);
        high.intoArray(lanes, 0);
        for (double part : lanes) {
            double next = sum[0] + part;
            sum[1] += AccurateVector.lost(sum[0], part, next);
            sum[0] = next;
        }
        super.addAccurately(a, x, i, sum);
    }

    @Override
    void addAccurately(double factor, double[] values, int from, AccurateVector sum) {
        DoubleVector left = spread(factor);
        int i = from;
        for (; i <= values.length - LANES; i += LANES) {
            DoubleVector right = load(values, i);
            DoubleVector high = load(sum.high, i);
            DoubleVector term = left.mul(right);
            DoubleVector next = high.add(term);
            load(sum.low, i).add(lost(left, right, term, high, next)).intoArray(sum.low, i);
            next.intoArray(sum.high, i);
            load(sum.size, i).add(term.lanewise(VectorOperators.ABS)).intoArray(sum.size, i);
        }
        super.addAccurately(factor, values, i, sum);
    }

    @Override
    void addScaled(double[] target, double factor, double[] source, int from, int to) {
        DoubleVector multiple = spread(factor);
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            load(source, i).fma(multiple, load(target, i)).intoArray(target, i);
        }
        for (; i < to; i++) {
            target[i] = Math.fma(factor, source[i], target[i]);
        }
    }

    @Override
    void addFour(double[] target, double[] factors, double[][] rows, int first, int from, int to) {
        double[] a = rows[first];
        double[] b = rows[first + 1];
        double[] c = rows[first + 2];
        double[] d = rows[first + 3];
        DoubleVector p = spread(factors[first]);
        DoubleVector q = spread(factors[first + 1]);
        DoubleVector r = spread(factors[first + 2]);
        DoubleVector s = spread(factors[first + 3]);
        int j = from;
        for (; j <= to - LANES; j += LANES) {
            load(a, j)
                    .fma(p, load(b, j).fma(q, load(c, j).fma(r, load(d, j).fma(s, load(target, j)))))
                    .intoArray(target, j);
        }
        for (; j < to; j++) {
            target[j] += factors[first] * a[j]
                    + factors[first + 1] * b[j]
                    + factors[first + 2] * c[j]
                    + factors[first + 3] * d[j];
        }
    }

    @Override
    void rotate(double[] a, double[] b, double cosine, double sine, int from) {
        DoubleVector along = spread(cosine);
        DoubleVector across = spread(sine);
        int i = from;
        for (; i <= a.length - LANES; i += LANES) {
            DoubleVector first = load(a, i);
            DoubleVector second = load(b, i);
            first.mul(along).add(second.mul(across)).intoArray(a, i);
            second.mul(along).sub(first.mul(across)).intoArray(b, i);
        }
        super.rotate(a, b, cosine, sine, i);
    }

    /** Packs both factors so that the innermost loop reads each in order (Goto and van de Geijn, 2008). */
    @Override
    void add(Product product, Range rows) {
        int depth = Math.min(DEPTH, product.terms().length());
        double[][] left = new double[(rows.length() + TILE_ROWS - 1) / TILE_ROWS][depth * TILE_ROWS];
        double[] strip = new double[depth * TILE_COLUMNS];
        double[] tile = new double[TILE_ROWS * TILE_COLUMNS];
        for (int from = product.terms().from(); from < product.terms().to(); from += DEPTH) {
            int count = Math.min(DEPTH, product.terms().to() - from);
            for (int k = 0; k < count; k++) {
                double[] row = product.left()[from + k];
                for (int i = 0; i < rows.length(); i++) {
                    left[i / TILE_ROWS][k * TILE_ROWS + i % TILE_ROWS] = product.sign() * row[rows.from() + i];
                }
            }
            for (int j = product.upper() ? rows.from() : product.columns().from();
                    j < product.columns().to();
                    j += TILE_COLUMNS) {
                int width = Math.min(TILE_COLUMNS, product.columns().to() - j);
                for (int k = 0; k < count; k++) {
                    System.arraycopy(product.right()[from + k], j, strip, k * TILE_COLUMNS, width);
                }
                int end = product.upper() ? Math.min(rows.to(), j + width) : rows.to();
                for (int i = rows.from(); i < end; i += TILE_ROWS) {
                    multiply(left[(i - rows.from()) / TILE_ROWS], strip, count, tile);
                    for (int r = 0; r < Math.min(TILE_ROWS, end - i); r++) {
                        addPart(product.target()[i + r], j, tile, r * TILE_COLUMNS, width);
                    }
                }
            }
        }
    }

    private static void addPart(double[] target, int at, double[] tile, int from, int width) {
        int j = 0;
        for (; j <= width - LANES; j += LANES) {
            load(target, at + j).add(load(tile, from + j)).intoArray(target, at + j);
        }
        for (; j < width; j++) {
            target[at + j] += tile[from + j];
        }
    }

    /** Writes one tile: the sum over the packed terms of four left factors times three vectors of right ones. */
    private static void multiply(double[] left, double[] strip, int count, double[] tile) {
        DoubleVector zero = spread(0);
        DoubleVector a1 = zero;
        DoubleVector a2 = zero;
        DoubleVector a3 = zero;
        DoubleVector b1 = zero;
        DoubleVector b2 = zero;
        DoubleVector b3 = zero;
        DoubleVector c1 = zero;
        DoubleVector c2 = zero;
        DoubleVector c3 = zero;
        DoubleVector d1 = zero;
        DoubleVector d2 = zero;
        DoubleVector d3 = zero;
        for (int k = 0; k < count; k++) {
            DoubleVector first = load(strip, k * TILE_COLUMNS);
            DoubleVector second = load(strip, k * TILE_COLUMNS + LANES);
            DoubleVector third = load(strip, k * TILE_COLUMNS + 2 * LANES);
            DoubleVector factor = spread(left[k * TILE_ROWS]);
            a1 = first.fma(factor, a1);
            a2 = second.fma(factor, a2);
            a3 = third.fma(factor, a3);
            factor = spread(left[k * TILE_ROWS + 1]);
            b1 = first.fma(factor, b1);
            b2 = second.fma(factor, b2);
            b3 = third.fma(factor, b3);
            factor = spread(left[k * TILE_ROWS + 2]);
            c1 = first.fma(factor, c1);
            c2 = second.fma(factor, c2);
            c3 = third.fma(factor, c3);
            factor = spread(left[k * TILE_ROWS + 3]);
            d1 = first.fma(factor, d1);
            d2 = second.fma(factor, d2);
            d3 = third.fma(factor, d3);
        }
        a1.intoArray(tile, 0);
        a2.intoArray(tile, LANES);
        a3.intoArray(tile, 2 * LANES);
        b1.intoArray(tile, 3 * LANES);
        b2.intoArray(tile, 4 * LANES);
        b3.intoArray(tile, 5 * LANES);
        c1.intoArray(tile, 6 * LANES);
        c2.intoArray(tile, 7 * LANES);
        c3.intoArray(tile, 8 * LANES);
        d1.intoArray(tile, 9 * LANES);
        d2.intoArray(tile, 10 * LANES);
        d3.intoArray(tile, 11 * LANES);
    }
}
