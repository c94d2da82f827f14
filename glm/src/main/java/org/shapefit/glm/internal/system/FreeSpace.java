package org.shapefit.glm.internal.system;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * Where a fit under some constraints may move. An aliased parameter that no constraint would notice stays at zero, as
 * in R; any other moves against a slight ridge about its present value, which leaves the optimum alone.
 */
public final class FreeSpace {
    /** Weak enough that a few steps undo its drag, and strong enough to keep rounding out of the idle directions. */
    private static final double RIDGE = 1e-10;

    private final Problem problem;
    private final BitSet wide;
    private final int[] ridged;
    private final List<Restriction> restrictions;
    private Coordinates coordinates;

    /** Takes the narrow coordinates and the wide columns that may move, and the columns of those that are aliased. */
    FreeSpace(Problem problem, Coordinates coordinates, BitSet wide, int[] ridged, List<Restriction> restrictions) {
        this.problem = problem;
        this.coordinates = coordinates;
        this.wide = wide;
        this.ridged = ridged;
        this.restrictions = restrictions;
    }

    /** Returns a working model at a point, in coordinates that suit it. */
    public Expansion at(Point point, WorkingModel model, GroupPrior groups) {
        coordinates = coordinates.suitedTo(model);
        return new Expansion(this, coordinates, point, model, groups);
    }

    /** Returns the problem. */
    public Problem problem() {
        return problem;
    }

    BitSet wide() {
        return wide;
    }

    /** Returns the coordinates in which it moves. */
    public Coordinates coordinates() {
        return coordinates;
    }

    /** Returns the aliased columns that move against the ridge. */
    public int[] ridged() {
        return ridged;
    }

    List<SparseRow> equalities() {
        return Restriction.equalities(restrictions);
    }

    /** Returns the ridge in some coordinates, or null if there is none. */
    double @Nullable [][] ridge(Coordinates in, WorkingModel model) {
        if (ridged.length == 0) {
            return null;
        }
        double[][] ridge = new double[in.size()][in.size()];
        for (int column : ridged) {
            SparseRow row = in.of(SparseRow.unit(column)).effects();
            double own = model.diagonal()[column];
            for (int entry = 0; entry < row.size(); entry++) {
                row.addTo(
                        ridge[row.index()[entry]],
                        RIDGE * (own > 0 ? own : model.weight() / in.size()) * row.value()[entry]);
            }
        }
        return ridge;
    }
}
