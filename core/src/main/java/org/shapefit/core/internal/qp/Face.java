package org.shapefit.core.internal.qp;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The directions that leave some linear rows unchanged, by Gaussian elimination. Each row eliminates the variable that
 * moves it most for its curvature, so a variable of tiny weight is expressed through heavy ones and never the reverse.
 * For rows that tie neighbours together, that is pooling, and it is exact however far the weights differ.
 */
public final class Face {
    /** A sum this small, relative to its terms, is the rounding of an exact zero. */
    private static final double CANCELLED = 1e-11;

    private final double[] curvatures;
    private final List<SparseRow> free = new ArrayList<>();
    private final List<Integer> variables = new ArrayList<>();
    private final List<SparseRow> rows = new ArrayList<>();

    /** For each row held, a direction that moves it by 1 and leaves the earlier ones alone. */
    private final List<SparseRow> releases = new ArrayList<>();

    /** Starts with no row held, given each variable's positive curvature. */
    public Face(double[] curvatures) {
        this.curvatures = curvatures;
        for (int j = 0; j < curvatures.length; j++) {
            free.add(SparseRow.unit(j));
            variables.add(j);
        }
    }

    /**
     * Holds a row, unless it depends on those held already. Says whether it did.
     *
     * @param rounding the error in each of its entries
     */
    public boolean hold(SparseRow row, SparseRow rounding) {
        double[] dense = row.dense(curvatures.length);
        double[] errors = rounding.dense(curvatures.length);
        double[] effects = new double[free.size()];
        int pivot = -1;
        double cheapest = 0;
        for (int k = 0; k < effects.length; k++) {
            effects[k] = free.get(k).clearedDot(dense, CANCELLED);
            double effectPerCost =
                    effects[k] == 0 || Math.abs(effects[k]) <= free.get(k).absoluteDot(errors)
                            ? 0
                            : Math.abs(effects[k]) / Math.sqrt(curvatures[variables.get(k)]);
            if (effectPerCost > cheapest) {
                cheapest = effectPerCost;
                pivot = k;
            }
        }
        if (pivot < 0) {
            return false;
        }
        SparseRow eliminated = free.get(pivot);
        for (int k = 0; k < effects.length; k++) {
            if (k != pivot && effects[k] != 0) {
                free.set(k, free.get(k).plus(-effects[k] / effects[pivot], eliminated, CANCELLED));
            }
        }
        free.remove(pivot);
        variables.remove(pivot);
        rows.add(row);
        releases.add(eliminated.times(1 / effects[pivot]));
        return true;
    }

    /** Returns a basis for the directions within the face. */
    public SparseRow[] directions() {
        return free.toArray(SparseRow[]::new);
    }

    /** Returns the variables that were not eliminated: each direction raises its own by 1, and no other. */
    public int[] variables() {
        return variables.stream().mapToInt(Integer::intValue).toArray();
    }

    /** Returns a point at which the rows held have these values. */
    double[] point(double[] values) {
        double[] x = new double[curvatures.length];
        for (int k = 0; k < rows.size(); k++) {
            releases.get(k).addTo(x, values[k] - rows.get(k).dot(x));
        }
        return x;
    }

    /** Returns the multiples of the rows held whose sum is a vector in their span. */
    double[] multiples(double[] vector) {
        double[] rest = vector.clone();
        double[] sizes = Vectors.of(rest.length, j -> Math.abs(rest[j]));
        double[] multiples = new double[rows.size()];
        for (int k = rows.size() - 1; k >= 0; k--) {
            double multiple = releases.get(k).dot(rest);
            multiples[k] =
                    Math.abs(multiple) > 8 * Vectors.EPSILON * releases.get(k).absoluteDot(sizes) ? multiple : 0;
            SparseRow row = rows.get(k);
            for (int entry = 0; entry < row.size(); entry++) {
                rest[row.index()[entry]] -= multiples[k] * row.value()[entry];
                sizes[row.index()[entry]] += Math.abs(multiples[k] * row.value()[entry]);
            }
        }
        return multiples;
    }
}
