package org.shapefit.splines;

import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.splines.internal.ControlPolygon;
import org.shapefit.splines.internal.CurveSpace;
import org.shapefit.splines.internal.Roughness;
import org.shapefit.splines.internal.SplineSpace;

/**
 * A B-spline basis on an interval, for users who build their own designs. The functions are never negative and sum to
 * 1. Immutable.
 *
 * <pre>{@code
 * BSplineBasis basis = BSplineBasis.of(0, new double[] {2, 5}, 10, 2);
 * Solution rising = LeastSquares.of(basis.design(x), y).subjectTo(basis.constraints(Shape.INCREASING)).solve();
 * }</pre>
 */
public final class BSplineBasis {
    private final SplineSpace space;

    private BSplineBasis(SplineSpace space) {
        this.space = space;
    }

    /**
     * Returns the basis of a degree from 1 to 7. Interior knots may be uneven, in any order, and repeated up to the
     * degree.
     *
     * @throws IllegalArgumentException if a knot is not strictly between the ends or is repeated too often
     */
    public static BSplineBasis of(double lower, double[] interiorKnots, double upper, int degree) {
        return new BSplineBasis(SplineSpace.of(lower, interiorKnots, upper, degree));
    }

    /** Returns the number of functions: the interior knots plus the degree plus 1. */
    public int size() {
        return space.size();
    }

    /**
     * Returns every function's value at x.
     *
     * @throws IllegalArgumentException if x is outside the interval
     */
    public double[] values(double x) {
        return derivatives(x, 0);
    }

    /**
     * Returns every function's derivative of an order at x. At a knot it is taken from the right, and at the upper end
     * from the left.
     *
     * @throws IllegalArgumentException if x is outside the interval or the order is negative
     */
    public double[] derivatives(double x, int order) {
        if (!(x >= space.lower() && x <= space.upper())) {
            throw new IllegalArgumentException(
                    "x is " + x + ", outside the basis's range from " + space.lower() + " to " + space.upper());
        }
        double[] local = new double[space.degree() + 1];
        int first = space.derivative(x, Checks.atLeast("order", order, 0), local, 0);
        double[] all = new double[size()];
        System.arraycopy(local, 0, all, first, local.length);
        return all;
    }

    /** Returns the matrix with the {@link #values} at each x as its rows. */
    public double[][] design(double[] x) {
        return Matrices.of(x.length, i -> values(x[i]));
    }

    /**
     * Returns the matrix S for which β'Sβ is the integral of the squared second derivative. A kink (degree 1, or a knot
     * repeated degree times) counts as its change of slope spread over the neighbouring half-segments.
     */
    public double[][] roughnessPenalty() {
        double unit = Math.pow(space.upper() - space.lower(), -1.5);
        SparseRow[] root = Roughness.of(new CurveSpace(space, List.of()), Roughness.Scale.EVEN)
                .root();
        return size() == 2
                ? new double[2][2]
                : Matrices.gram(
                        Matrices.of(root.length, i -> root[i].times(unit).dense(size())));
    }

    /**
     * Returns constraints on the coefficients that give the curve a shape on the whole interval. They admit every
     * spline with that shape if it is monotone up to degree 2, or has curvature up to degree 3. For higher degrees they
     * apply to a fourfold refined control polygon, and exclude only curves that come very near to losing the shape.
     */
    public Constraints constraints(Shape shape) {
        double[][] rows = new ControlPolygon(new CurveSpace(space, List.of()))
                .conditions(shape).stream()
                        .map(condition -> condition.row().dense(size()))
                        .toArray(double[][]::new);
        return rows.length == 0 ? Constraints.none(size()) : Constraints.atLeast(rows, new double[rows.length]);
    }
}
