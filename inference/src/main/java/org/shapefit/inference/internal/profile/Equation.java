package org.shapefit.inference.internal.profile;

/** The hypothesis row'θ = value. */
public record Equation(double[] row, double value) {}
