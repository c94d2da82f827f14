package org.shapefit.core.internal.qp;

/** A point with one multiplier a row, and the steps that it took. The arrays are the holder's own. */
public record Answer(double[] point, double[] multipliers, int iterations) {}
