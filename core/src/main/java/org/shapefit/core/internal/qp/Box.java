package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** Constraints that are all bounds on single variables, with the row that gives each bound (or −1). */
public record Box(Polyhedron set, double[] lower, double[] upper, int[] lowerRow, int[] upperRow) {
    /**
     * Returns the box, or null if some row joins variables or two bounds cross (which the hinge algorithm will judge).
     */
    public static @Nullable Box of(Polyhedron set) {
        int n = set.dimension();
        Box box = new Box(
                set,
                Vectors.filled(n, Double.NEGATIVE_INFINITY),
                Vectors.filled(n, Double.POSITIVE_INFINITY),
                new int[n],
                new int[n]);
        Arrays.fill(box.lowerRow, -1);
        Arrays.fill(box.upperRow, -1);
        for (int i = 0; i < set.size(); i++) {
            SparseRow row = set.rows()[i];
            if (row.size() != 1) {
                return null;
            }
            int j = row.index()[0];
            int side = row.value()[0] > 0 ? 1 : -1;
            double low = set.bound(i, side) / row.value()[0] + 0.0;
            double high = set.bound(i, -side) / row.value()[0] + 0.0;
            if (low > box.lower[j]) {
                box.lower[j] = low;
                box.lowerRow[j] = i;
            }
            if (high < box.upper[j]) {
                box.upper[j] = high;
                box.upperRow[j] = i;
            }
        }
        return IntStream.range(0, n).allMatch(j -> box.lower[j] <= box.upper[j]) ? box : null;
    }

    /** Returns the nearest point of the box, in any diagonal metric. */
    double[] clip(double[] x) {
        double[] clipped = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            clipped[j] = Math.max(lower[j], Math.min(upper[j], x[j]));
        }
        return clipped;
    }

    /** Returns the rows' multipliers, given the gradient: a bound that x is on takes up a gradient of its sign. */
    double[] multipliers(double[] x, double[] gradient) {
        double[] multipliers = new double[set.size()];
        for (int j = 0; j < x.length; j++) {
            int row = gradient[j] > 0 && x[j] == lower[j]
                    ? lowerRow[j]
                    : gradient[j] < 0 && x[j] == upper[j] ? upperRow[j] : -1;
            if (row >= 0) {
                multipliers[row] = gradient[j] / set.rows()[row].value()[0];
            }
        }
        return multipliers;
    }
}
