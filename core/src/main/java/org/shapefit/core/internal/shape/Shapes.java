package org.shapefit.core.internal.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.SparseRow;

/** What a {@link Shape} asks of any curve, so that splines, ordered levels and unsmoothed fits agree. */
public final class Shapes {
    private Shapes() {}

    /**
     * The condition row'θ ≥ 0.
     *
     * @param onSlope whether it gives a slope its sign, and not a change of slope
     * @param index that slope, or the first of the two
     */
    public record Condition(SparseRow row, boolean onSlope, int index) {}

    /**
     * Returns the conditions on a sequence of slopes, given the rows for each slope and for each change from one slope
     * to the next, in any positive units.
     */
    public static List<Condition> conditions(
            Shape shape, int slopes, IntFunction<SparseRow> slope, IntFunction<SparseRow> bend) {
        int direction = shape.direction();
        int curvature = shape.curvature();
        // With curvature, the slope needs checking only at the end where it is nearest to zero.
        int flattest = direction == curvature ? 0 : slopes - 1;
        List<Condition> conditions = new ArrayList<>();
        for (int i = 0; direction != 0 && i < slopes; i++) {
            if (curvature == 0 || i == flattest) {
                conditions.add(new Condition(slope.apply(i).times(direction), true, i));
            }
        }
        for (int i = 0; curvature != 0 && i + 1 < slopes; i++) {
            conditions.add(new Condition(bend.apply(i).times(curvature), false, i));
        }
        return conditions;
    }

    /** Returns the conditions on a curve's values at strictly rising points, between which it is straight. */
    public static List<Condition> onPoints(Shape shape, double[] x) {
        return conditions(shape, x.length - 1, i -> new SparseRow(new int[] {i, i + 1}, new double[] {-1, 1}), i -> {
            double span = x[i + 2] - x[i];
            double[] chordLessValue = {(x[i + 2] - x[i + 1]) / span, -1, (x[i + 1] - x[i]) / span};
            return new SparseRow(new int[] {i, i + 1, i + 2}, chordLessValue);
        });
    }

    /**
     * Returns the rule beyond the data, which is never {@code KEEP_SHAPE}.
     *
     * @param holdsEnds whether only a constant would keep the shape, as for a monotone or unimodal curve
     */
    public static Extrapolation beyond(Extrapolation asked, boolean holdsEnds) {
        if (asked != Extrapolation.KEEP_SHAPE) {
            return asked;
        }
        return holdsEnds ? Extrapolation.CONSTANT : Extrapolation.LINEAR;
    }
}
