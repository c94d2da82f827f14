package org.shapefit.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Polyhedron;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.core.internal.syntax.RowParser;
import org.shapefit.core.internal.text.Spelling;

/**
 * Linear constraints lower ≤ Aθ ≤ upper. Bounds may be infinite or equal, and rows may repeat, depend on one another or
 * outnumber the variables. Instances are immutable and store only the non-zero entries.
 */
public final class Constraints {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Polyhedron set;

    private Constraints(int dimension, SparseRow[] rows, double[] lower, double[] upper) {
        set = new Polyhedron(
                Checks.atLeast("dimension", dimension, 1),
                rows,
                bounds("lower", lower, rows.length),
                bounds("upper", upper, rows.length));
    }

    private static double[] bounds(String name, double[] bounds, int length) {
        Checks.length(name, bounds, length);
        for (int i = 0; i < length; i++) {
            if (Double.isNaN(bounds[i])) {
                throw new IllegalArgumentException(name + "[" + i + "] is NaN; use an infinity for no bound");
            }
        }
        return bounds.clone();
    }

    /** Returns no constraints on this many variables. */
    public static Constraints none(int dimension) {
        return new Constraints(dimension, new SparseRow[0], new double[0], new double[0]);
    }

    /** Returns θ ≥ 0, with row j for variable j. */
    public static Constraints nonNegative(int dimension) {
        return box(new double[Checks.atLeast("dimension", dimension, 1)], Vectors.filled(dimension, INFINITY));
    }

    /**
     * Returns lower ≤ θ ≤ upper, with row j for variable j.
     *
     * @throws IllegalArgumentException if the lengths differ or a bound is NaN
     */
    public static Constraints box(double[] lower, double[] upper) {
        SparseRow[] rows =
                IntStream.range(0, lower.length).mapToObj(SparseRow::unit).toArray(SparseRow[]::new);
        return new Constraints(lower.length, rows, lower, upper);
    }

    /**
     * Returns lower ≤ Aθ ≤ upper for the matrix A with the given rows.
     *
     * @throws IllegalArgumentException if the sizes disagree, an entry is not finite or a bound is NaN
     */
    public static Constraints between(double[] lower, double[][] rows, double[] upper) {
        if (rows.length == 0) {
            return new Constraints(1, new SparseRow[0], lower, upper);
        }
        SparseRow[] sparse =
                Arrays.stream(Checks.matrix("rows", rows)).map(SparseRow::of).toArray(SparseRow[]::new);
        return new Constraints(rows[0].length, sparse, lower, upper);
    }

    /** Returns Aθ ≥ lower, checked as by {@link #between}. */
    public static Constraints atLeast(double[][] rows, double[] lower) {
        return between(lower, rows, Vectors.filled(rows.length, INFINITY));
    }

    /** Returns Aθ ≤ upper, checked as by {@link #between}. */
    public static Constraints atMost(double[][] rows, double[] upper) {
        return between(Vectors.filled(rows.length, -INFINITY), rows, upper);
    }

    /** Returns Aθ = values, checked as by {@link #between}. */
    public static Constraints equalTo(double[][] rows, double[] values) {
        return between(values, rows, values);
    }

    /**
     * Returns the fewest rows Aθ ≥ 0 that give the values θ at the points x a shape.
     *
     * @throws IllegalArgumentException unless x is finite and strictly rising
     */
    public static Constraints shape(Shape shape, double[] x) {
        int n = Checks.finite("x", x).length;
        for (int i = 1; i < n; i++) {
            if (x[i] <= x[i - 1]) {
                throw new IllegalArgumentException(
                        "x must rise strictly, but x[" + i + "] is " + x[i] + " after " + x[i - 1]);
            }
        }
        SparseRow[] rows =
                Shapes.onPoints(shape, x).stream().map(Shapes.Condition::row).toArray(SparseRow[]::new);
        return new Constraints(n, rows, new double[rows.length], Vectors.filled(rows.length, INFINITY));
    }

    /**
     * Parses linear statements about named variables, such as {@code p + q = 1; 0 <= rate[a] <= 2*rate[b]}. Each
     * comparison gives one row. A name with spaces or signs outside its brackets goes in backquotes.
     *
     * @throws IllegalArgumentException for a syntax error or an unknown name, with the place, or if a name is there
     *     twice
     */
    public static Constraints parse(String text, List<String> names) {
        List<RowParser.Row> rows = RowParser.parse(text, names);
        return new Constraints(
                names.size(),
                rows.stream().map(RowParser.Row::row).toArray(SparseRow[]::new),
                rows.stream().mapToDouble(RowParser.Row::lower).toArray(),
                rows.stream().mapToDouble(RowParser.Row::upper).toArray());
    }

    /**
     * Returns these rows followed by the other's.
     *
     * @throws IllegalArgumentException if both have rows and their dimensions differ
     */
    public Constraints and(Constraints other) {
        if (size() == 0 || other.size() == 0) {
            return other.size() == 0 ? this : other;
        }
        Polyhedron both = set.and(other.on(dimension()));
        return new Constraints(dimension(), both.rows(), both.lower(), both.upper());
    }

    /** Returns the number of variables. Constraints without rows suit a problem of any size. */
    public int dimension() {
        return set.dimension();
    }

    /** Returns the number of rows. */
    public int size() {
        return set.size();
    }

    /** Returns A as a dense matrix, by rows. */
    public double[][] rows() {
        return Matrices.of(size(), i -> set.rows()[i].dense(dimension()));
    }

    /** Returns each row's lower bound. */
    public double[] lower() {
        return set.lower().clone();
    }

    /** Returns each row's upper bound. */
    public double[] upper() {
        return set.upper().clone();
    }

    Polyhedron on(int dimension) {
        if (size() == 0) {
            return new Polyhedron(dimension, set.rows(), set.lower(), set.upper());
        }
        if (dimension != dimension()) {
            throw new IllegalArgumentException("the constraints are on " + Spelling.count(dimension(), "variable")
                    + ", but there are " + dimension);
        }
        return set;
    }

    @Override
    public String toString() {
        return Spelling.count(size(), "constraint") + " on " + Spelling.count(dimension(), "variable");
    }
}
