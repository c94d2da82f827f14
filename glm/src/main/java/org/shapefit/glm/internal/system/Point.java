package org.shapefit.glm.internal.system;

import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Some coefficients, or a change in them.
 *
 * @param roughness Eβ for each penalty's root E. It is carried along, since computing it from β would give a very
 *     smooth curve a roughness made of rounding, which a large λ would magnify
 */
public record Point(double[] beta, double[][] roughness) {
    /** Returns the point after a multiple of a change. */
    public Point plus(double length, Point change) {
        return new Point(
                Vectors.step(beta, length, change.beta),
                Matrices.of(roughness.length, a -> Vectors.step(roughness[a], length, change.roughness[a])));
    }

    /** Returns the whole penalty, given the multiple of each ‖Eβ‖². */
    public double penalty(double[] strengths) {
        return Vectors.dot(strengths, Vectors.of(strengths.length, a -> Vectors.dot(roughness[a], roughness[a])));
    }
}
