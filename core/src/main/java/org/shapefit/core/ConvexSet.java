package org.shapefit.core;

import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.qp.Budget;
import org.shapefit.core.internal.qp.Intersection;
import org.shapefit.core.internal.qp.Quadric;

/**
 * A closed convex set, known by its projection. Implement {@link #project} to solve problems on a set of your own, or
 * take one of the factories, which throw {@link IllegalArgumentException} for sizes or values that describe no such
 * set.
 */
@FunctionalInterface
public interface ConvexSet {
    /**
     * Returns the point of the set nearest to the given one, in Euclidean distance. It may be called from any thread.
     */
    double[] project(double[] point);

    /** Returns the intersection. Projecting onto it runs Dykstra's algorithm, and throws if it is empty. */
    default ConvexSet and(ConvexSet other) {
        return new Intersection(
                Stream.of(this, other).flatMap(Intersection::parts).toList());
    }

    /** Returns ‖θ − centre‖ ≤ radius. */
    static ConvexSet ball(double[] centre, double radius) {
        return Quadric.ball(Checks.finite("centre", centre.clone()), Checks.nonNegative("radius", radius));
    }

    /** Returns (θ − centre)' matrix (θ − centre) ≤ 1, for a positive semidefinite matrix. */
    static ConvexSet ellipsoid(double[] centre, double[][] matrix) {
        return Quadric.of(
                Checks.vector("centre", centre, matrix.length),
                Checks.symmetric("matrix", matrix),
                new double[matrix.length],
                0.5);
    }

    /** Returns ½θ'Qθ − c'θ ≤ bound, for a positive semidefinite Q. */
    static ConvexSet quadratic(double[][] q, double[] c, double bound) {
        return Quadric.of(
                new double[q.length],
                Checks.symmetric("q", q),
                Checks.vector("c", c, q.length),
                Checks.finite("bound", bound));
    }

    /** Returns θ ≥ 0 with Σθ = total, in any dimension. */
    static ConvexSet simplex(double total) {
        return new Budget(Budget.Kind.SIMPLEX, Checks.nonNegative("total", total));
    }

    /** Returns Σ|θ| ≤ radius, in any dimension: with {@link LeastSquares}, the lasso. */
    static ConvexSet l1Ball(double radius) {
        return new Budget(Budget.Kind.L1_BALL, Checks.nonNegative("radius", radius));
    }

    /**
     * Returns θ ≥ 0 with Σθ ≤ total, in any dimension. With each column of a design multiplied by its least-squares
     * coefficient, this is Breiman's non-negative garrote.
     */
    static ConvexSet garrote(double total) {
        return new Budget(Budget.Kind.GARROTE, Checks.nonNegative("total", total));
    }
}
