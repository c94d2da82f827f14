package org.shapefit.core;

/** Watches an iterative method. To stop the method, interrupt its thread. */
@FunctionalInterface
public interface IterationListener {
    /** Is told the objective after each step; steps count from 1. */
    void step(int iteration, double objective);
}
