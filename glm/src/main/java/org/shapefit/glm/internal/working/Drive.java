package org.shapefit.glm.internal.working;

import org.shapefit.core.internal.linalg.Vectors;

/**
 * What a step answers to.
 *
 * @param score on the basis columns
 * @param penalties the multiple of their own gradient with which the penalties pull
 */
public record Drive(double[] score, double penalties) {
    /** Returns a multiple of it, whose step goes that much further wherever the constraints allow. */
    public Drive times(double multiple) {
        return new Drive(Vectors.scaled(multiple, score), multiple * penalties);
    }
}
