package org.shapefit.core.em;

import java.util.random.RandomGenerator;

/**
 * A model whose E-step has no closed form, but whose missing data can be drawn. It may also have {@link ParameterNames}
 * and {@link OwnConstraints}.
 *
 * @param <Z> one draw of all the missing data, or of their sufficient statistics
 */
public interface MonteCarloModel<Z> {
    /**
     * Draws the missing data, given the observed, at these parameters. Draws must be independent, or their noise is
     * understated; so thin a Markov chain well.
     */
    Z draw(double[] theta, RandomGenerator random);

    /** Returns the log-likelihood of the observed data and one draw together. */
    double completeValue(double[] theta, Z draw);

    /** Says whether a point is in the domain; by default all are. No other method is called outside it. */
    default boolean isInDomain(double[] theta) {
        return true;
    }
}
