package org.shapefit.core.internal.qp;

import org.shapefit.core.internal.AccurateVector;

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

    /** Adds Qx − c. */
    void addGradient(double[] x, double[] target, AccurateVector sum);

    /** Returns the objective as users know it. */
    double value(double[] x, double[] target);

    /** Says whether the objective is bounded below for every target. */
    boolean isBounded();

    /** Factors Q, or Q plus a ridge of at least the given size if Q is singular to working precision. */
    Metric factor(double ridge);
}
