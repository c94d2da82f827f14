package org.shapefit.inference.internal.simulation;

import org.shapefit.core.internal.linalg.Vectors;

/** A figure with its Monte Carlo standard error. */
public record Simulated(double value, double error) {
    /** Returns the mean of at least two independent estimates. */
    public static Simulated meanOf(double[] estimates) {
        int n = estimates.length;
        double mean = Vectors.sum(estimates) / n;
        return new Simulated(mean, Vectors.norm(Vectors.map(estimates, one -> one - mean)) / Math.sqrt(n * (n - 1.0)));
    }
}
