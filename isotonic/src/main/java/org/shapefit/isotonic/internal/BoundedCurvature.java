package org.shapefit.isotonic.internal;

import java.util.Arrays;
import org.shapefit.core.Constraints;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.Shape;
import org.shapefit.core.Solution;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Least squares under curvature and bounds, where clipping is wrong. The dense solver fits on a short list of knots;
 * adding its multipliers to the responses gives an unbounded problem with the same optimum, whose O(n) fit either needs
 * no other knot, which proves optimality, or shows which to add.
 */
public final class BoundedCurvature {
    private static final int MOST_KNOTS = 2000;

    private BoundedCurvature() {}

    /** Fits one of the six shapes with curvature. */
    public static Polyline fit(Sample sample, Shape shape, Criterion bounds) {
        Polyline free = ConvexRegression.fit(sample, shape);
        if (Arrays.equals(bounds.clip(free.y()), free.y())) {
            return free;
        }
        Sample points = sample.withoutTies();
        double[] knots = free.x();
        while (true) {
            int m = knots.length;
            Checks.require(
                    m <= MOST_KNOTS,
                    "with bounds, a curve can bend at " + MOST_KNOTS
                            + " points at most, and this one needs more; round x, or leave the bounds out");
            Constraints box = Constraints.box(Vectors.filled(m, bounds.lower()), Vectors.filled(m, bounds.upper()));
            Solution solution = onKnots(points, knots)
                    .subjectTo(box)
                    .subjectTo(Constraints.shape(shape, knots))
                    .solve();
            double[] multipliers = solution.multipliers();
            double[] shifted = points.y().clone();
            for (int k = 0; k < m; k++) {
                int row = Vectors.floorIndex(points.x(), knots[k]);
                shifted[row] += multipliers[k] / points.weights()[row];
            }
            double[] more = Sample.distinct(Vectors.concat(
                    knots,
                    ConvexRegression.fit(new Sample(points.x(), shifted, points.weights()), shape)
                            .x()));
            if (more.length == m) {
                return Polyline.through(knots, bounds.clip(solution.parameters()));
            }
            knots = more;
        }
    }

    private static QuadraticProgram onKnots(Sample points, double[] knots) {
        int m = knots.length;
        double[][] q = new double[m][m];
        double[] c = new double[m];
        for (int i = 0; i < points.size(); i++) {
            int left = Vectors.floorIndex(knots, points.x()[i]);
            int right = Math.min(left + 1, m - 1);
            double share = left == right ? 0 : (points.x()[i] - knots[left]) / (knots[right] - knots[left]);
            double w = points.weights()[i];
            q[left][left] += w * (1 - share) * (1 - share);
            q[left][right] += w * (1 - share) * share;
            q[right][right] += w * share * share;
            c[left] += w * (1 - share) * points.y()[i];
            c[right] += w * share * points.y()[i];
        }
        return QuadraticProgram.of(Matrices.mirror(q), c);
    }
}
