package org.shapefit.splines.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.IntervalFinder;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * The B-splines of one degree on a clamped knot sequence. Each is stored as a polynomial on each interval, in a local
 * variable that runs from 0 to 1, so evaluation needs no division and does not depend on the units of x.
 */
public final class SplineSpace implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The highest degree for which the local power form keeps full accuracy. */
    public static final int MOST_DEGREE = 7;

    private final double[] knots;
    private final int degree;
    private final double[] starts;
    private final double[] inverseWidths;
    private final int[] firstFunction;
    /** For each interval, the powers' coefficients of its degree + 1 functions, one function after another. */
    private final double[][] pieces;

    private final IntervalFinder finder;

    /** Takes the whole knot sequence, with the ends repeated. */
    SplineSpace(double[] knots, int degree) {
        this.knots = knots;
        this.degree = degree;
        int[] spans = IntStream.range(0, knots.length - 1)
                .filter(k -> knots[k] < knots[k + 1])
                .toArray();
        starts = Vectors.select(knots, spans);
        inverseWidths = Vectors.of(spans.length, s -> 1 / (knots[spans[s] + 1] - knots[spans[s]]));
        firstFunction = Arrays.stream(spans).map(span -> span - degree).toArray();
        pieces = Matrices.of(spans.length, s -> piece(spans[s]));
        finder = new IntervalFinder(starts, Integer.MAX_VALUE);
    }

    /** Checks a user's knots and returns their space. */
    public static SplineSpace of(double lower, double[] interior, double upper, int degree) {
        Checks.require(
                degree >= 1 && degree <= MOST_DEGREE, "degree is " + degree + ", but must be from 1 to " + MOST_DEGREE);
        double width = Checks.finite("upper", upper) - Checks.finite("lower", lower);
        Checks.require(
                width > 0 && Double.isFinite(width),
                "the range from " + Spelling.exact(lower) + " to " + Spelling.exact(upper)
                        + " must have a positive, finite width");
        double[] sorted = Checks.finite("knots", interior).clone();
        Arrays.sort(sorted);
        for (int k = 0; k < sorted.length; k++) {
            if (sorted[k] <= lower || sorted[k] >= upper) {
                throw new IllegalArgumentException(
                        "knot " + Spelling.exact(sorted[k]) + " is not strictly inside the range from "
                                + Spelling.exact(lower) + " to " + Spelling.exact(upper));
            }
            if (k >= degree && sorted[k] == sorted[k - degree]) {
                throw new IllegalArgumentException("knot " + Spelling.exact(sorted[k]) + " is given more than "
                        + Spelling.count(degree, "time") + ", which would break a curve of degree " + degree);
            }
        }
        return new SplineSpace(
                Vectors.concat(
                        Vectors.concat(Vectors.filled(degree + 1, lower), sorted), Vectors.filled(degree + 1, upper)),
                degree);
    }

    /** The Cox–de Boor recurrence, carried out on polynomials. */
    private double[] piece(int span) {
        int order = degree + 1;
        double width = knots[span + 1] - knots[span];
        double[] current = Vectors.unit(order * order, 0);
        for (int d = 1; d <= degree; d++) {
            double[] next = new double[order * order];
            for (int f = 0; f < d; f++) {
                double left = knots[span - d + 1 + f];
                double right = knots[span + 1 + f];
                double support = right - left;
                for (int power = 0; power < d; power++) {
                    double c = current[f * order + power];
                    next[f * order + power] += c * ((right - knots[span]) / support);
                    next[f * order + power + 1] -= c * (width / support);
                    next[(f + 1) * order + power] += c * ((knots[span] - left) / support);
                    next[(f + 1) * order + power + 1] += c * (width / support);
                }
            }
            current = next;
        }
        return current;
    }

    /** Returns the number of functions. */
    public int size() {
        return knots.length - degree - 1;
    }

    /** Returns the degree. */
    public int degree() {
        return degree;
    }

    /** Returns the left end. */
    public double lower() {
        return knots[0];
    }

    /** Returns the right end. */
    public double upper() {
        return knots[knots.length - 1];
    }

    /** Returns the knots between the ends. */
    public double[] interiorKnots() {
        return Arrays.copyOfRange(knots, degree + 1, size());
    }

    /** Returns an entry of the whole knot sequence. */
    double knot(int index) {
        return knots[index];
    }

    /** Returns the distinct knots, with the ends. */
    public double[] breaks() {
        return Vectors.concat(starts, new double[] {upper()});
    }

    /** Returns the first function that is not zero just right of x. */
    int firstFunctionAt(double x) {
        return firstFunction[finder.floorIndex(x)];
    }

    /** Returns the mean width of the intervals between two entries of the knot sequence, over that of all intervals. */
    double relativeSpacing(int from, int to) {
        long intervals =
                IntStream.range(from, to).filter(k -> knots[k] < knots[k + 1]).count();
        return (knots[to] - knots[from]) / (upper() - lower()) * starts.length / intervals;
    }

    /** Returns where a function is not zero. */
    public CurveSpace.Stretch support(int function) {
        return new CurveSpace.Stretch(knots[function], knots[function + degree + 1]);
    }

    /** Returns the space in which the derivatives lie. */
    SplineSpace derivativeSpace() {
        return new SplineSpace(Arrays.copyOfRange(knots, 1, knots.length - 1), degree - 1);
    }

    /** Writes the degree + 1 functions that are not zero at x, which is in range, and returns the first one's index. */
    public int evaluate(double x, double[] out, int offset) {
        if (degree == 1 && x < upper()) {
            int interval = finder.floorIndex(x);
            out[offset + 1] = (x - starts[interval]) * inverseWidths[interval];
            out[offset] = 1 - out[offset + 1];
            return firstFunction[interval];
        }
        if (degree != 3 || x == upper()) {
            return derivative(x, 0, out, offset);
        }
        int interval = finder.floorIndex(x);
        double t = (x - starts[interval]) * inverseWidths[interval];
        double[] c = pieces[interval];
        for (int f = 3; f >= 0; f--) {
            out[offset + f] = cubic(c, 4 * f, t);
        }
        return firstFunction[interval];
    }

    /**
     * Does the same for a cubic at many x, from a row on, and writes each row's first index and its functions. It stops
     * at a row that is not below the upper end and in range, or at once for another degree, and returns that row.
     */
    public int evaluateCubics(double[] x, int from, int[] firsts, double[][] functions) {
        if (degree != 3) {
            return from;
        }
        double lower = lower();
        double upper = upper();
        double[] first = functions[0];
        double[] second = functions[1];
        double[] third = functions[2];
        double[] fourth = functions[3];
        int i = from;
        for (; i < x.length && x[i] >= lower && x[i] < upper; i++) {
            int interval = finder.floorIndex(x[i]);
            double t = (x[i] - starts[interval]) * inverseWidths[interval];
            double[] c = pieces[interval];
            fourth[i] = cubic(c, 12, t);
            third[i] = cubic(c, 8, t);
            second[i] = cubic(c, 4, t);
            first[i] = cubic(c, 0, t);
            firsts[i] = firstFunction[interval];
        }
        return i;
    }

    private static double cubic(double[] c, int at, double t) {
        return ((c[at + 3] * t + c[at + 2]) * t + c[at + 1]) * t + c[at];
    }

    /** As {@link #evaluate}, for a derivative of any order: from the right, except at the upper end. */
    public int derivative(double x, int order, double[] out, int offset) {
        int interval = finder.floorIndex(x);
        if (order == 0 && x == upper()) {
            // The powers would cancel only to rounding, and the curve's end may be far smaller than that.
            Arrays.fill(out, offset, offset + degree, 0);
            out[offset + degree] = 1;
            return firstFunction[interval];
        }
        double t = (x - starts[interval]) * inverseWidths[interval];
        for (int f = 0; f <= degree; f++) {
            double value = 0;
            for (int power = degree; power >= order; power--) {
                double c = pieces[interval][f * (degree + 1) + power];
                for (int k = 0; k < order; k++) {
                    c *= (power - k) * inverseWidths[interval];
                }
                value = value * t + c;
            }
            out[offset + f] = value;
        }
        return firstFunction[interval];
    }

    /** Returns a spline on each interval, as its coefficients in the powers of the share of the way across. */
    public double[][] polynomials(double[] coefficients) {
        return Matrices.of(
                pieces.length,
                s -> Vectors.of(
                        degree + 1,
                        power -> Vectors.sum(Vectors.of(
                                degree + 1,
                                f -> coefficients[firstFunction[s] + f] * pieces[s][f * (degree + 1) + power]))));
    }

    /** Returns the integrals of the products of the functions, with x mapped to [0, 1]. */
    public double[][] gram() {
        int order = degree + 1;
        double[][] gram = new double[size()][size()];
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(order, 0, 1);
        for (int s = 0; s < pieces.length; s++) {
            double[] c = pieces[s];
            for (int node = 0; node < order; node++) {
                double[] powers = new double[order];
                powers[0] = 1;
                for (int power = 1; power < order; power++) {
                    powers[power] = powers[power - 1] * rule.getPoint(node);
                }
                double[] values =
                        Vectors.of(order, f -> Vectors.dot(Arrays.copyOfRange(c, f * order, (f + 1) * order), powers));
                for (int f = 0; f < order; f++) {
                    for (int g = f; g < order; g++) {
                        gram[firstFunction[s] + f][firstFunction[s] + g] +=
                                values[f] * values[g] * rule.getWeight(node) / (inverseWidths[s] * (upper() - lower()));
                    }
                }
            }
        }
        return Matrices.mirror(gram);
    }

    /** Returns the space with each interval cut in equal parts, as far as doubles lie between its ends. */
    SplineSpace refined(int parts) {
        DoubleStream cuts = IntStream.range(0, starts.length * parts)
                .filter(k -> k % parts != 0)
                .mapToDouble(k -> starts[k / parts] + (k % parts) / (parts * inverseWidths[k / parts]))
                .filter(cut -> Arrays.binarySearch(knots, cut) < 0)
                .distinct();
        return new SplineSpace(
                DoubleStream.concat(Arrays.stream(knots), cuts).sorted().toArray(), degree);
    }

    /** Returns the matrix that takes coefficients to those of the same spline in a refined space (Oslo algorithm). */
    SparseRow[] coefficientsIn(SplineSpace refined) {
        double[] fine = refined.knots;
        SparseRow[] rows = new SparseRow[refined.size()];
        for (int i = 0; i < rows.length; i++) {
            int first = firstFunctionAt(fine[i]);
            double[] local = Vectors.unit(degree + 1, degree);
            for (int d = 1; d <= degree; d++) {
                for (int f = degree - d + 1; f <= degree; f++) {
                    double share = (fine[i + d] - knots[first + f]) / (knots[first + f + d] - knots[first + f]);
                    local[f - 1] += (1 - share) * local[f];
                    local[f] *= share;
                }
            }
            rows[i] = SparseRow.of(local).shifted(first);
        }
        return rows;
    }
}
