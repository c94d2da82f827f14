package org.shapefit.glm.internal.working;

import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Where a fit under some constraints may move. An aliased parameter that no constraint would notice stays at zero, as
 * in R; any other moves against a slight ridge about its present value, which leaves the optimum alone.
 */
public final class FreeSpace {
    /** Weak enough that a few steps undo its drag, and strong enough to keep rounding out of the idle directions. */
    private static final double RIDGE = 1e-10;

    private final int[] ridged;
    private Coordinates coordinates;

    FreeSpace(Coordinates coordinates, int[] ridged) {
        this.coordinates = coordinates;
        this.ridged = ridged;
    }

    /** Returns a working model at a point in coordinates that suit it. */
    public PenalisedModel at(Point point, WorkingModel model) {
        coordinates = coordinates.suitedTo(model);
        SparseRow[] directions = coordinates.directions();
        double[][] ridge = ridged.length == 0 ? null : new double[directions.length][directions.length];
        for (int k = 0; ridge != null && k < ridged.length; k++) {
            SparseRow row = coordinates.of(SparseRow.unit(ridged[k])).effects();
            double own = model.gram[ridged[k]][ridged[k]];
            for (int entry = 0; entry < row.size(); entry++) {
                row.addTo(
                        ridge[row.index()[entry]],
                        RIDGE * (own > 0 ? own : model.weight / directions.length) * row.value()[entry]);
            }
        }
        return new PenalisedModel(
                coordinates,
                point,
                model,
                SparseRow.sandwich(directions, model.gram),
                Vectors.of(directions.length, j -> directions[j].dot(model.score)),
                ridge);
    }
}
