package org.shapefit.splines.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.shape.Shapes;

/**
 * A spline's shape through its control polygon. The polygon's slopes are the coefficients of the derivative, and its
 * <em>bends</em>, the changes of slope, are the masses of the second derivative's basis functions.
 */
public final class ControlPolygon {
    /** Where the conditions are only sufficient, cutting each interval in this many parts leaves 1/16 of the gap. */
    static final int REFINEMENT = 4;

    /** A slope whose rounding is this many times another's costs that one a quarter of its digits. */
    private static final double NOISIER = 1e4;

    /** A longer curve is solved on its knots alone, where no short run comes between two long ones. */
    private static final int MOST_WITH_SHORTCUTS = 3000;

    private final CurveSpace curves;
    private final SplineSpace space;

    /** The condition row'β ≥ 0, which restricts the slope or else the bend over a stretch of x. */
    public record Condition(SparseRow row, boolean onSlope, double from, double to) {}

    /**
     * One of the derivative's coefficients. A straight stretch has just one, its chord.
     *
     * @param first its index in the derivative's basis
     * @param last the same, or for a straight stretch the last index that it stands for
     */
    record Slope(SparseRow row, int first, int last) {}

    /** Describes the curves of a space. */
    public ControlPolygon(CurveSpace curves) {
        this.curves = curves;
        space = curves.splines();
    }

    /** Returns the slope from one control point to a later one, with x mapped to [0, 1]. */
    private SparseRow chord(int from, int to, double run) {
        double slope = (space.upper() - space.lower()) / run;
        return new SparseRow(new int[] {from, to}, new double[] {-slope, slope});
    }

    /** Returns the slope of each side. */
    SparseRow[] sides() {
        SparseRow[] sides = new SparseRow[space.size() - 1];
        Arrays.setAll(
                sides, j -> chord(j, j + 1, (space.knot(j + space.degree() + 1) - space.knot(j + 1)) / space.degree()));
        return sides;
    }

    /** Returns the polygon's own slopes. */
    List<Slope> slopes() {
        return slopes(sides(), space.derivativeSpace());
    }

    private List<Slope> slopes(SparseRow[] rows, SplineSpace derivative) {
        List<Slope> slopes = new ArrayList<>();
        for (int i = 0; i < rows.length; i = slopes.get(slopes.size() - 1).last + 1) {
            Slope slope = new Slope(rows[i], i, i);
            for (CurveSpace.Stretch stretch : curves.straight()) {
                int end = i;
                while (end < rows.length
                        && stretch.contains(derivative.knot(end), derivative.knot(end + derivative.degree() + 1))) {
                    end++;
                }
                if (end > i) {
                    int first = curves.firstCoefficient(stretch);
                    slope = new Slope(chord(first, first + space.degree(), stretch.to() - stretch.from()), i, end - 1);
                }
            }
            slopes.add(slope);
        }
        return slopes;
    }

    /** Returns the change from one slope to the next. */
    static SparseRow bend(List<Slope> slopes, int i) {
        return slopes.get(i + 1).row.plus(-1, slopes.get(i).row, 0);
    }

    /**
     * Returns conditions that give the shape on the whole range. They are also necessary for a monotone spline up to
     * degree 2 and for curvature up to degree 3 (Meyer 2013, 4.3).
     */
    public List<Condition> conditions(Shape shape) {
        SplineSpace coarse = space.derivativeSpace();
        boolean exact = space.degree() <= (shape.curvature() == 0 ? 2 : 3);
        SplineSpace derivative = exact ? coarse : coarse.refined(REFINEMENT);
        List<Slope> slopes =
                slopes(exact ? sides() : combinations(coarse.coefficientsIn(derivative), sides()), derivative);
        List<Condition> conditions = new ArrayList<>();
        for (Shapes.Condition condition :
                Shapes.conditions(shape, slopes.size(), i -> slopes.get(i).row, i -> bend(slopes, i))) {
            conditions.add(placed(condition, slopes, derivative));
        }
        if (shape.curvature() != 0 && slopes.size() <= MOST_WITH_SHORTCUTS) {
            shortcuts(shape, slopes).forEach(condition -> conditions.add(placed(condition, slopes, derivative)));
        }
        return conditions;
    }

    private static Condition placed(Shapes.Condition condition, List<Slope> slopes, SplineSpace derivative) {
        Slope slope = slopes.get(condition.index());
        double one = derivative.knot(condition.onSlope() ? slope.first + 1 : slope.last + 2);
        double other = derivative.knot(slope.last + derivative.degree());
        return new Condition(condition.row(), condition.onSlope(), Math.min(one, other), Math.max(one, other));
    }

    /**
     * With curvature, each slope is held only through its neighbour. The rounding in a slope over a very short run is
     * vast beside a long run's, so it breaks that chain. These conditions, which the others imply, pass round it.
     */
    private static List<Shapes.Condition> shortcuts(Shape shape, List<Slope> slopes) {
        double[] noise =
                Vectors.of(slopes.size(), i -> Vectors.largest(slopes.get(i).row.value()));
        List<Shapes.Condition> shortcuts = new ArrayList<>();
        int step = shape.direction() * shape.curvature();
        double inherited = 0;
        for (int i = step > 0 ? 0 : noise.length - 1; step != 0 && i >= 0 && i < noise.length; i += step) {
            if (inherited > NOISIER * noise[i]) {
                shortcuts.add(new Shapes.Condition(slopes.get(i).row.times(shape.direction()), true, i));
                inherited = 0;
            }
            inherited = Math.max(inherited, noise[i]);
        }
        for (int i = 0; i < noise.length; i++) {
            // The partner is the nearest slope on either side that is no noisier, if much noisier ones lie between.
            for (int way : new int[] {-1, 1}) {
                double between = 0;
                int j = i + way;
                for (; j >= 0 && j < noise.length && (way > 0 ? noise[j] > noise[i] : noise[j] >= noise[i]); j += way) {
                    between = Math.max(between, noise[j]);
                }
                if (j >= 0 && j < noise.length && between > NOISIER * noise[i]) {
                    SparseRow bend = slopes.get(Math.max(i, j)).row.plus(-1, slopes.get(Math.min(i, j)).row, 0);
                    shortcuts.add(new Shapes.Condition(bend.times(shape.curvature()), false, Math.min(i, j)));
                }
            }
        }
        return shortcuts;
    }

    /** Returns the product of two sparse matrices. */
    static SparseRow[] combinations(SparseRow[] factors, SparseRow[] rows) {
        SparseRow[] sums = new SparseRow[factors.length];
        for (int i = 0; i < sums.length; i++) {
            sums[i] = SparseRow.of(new double[0]);
            for (int k = 0; k < factors[i].size(); k++) {
                sums[i] = sums[i].plus(factors[i].value()[k], rows[factors[i].index()[k]], 0);
            }
        }
        return sums;
    }
}
