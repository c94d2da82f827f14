package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Coordinates;

/**
 * Coordinates in which each bend of an unpenalised curve is one variable, whose direction is a hinge. Near its bound a
 * constraint has a vast weight in a barrier's normal equations. On the diagonal that is harmless, but spread over the
 * second differences of hundreds of close values it would swamp the data. Penalised coordinates stay as they are.
 */
final class BendCoordinates {
    /** A row whose effects on the open coordinates are below this share of its terms depends on earlier rows. */
    private static final double DEPENDENT = 1e-9;

    private final Coordinates original;

    /** The step in the original coordinates along each new one. */
    private final double[][] steps;

    /** The rows that became coordinates, in those coordinates. */
    private final IdentityHashMap<SparseRow, SparseRow> bends = new IdentityHashMap<>();

    /** Eliminates in turn each constraint on three or more coordinates, none of them penalised. */
    BendCoordinates(Coordinates original, List<Restriction> restrictions) {
        this.original = original;
        steps = Matrices.identity(original.size());
        BitSet penalised = new BitSet();
        original.penalised().forEach(own -> Arrays.stream(own.members()).forEach(penalised::set));
        Map<Integer, SparseRow> taken = new HashMap<>();
        for (Restriction restriction : restrictions) {
            SparseRow row = original.of(restriction.row()).effects();
            if (row.size() < 3 || Arrays.stream(row.index()).anyMatch(penalised::get)) {
                continue;
            }
            double[] effects = Vectors.of(steps.length, j -> row.dot(steps[j]));
            int pivot =
                    Vectors.whichMin(Vectors.of(steps.length, j -> taken.containsKey(j) ? 1 : -Math.abs(effects[j])));
            if (!taken.containsKey(pivot) && Math.abs(effects[pivot]) > DEPENDENT * row.absoluteDot(steps[pivot])) {
                taken.put(pivot, restriction.row());
                for (int j : Vectors.which(steps.length, other -> other != pivot && effects[other] != 0)) {
                    Vectors.addScaled(steps[j], -effects[j] / effects[pivot], steps[pivot]);
                }
            }
        }
        Arrays.setAll(steps, j -> Vectors.scaled(1 / Vectors.largest(steps[j]), steps[j]));
        taken.forEach((j, row) -> bends.put(
                row, SparseRow.unit(j).times(original.of(row).effects().dot(steps[j]))));
    }

    /** Returns the change in β, of some size, along each coordinate. */
    SparseRow[] directions(int size) {
        return SparseRow.rows(
                steps.length, j -> SparseRow.of(SparseRow.combine(steps[j], original.directions(), size)));
    }

    /** Returns a linear function of β as one of the coordinates. */
    SparseRow of(SparseRow row) {
        SparseRow effects = original.of(row).effects();
        return bends.getOrDefault(row, SparseRow.of(Vectors.of(steps.length, j -> effects.dot(steps[j]))));
    }
}
