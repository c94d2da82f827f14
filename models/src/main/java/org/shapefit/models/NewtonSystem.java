package org.shapefit.models;

import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Solves for a Newton step by preconditioned conjugate gradients, where the information is known only by its products.
 */
final class NewtonSystem {
    private NewtonSystem() {}

    /**
     * Returns the step. However early it stops, that points uphill.
     *
     * @param precondition a cheap stand-in for the inverse, which also confines the step to the directions allowed
     * @param reduction the share of the score's length that may be left
     */
    static double[] solve(
            UnaryOperator<double[]> information,
            UnaryOperator<double[]> precondition,
            double[] score,
            double reduction,
            int mostSteps) {
        double[] step = new double[score.length];
        double[] residual = score.clone();
        double[] direction = precondition.apply(residual);
        double energy = Vectors.dot(residual, direction);
        double enough = reduction * reduction * energy;
        for (int k = 0; k < mostSteps && energy > enough; k++) {
            Parallel.checkInterrupt();
            double[] image = information.apply(direction);
            double curvature = Vectors.dot(direction, image);
            if (!(curvature > 0)) {
                break;
            }
            Vectors.addScaled(step, energy / curvature, direction);
            Vectors.addScaled(residual, -energy / curvature, image);
            double[] scaled = precondition.apply(residual);
            double before = energy;
            energy = Vectors.dot(residual, scaled);
            direction = Vectors.step(scaled, energy / before, direction);
        }
        return step;
    }
}
