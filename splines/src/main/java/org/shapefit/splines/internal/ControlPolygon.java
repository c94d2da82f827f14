package org.shapefit.splines.internal;

import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.shape.Shapes;

/**
 * Shape and roughness through a spline's control polygon. The polygon's slopes are the coefficients of the derivative,
 * and its <em>bends</em>, the changes of slope, are the masses of the second derivative's basis functions.
 */
public final class ControlPolygon {
    /** Where the conditions are only sufficient, cutting each interval in this many parts leaves 1/16 of the gap. */
    private static final int REFINEMENT = 4;

    private final SplineSpace space;
    private final int size;

    /** The condition row'β ≥ 0, which restricts the slope or else the bend over a stretch of x. */
    public record Condition(SparseRow row, boolean onSlope, double from, double to) {}

    /** Describes the splines of a space. */
    public ControlPolygon(SplineSpace space) {
        this.space = space;
        size = space.size();
    }

    /** Returns the distance in x from control point j to the next. */
    private double run(int j) {
        return (space.knot(j + space.degree() + 1) - space.knot(j + 1)) / space.degree();
    }

    /** Returns the coefficients of the straight line that rises from 0 to 1 over the range. */
    public double[] line() {
        double[] line = new double[size];
        for (int j = 1; j < size; j++) {
            line[j] = line[j - 1] + run(j - 1) / (space.upper() - space.lower());
        }
        return line;
    }

    /** Returns rows for the slopes, in units of the given length of x. */
    private double[][] slopes(double unit) {
        return Matrices.of(size - 1, j -> {
            double[] row = new double[size];
            row[j + 1] = unit / run(j);
            row[j] = -row[j + 1];
            return row;
        });
    }

    /**
     * Returns conditions that give the shape on the whole range. They are also necessary for a monotone spline up to
     * degree 2 and for curvature up to degree 3 (Meyer 2013, 4.3).
     */
    public List<Condition> conditions(Shape shape) {
        int curvature = shape.curvature();

        double[][] slopes = slopes(space.upper() - space.lower());
        SplineSpace derivative = space.derivativeSpace();
        if (space.degree() > (curvature == 0 ? 2 : 3)) {
            SplineSpace refined = derivative.refined(REFINEMENT);
            slopes = Matrices.times(derivative.coefficientsIn(refined), slopes);
            derivative = refined;
        }
        double[][] rows = slopes;
        SplineSpace pieces = derivative;
        return Shapes.conditions(
                        shape,
                        rows.length,
                        i -> SparseRow.of(rows[i]),
                        i -> SparseRow.of(Vectors.minus(rows[i + 1], rows[i])))
                .stream()
                .map(c -> condition(c.row(), c.onSlope(), pieces, c.index()))
                .toList();
    }

    private static Condition condition(SparseRow row, boolean onSlope, SplineSpace derivative, int i) {
        double one = derivative.knot(i + (onSlope ? 1 : 2));
        double other = derivative.knot(i + derivative.degree());
        return new Condition(row, onSlope, Math.min(one, other), Math.max(one, other));
    }

    /**
     * Returns E, with size − 2 rows, such that ‖Eβ‖² = ∫f″². A kink has no such integral, so it counts as its bend
     * spread evenly over the neighbouring half-segments.
     */
    public double[][] roughnessRoot() {
        int degree = space.degree();
        double[][] gram = degree == 1
                ? new double[size - 2][size - 2]
                : space.derivativeSpace().derivativeSpace().gram();
        double[] supports = Vectors.of(size - 2, j -> space.knot(j + degree + 1) - space.knot(j + 2));
        for (int i = 0; i < supports.length; i++) {
            for (int j = 0; j < supports.length; j++) {
                gram[i][j] *= gram[i][j] == 0 ? 0 : (degree - 1) / supports[i] * ((degree - 1) / supports[j]);
            }
            gram[i][i] = supports[i] == 0 ? 2 / (run(i) + run(i + 1)) : gram[i][i];
        }
        double[][] slopes = slopes(1);
        return Matrices.times(
                Cholesky.skipping(gram, 0).upper(),
                Matrices.of(size - 2, j -> Vectors.minus(slopes[j + 1], slopes[j])));
    }

    /** Returns rows whose range of values contains the spline's: the coefficients of a refined control polygon. */
    public double[][] hull() {
        return space.degree() == 1 ? Matrices.identity(size) : space.coefficientsIn(space.refined(REFINEMENT));
    }
}
