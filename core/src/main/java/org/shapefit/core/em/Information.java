package org.shapefit.core.em;

/** An {@link Objective} that knows its curvature. */
@FunctionalInterface
public interface Information {
    /** Returns minus the matrix of second derivatives: the observed information. */
    double[][] information(double[] theta);
}
