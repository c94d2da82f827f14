package org.shapefit.isotonic.internal.joint;

import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * The Hessian in θ of the augmented Lagrangian, with the slopes at their best: the loss's, plus σ times the contacts'.
 */
record NewtonSystem(double[] curvature, double sigma, List<Contact> contacts, int dimension) {
    /** A step need only cut the residual to this share, since the next will find other constraints binding. */
    private static final double ROUGH = 0.1;

    /** Any number of iterations gives a direction of descent. */
    private static final int MOST_ITERATIONS = 2000;

    /** The contacts in one task. A smaller one would cost more to hand over than to do. */
    private static final int TASK = 512;

    private double[] times(double[] v) {
        double[] product = Vectors.product(curvature, v);
        Parallel.mapRanges(contacts.size(), TASK, (from, to) -> {
                    double[] sum = new double[v.length];
                    double[] tilt = new double[dimension];
                    for (int k = from; k < to; k++) {
                        contacts.get(k).addProduct(v, sum, tilt);
                    }
                    return sum;
                })
                .forEach(part -> Vectors.addScaled(product, sigma, part));
        return product;
    }

    /** Returns a rough Newton step, by conjugate gradients scaled by the diagonal. */
    double[] step(double[] gradient) {
        double[] diagonal = curvature.clone();
        contacts.forEach(contact -> contact.addDiagonal(diagonal, sigma));
        double[] scales = Vectors.map(diagonal, entry -> 1 / entry);
        double[] step = new double[gradient.length];
        double[] residual = Vectors.scaled(-1, gradient);
        double[] direction = Vectors.product(scales, residual);
        double energy = Vectors.dot(direction, residual);
        double enough = ROUGH * ROUGH * energy;
        for (int count = 0; count < MOST_ITERATIONS && energy > enough; count++) {
            double[] image = times(direction);
            double length = energy / Vectors.dot(direction, image);
            Vectors.addScaled(step, length, direction);
            Vectors.addScaled(residual, -length, image);
            double[] scaled = Vectors.product(scales, residual);
            double next = Vectors.dot(scaled, residual);
            direction = Vectors.step(scaled, next / energy, direction);
            energy = next;
        }
        return step;
    }
}
