package org.shapefit.inference.internal.testing;

import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * The random work that a test may do.
 *
 * @param projections for mixing weights that have no formula
 * @param samples of the null hypothesis; 0 leaves it to the test whether to draw any
 */
public record Effort(int projections, int samples, Simulation simulation) {
    /** Returns the mixing weights of some whitened inequalities. */
    Mixture weights(double[][] inequalities) {
        return Projections.weights(inequalities, projections, simulation);
    }
}
