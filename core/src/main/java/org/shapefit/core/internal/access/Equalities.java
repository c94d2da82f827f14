package org.shapefit.core.internal.access;

import java.util.stream.IntStream;
import org.shapefit.core.Constraints;

/** Picks the equalities out of some constraints. */
public final class Equalities {
    private Equalities() {}

    /** Returns, as new dense rows, those whose two bounds are the same. */
    public static double[][] of(Constraints constraints) {
        double[][] rows = constraints.rows();
        double[] lower = constraints.lower();
        double[] upper = constraints.upper();
        return IntStream.range(0, rows.length)
                .filter(i -> lower[i] == upper[i])
                .mapToObj(i -> rows[i])
                .toArray(double[][]::new);
    }
}
