package org.shapefit.glm.internal.system;

import org.shapefit.core.internal.linalg.Vectors;

/**
 * Minus half the gradient of what a step is to minimise.
 *
 * @param score the rows' part, on the basis columns
 * @param penalties the multiple of the penalties' own part: 1 for a Newton step
 */
public record Descent(double[] score, double penalties) {
    /** Returns a multiple of it, whose step goes that much further wherever the constraints allow. */
    public Descent times(double multiple) {
        return new Descent(Vectors.scaled(multiple, score), multiple * penalties);
    }
}
