package org.shapefit.core.internal.qp;

import java.util.Arrays;
import org.shapefit.core.NonConvexException;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A convex quadratic ½x'Qx − c'x in equilibrated variables x = θ/units, in which Q's diagonal is near 1 or is 0. Its
 * linear part comes from a <em>target</em> (c itself, or the response of a regression), which may change between
 * solves.
 */
public interface Quadratic {
    /** Returns each variable's unit, a power of two, or 0 for a variable that Q does not involve. */
    double[] units();

    /** Checks a user's target and returns it in the form that the other methods take, given the final units. */
    double[] target(double[] given, double[] units);

    /** Returns Q, not to be changed. */
    double[][] matrix();

    /** Returns c. */
    double[] linearTerm(double[] target);

    /** Returns Qp. */
    double[] times(double[] p);

    /** Returns p'Qp, or 0 if it is no more than rounding error. */
    double curvature(double[] p);

    /** Adds Qx − c to a sum that is still zero. */
    void addGradient(double[] x, double[] target, AccurateVector sum);

    /** Returns the objective as users know it. */
    double value(double[] x, double[] target);

    /** Says whether the objective is bounded below for every target. */
    boolean isBounded();

    /** Returns the rows of a matrix B with B'B = Q: the weighted design, if there is one. */
    SparseRow[] root();

    /** Throws a {@link NonConvexException} unless Q is positive semidefinite but for rounding. */
    default void checkConvex() {}

    /** Returns the same objective in a form that can be factored, or refuses if that would not fit in memory. */
    default Quadratic dense() {
        return this;
    }

    /** Returns the objective in new variables η, where θ = map × η; {@link #mappedTarget} gives its targets. */
    Quadratic mapped(double[][] map);

    /** Returns the user's target as the {@link #mapped} objective takes it. */
    default double[] mappedTarget(double[] given, double[][] map) {
        return given;
    }

    /** Returns the rows of Q's Cholesky factor. */
    default SparseRow[] choleskyRoot() {
        return Arrays.stream(Cholesky.skipping(matrix(), 1e-14).upper())
                .map(SparseRow::of)
                .toArray(SparseRow[]::new);
    }

    /** Returns a matrix whose columns belong to the equilibrated variables, with its columns in the user's units. */
    default double[][] inUserColumns(double[][] rows) {
        double[] inverse = Vectors.of(units().length, j -> units()[j] == 0 ? 0 : 1 / units()[j]);
        return Matrices.of(rows.length, i -> Vectors.product(rows[i], inverse));
    }

    /** Returns Q in the user's units. */
    default double[][] userMatrix() {
        return inUserColumns(Matrices.transpose(inUserColumns(matrix())));
    }

    /** Factors Q, or Q plus a ridge of at least the given size if Q is singular to working precision. */
    Metric factor(double ridge);
}
