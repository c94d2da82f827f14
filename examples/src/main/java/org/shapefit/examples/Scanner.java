package org.shapefit.examples;

import org.shapefit.core.SparseMatrix;

/** A made-up scanner, and a slice to put in it. */
public final class Scanner {
    private Scanner() {}

    /**
     * Returns the lengths of 2 × side parallel rays at each of some angles, through a square picture that is 2 wide.
     */
    public static SparseMatrix rays(int side, int angles) {
        int bins = 2 * side;
        SparseMatrix.Builder lengths = SparseMatrix.builder(angles * bins, side * side);
        for (int angle = 0; angle < angles; angle++) {
            for (int p = 0; p < side * side; p++) {
                double place = side
                        + (p % side - side / 2.0) * Math.cos(Math.PI * angle / angles)
                        + (Math.floorDiv(p, side) - side / 2.0) * Math.sin(Math.PI * angle / angles);
                for (int bin = (int) place; bin <= (int) place + 1; bin++) {
                    lengths.add(angle * bins + bin, p, (1 - Math.abs(place - bin)) * 2 / side);
                }
            }
        }
        return lengths.build();
    }

    /** Returns a ring round a softer disc with one dense spot. */
    public static double[] phantom(int side) {
        return Algebra.vector(side * side, p -> {
            double x = (p % side + 0.5) / side - 0.5;
            double y = (Math.floorDiv(p, side) + 0.5) / side - 0.5;
            return Math.hypot(x, y) > 0.45
                    ? 0.05
                    : Math.hypot(x, y) > 0.36 || Math.hypot(x - 0.12, y + 0.08) < 0.11 ? 1 : 0.35;
        });
    }
}
