package org.shapefit.isotonic.internal.joint;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The loss's part of the augmented Lagrangian, as a function of the fitted values θ.
 *
 * <p>Squares enter as they are. The check loss has a corner, so each row gets a multiplier between τ − 1 and τ, about
 * which the corner is rounded over a width of 1/σ. It has no curvature elsewhere, so θ is also drawn to its last value
 * with a strength of 1/σ. Both effects vanish as the multipliers and θ settle (Rockafellar, 1976).
 */
final class Misfit {
    private final Cloud cloud;
    private final JointLoss loss;
    private final double[] multipliers;
    private double[] last;

    /**
     * Each point's largest response in size, but at least 1. It divides the pull, so that θ can reach a far response.
     */
    private final double[] sizes;

    /** Each point's first and second derivative, and the value. */
    record Expansion(double value, double[] gradient, double[] curvature) {}

    Misfit(Cloud cloud, JointLoss loss) {
        this.cloud = cloud;
        this.loss = loss;
        multipliers = new double[cloud.y().length];
        last = new double[cloud.size()];
        sizes = Vectors.of(
                cloud.size(),
                i -> Math.max(
                        1, Vectors.largest(Arrays.copyOfRange(cloud.y(), cloud.first()[i], cloud.first()[i + 1]))));
    }

    Expansion at(double[] theta, double sigma) {
        double value = 0;
        double[] gradient = new double[theta.length];
        double[] curvature = new double[theta.length];
        for (int i = 0; i < theta.length; i++) {
            for (int row = cloud.first()[i]; row < cloud.first()[i + 1]; row++) {
                double weight = cloud.weights()[row];
                double residual = cloud.y()[row] - theta[i];
                if (loss.isQuantile()) {
                    double free = multipliers[row] + sigma * residual;
                    double held = clipped(free);
                    double move = theta[i] - last[i];
                    value += weight * (held * (free - held / 2) + move * move / sizes[i] / 2) / sigma;
                    gradient[i] += weight * (move / sizes[i] / sigma - held);
                    curvature[i] += weight * ((held == free ? sigma : 0) + 1 / sizes[i] / sigma);
                } else {
                    double own = 2 * weight * loss.side(residual);
                    value += own * residual * residual / 2;
                    gradient[i] -= own * residual;
                    curvature[i] += own;
                }
            }
        }
        return new Expansion(value, gradient, curvature);
    }

    private double clipped(double multiplier) {
        return Math.max(loss.level() - 1, Math.min(loss.level(), multiplier));
    }

    /** Returns how far the rows are from their conditions for an optimum, if the multipliers are updated here. */
    Errors errors(double[] theta, double sigma) {
        Errors errors = new Errors();
        for (int i = 0; i < theta.length && loss.isQuantile(); i++) {
            for (int row = cloud.first()[i]; row < cloud.first()[i + 1]; row++) {
                errors.add(cloud.weights()[row], (next(row, theta[i], sigma) - multipliers[row]) / sigma);
                errors.add(cloud.weights()[row], (theta[i] - last[i]) / sizes[i] / sigma);
            }
        }
        return errors;
    }

    private double next(int row, double fitted, double sigma) {
        return clipped(multipliers[row] + sigma * (cloud.y()[row] - fitted));
    }

    void update(double[] theta, double sigma) {
        for (int i = 0; i < theta.length; i++) {
            for (int row = cloud.first()[i]; row < cloud.first()[i + 1]; row++) {
                multipliers[row] = next(row, theta[i], sigma);
            }
        }
        last = theta;
    }
}
