package org.shapefit.core.internal.check;

import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** Argument checks whose messages name the argument and the index. */
public final class Checks {
    /** How far a symmetric matrix may differ from its transpose, relative to the entries' size. */
    private static final double ASYMMETRY = 1e-9;

    /** Beside the heaviest row, one with this share of its weight keeps four of a double's sixteen digits. */
    private static final double LIGHTEST = 1e-12;

    private Checks() {}

    /** Throws an {@link IllegalArgumentException} with the message unless the condition holds. */
    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    /** Returns the array if it has the expected length. */
    public static double[] length(String name, double[] values, int expected) {
        if (values.length != expected) {
            throw new IllegalArgumentException(
                    name + " has " + Spelling.count(values.length, "value") + ", but must have " + expected);
        }
        return values;
    }

    /** Returns the value if it is finite. */
    public static double finite(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(name + " is " + value + ", but must be finite");
        }
        return value;
    }

    /** Returns the array if all its values are finite. */
    public static double[] finite(String name, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                finite(name + "[" + i + "]", values[i]);
            }
        }
        return values;
    }

    /** Returns a copy of the array if it has the expected length and finite values. */
    public static double[] vector(String name, double[] values, int length) {
        return finite(name, length(name, values, length).clone());
    }

    /** Returns the array if it has the expected length, and its values are finite and not negative. */
    public static double[] nonNegative(String name, double[] values, int length) {
        finite(name, length(name, values, length));
        for (int i = 0; i < length; i++) {
            if (values[i] < 0) {
                throw new IllegalArgumentException(name + "[" + i + "] is " + values[i] + ", but must not be negative");
            }
        }
        return values;
    }

    /** Returns the weights if they are finite, not negative, and not all zero. */
    public static double[] weights(double[] weights, int length) {
        nonNegative("weights", weights, length);
        require(Vectors.largest(weights) > 0, "every weight is zero, so there is nothing to fit");
        return weights;
    }

    /** Returns the value if it is finite and above zero. */
    public static double positive(String name, double value) {
        if (!(finite(name, value) > 0)) {
            throw new IllegalArgumentException(name + " is " + Spelling.exact(value) + ", but must be above zero");
        }
        return value;
    }

    /** Returns the value if it is finite and not below zero. */
    public static double nonNegative(String name, double value) {
        if (finite(name, value) < 0) {
            throw new IllegalArgumentException(name + " is " + Spelling.exact(value) + ", but must not be negative");
        }
        return value;
    }

    /** Returns the count if it reaches the least allowed. */
    public static int atLeast(String name, int value, int least) {
        if (value < least) {
            throw new IllegalArgumentException(name + " is " + value + ", but must be at least " + least);
        }
        return value;
    }

    /** Returns the value if it lies strictly between 0 and 1. */
    public static double fraction(String name, double value) {
        if (!(value > 0 && value < 1)) {
            throw new IllegalArgumentException(
                    name + " is " + Spelling.exact(value) + ", but must lie between 0 and 1");
        }
        return value;
    }

    /** Returns the matrix if it is rectangular, finite and not empty. */
    public static double[][] matrix(String name, double[][] rows) {
        require(rows.length > 0 && rows[0].length > 0, name + " is empty");
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != rows[0].length || !Double.isFinite(Vectors.largest(rows[i]))) {
                String row = name + "[" + i + "]";
                finite(row, length(row, rows[i], rows[0].length));
            }
        }
        return rows;
    }

    /** Returns an exactly symmetric copy of a matrix that is symmetric but for rounding. */
    public static double[][] symmetric(String name, double[][] rows) {
        int n = matrix(name, rows).length;
        require(rows[0].length == n, name + " is " + n + " by " + rows[0].length + ", but must be square");
        double[] roots = Vectors.of(n, i -> Math.sqrt(Math.abs(rows[i][i])));
        double[][] copy = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double gap = rows[j][i] - rows[i][j];
                if (Math.abs(gap) > ASYMMETRY * Math.max(Math.abs(rows[i][j]), roots[i] * roots[j])) {
                    throw new IllegalArgumentException(name + " must be symmetric, but [" + i + "][" + j + "] is "
                            + rows[i][j] + " and [" + j + "][" + i + "] is " + rows[j][i]);
                }
                copy[i][j] = rows[i][j] + gap / 2;
                copy[j][i] = copy[i][j];
            }
        }
        return copy;
    }

    /** Returns a number of simulations, unless it is below the least or too great to be meant. */
    public static int simulations(String name, int value, int least, int most) {
        require(value <= most, name + " is " + value + ", but the limit is " + most);
        return atLeast(name, value, least);
    }

    /** Refuses positive weights so uneven that an iterative solver would lose the lightest rows in rounding. */
    public static void comparableWeights(String fit, double[] weights) {
        require(
                weights[Vectors.whichMin(weights)] >= LIGHTEST * Vectors.largest(weights),
                fit
                        + " cannot take weights that span over 12 orders of magnitude; give the lightest rows the weight 0");
    }
}
