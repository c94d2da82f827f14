package org.shapefit.core.em;

/** A {@link MonotoneMap} that can show its surrogate: for EM, the expected complete-data log-likelihood Q. */
@FunctionalInterface
public interface Surrogate {
    /**
     * Does the E-step at an anchor, and returns Q(· | anchor). That may itself be a {@link Score} or
     * {@link Information}.
     */
    Objective surrogate(double[] anchor);
}
