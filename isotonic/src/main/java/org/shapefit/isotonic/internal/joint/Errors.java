package org.shapefit.isotonic.internal.joint;

/** How far some conditions for an optimum are from being met. */
final class Errors {
    private double largest;
    private double squares;

    void add(double weight, double error) {
        largest = Math.max(largest, Math.abs(error));
        squares += weight * error * error;
    }

    double largest() {
        return largest;
    }

    /** Returns the root of their weighted sum of squares. */
    double length() {
        return Math.sqrt(squares);
    }
}
