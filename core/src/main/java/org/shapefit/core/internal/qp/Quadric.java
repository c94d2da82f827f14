package org.shapefit.core.internal.qp;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.NonConvexException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** The set ½d'Pd − p'd ≤ bound, with d = θ − centre. A null P is the identity, which a large ball cannot store. */
public record Quadric(double[] centre, double @Nullable [][] matrix, double[] linear, double bound)
        implements WeightedSet {
    /** Beyond this multiplier, relative to the curvature, the set is taken to have no interior. */
    private static final double ENDLESS = 1e40;

    /** Returns a ball. */
    public static Quadric ball(double[] centre, double radius) {
        return new Quadric(centre, null, new double[centre.length], radius * radius / 2);
    }

    /** Returns the set, after checking that it is convex. */
    public static Quadric of(double[] centre, double[][] matrix, double[] linear, double bound) {
        try {
            new QuadraticForm(Matrices.copy(matrix)).checkConvex();
        } catch (NonConvexException fault) {
            throw new IllegalArgumentException("the set is not convex: its matrix has a negative eigenvalue", fault);
        }
        return new Quadric(centre, matrix, linear, bound);
    }

    double[][] curvature() {
        return matrix == null ? Matrices.identity(centre.length) : matrix;
    }

    void checkDimension(int n) {
        Checks.require(
                n == centre.length,
                "the set has " + Spelling.count(centre.length, "dimension") + ", but there are " + n + " variables");
    }

    /** Returns how far the inequality fails, relative to the size of its terms. */
    double excess(double[] theta) {
        double[] d = Vectors.minus(theta, centre);
        double square = Vectors.dot(d, matrix == null ? d : Matrices.times(matrix, d)) / 2;
        double slope = Vectors.dot(linear, d);
        return (square - slope - bound) / (Math.abs(square) + Math.abs(slope) + Math.abs(bound) + Double.MIN_NORMAL);
    }

    @Override
    public UnaryOperator<double[]> projector(double[] weights) {
        int n = weights.length;
        checkDimension(n);
        double[] roots = Vectors.of(n, j -> Math.sqrt(weights[j]));
        double[] inverse = Vectors.of(n, j -> 1 / roots[j]);
        Eigen eigen = matrix == null
                ? null
                : Eigen.of(Matrices.of(n, i -> Vectors.scaled(inverse[i], Vectors.product(matrix[i], inverse))));
        UnaryOperator<double[]> turn = v -> eigen == null ? v : Matrices.times(eigen.vectors(), v);
        double[] values =
                eigen == null ? Vectors.product(inverse, inverse) : Vectors.of(n, k -> Math.max(0, eigen.values()[k]));
        double[] pull = turn.apply(Vectors.product(linear, inverse));
        return point -> {
            if (excess(Checks.length("point", point, n)) <= 0) {
                return point.clone();
            }
            double[] u = nearest(turn.apply(Vectors.product(Vectors.minus(point, centre), roots)), values, pull);
            return Vectors.step(
                    centre, 1, Vectors.product(eigen == null ? u : Matrices.combine(u, eigen.vectors(), n), inverse));
        };
    }

    /**
     * In the eigenbasis the projection is (z + μp)/(1 + μλ). The excess is convex and falling in μ, so Newton's steps
     * rise to its root.
     */
    private double[] nearest(double[] z, double[] values, double[] pull) {
        double[] u = z.clone();
        double multiplier = 0;
        for (int step = 0; step < 1000; step++) {
            double excess = -bound;
            double size = Math.abs(bound);
            double fall = 0;
            for (int k = 0; k < u.length; k++) {
                double damping = 1 + multiplier * values[k];
                u[k] = (z[k] + multiplier * pull[k]) / damping;
                double slope = values[k] * u[k] - pull[k];
                excess += (values[k] * u[k] / 2 - pull[k]) * u[k];
                size += Math.abs(pull[k] * u[k]);
                fall += slope * slope / damping;
            }
            double next = multiplier + excess / fall;
            if (!(next > multiplier) || !(multiplier * Vectors.largest(values) < ENDLESS) || Double.isInfinite(next)) {
                if (excess > 1e-12 * size && (size > 0 || bound < 0)) {
                    break;
                }
                return u;
            }
            multiplier = next;
        }
        throw new InfeasibleException("infeasible constraints: no point meets the quadratic inequality");
    }
}
