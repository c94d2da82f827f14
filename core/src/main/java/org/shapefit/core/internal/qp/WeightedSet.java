package org.shapefit.core.internal.qp;

import java.util.function.UnaryOperator;
import org.shapefit.core.ConvexSet;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/** A convex set that can project in any diagonal metric, which makes the methods on it indifferent to units. */
public interface WeightedSet extends ConvexSet {
    /** Returns the projection that minimises Σ weights × (θ − point)², for positive weights. */
    UnaryOperator<double[]> projector(double[] weights);

    @Override
    default double[] project(double[] point) {
        return projector(Vectors.filled(point.length, 1)).apply(Checks.finite("point", point));
    }

    /** Returns any set's projection; a user's set is Euclidean, so the weights must then be equal. */
    static UnaryOperator<double[]> projector(ConvexSet set, double[] weights) {
        return set instanceof WeightedSet weighted
                ? weighted.projector(weights)
                : point -> Checks.vector("the result of ConvexSet.project", set.project(point.clone()), point.length);
    }
}
