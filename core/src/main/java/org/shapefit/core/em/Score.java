package org.shapefit.core.em;

/** An {@link Objective} that knows its gradient. */
@FunctionalInterface
public interface Score {
    /** Returns the gradient. */
    double[] score(double[] theta);
}
