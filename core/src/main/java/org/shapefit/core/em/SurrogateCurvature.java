package org.shapefit.core.em;

/** A {@link MonotoneMap} that knows its surrogate's curvature. */
@FunctionalInterface
public interface SurrogateCurvature {
    /** Returns −d²Q(θ | anchor) at θ = anchor. */
    double[][] curvature(double[] anchor);
}
