package org.shapefit.glm.internal.groups;

import java.util.BitSet;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The most likely standardised effects of each group in a stripe, by Newton's method, with their curvature. */
final class GroupModes {
    /** A step this short, in standard deviations of the prior, leaves an error of about its square. */
    private static final double SETTLED = 1e-6;

    /** Under a log link a step from far above moves η by 1, and a mean can be this many orders too large. */
    private static final int MOST_STEPS = 500;

    /** The rounding in a group's loss, as a share of it. */
    private static final double ROUNDING = 1e-12;

    private static final double CUT = 0.25;

    /** By group: the effects, minus the log density of rows and effects there, and the factor of its Hessian. */
    final double[][] modes;

    final double[] losses;
    final Cholesky[] factors;

    private final GroupRows.Stripe stripe;
    private final double[] fixed;
    private final double[] loadings;
    private final int size;
    private final boolean settled;

    /** Takes η without the effects, how much each effect adds to each row's, and where each group starts. */
    GroupModes(GroupRows.Stripe stripe, Density density, double[] fixed, double[] loadings, double[][] start) {
        this.stripe = stripe;
        this.fixed = fixed;
        this.loadings = loadings;
        size = start[0].length;
        int count = start.length;
        // The step to the start is cut like any other, should the rows be impossible there.
        modes = new double[count][size];
        double[][] steps = start;
        losses = Vectors.filled(count, Double.MAX_VALUE);
        factors = new Cholesky[count];
        BitSet open = Vectors.where(count, group -> true);
        for (int round = 0; round < MOST_STEPS && !open.isEmpty(); round++) {
            double[][] trials = Matrices.step(modes, 1, steps);
            Density.Rows rows = density.at(stripe.observed, eta(trials));
            for (int g = open.nextSetBit(0); g >= 0; g = open.nextSetBit(g + 1)) {
                double loss = loss(rows, g, trials[g]);
                boolean last = Vectors.largest(steps[g]) < SETTLED;
                if (loss <= losses[g] + ROUNDING * Math.abs(loss) && Double.isFinite(loss)) {
                    open.set(g, !last || losses[g] == Double.MAX_VALUE);
                    modes[g] = trials[g];
                    losses[g] = loss;
                    steps[g] = newton(rows, g);
                } else {
                    open.set(g, !last);
                    steps[g] = Vectors.scaled(CUT, steps[g]);
                }
            }
        }
        settled = open.isEmpty();
    }

    /** Says whether every group's mode was found, and its rows are possible there. */
    boolean isFound() {
        return settled && Vectors.largest(losses) < Double.MAX_VALUE;
    }

    /** Returns the rows' η when each group has some effects. */
    double[] eta(double[][] effects) {
        double[] eta = fixed.clone();
        for (int g = 0; g < effects.length; g++) {
            for (int i = stripe.starts[g]; i < stripe.starts[g + 1]; i++) {
                for (int a = 0; a < size; a++) {
                    eta[i] += loadings[i * size + a] * effects[g][a];
                }
            }
        }
        return eta;
    }

    /** Returns minus the log density of one group's rows and effects. */
    double loss(Density.Rows rows, int group, double[] effects) {
        double loss = Vectors.dot(effects, effects) / 2;
        for (int i = stripe.starts[group]; i < stripe.starts[group + 1]; i++) {
            loss += rows.losses()[i];
        }
        return loss;
    }

    private double[] newton(Density.Rows rows, int group) {
        double[] score = Vectors.scaled(-1, modes[group]);
        for (int i = stripe.starts[group]; i < stripe.starts[group + 1]; i++) {
            for (int a = 0; a < size; a++) {
                score[a] += rows.scores()[i] * loadings[i * size + a];
            }
        }
        Cholesky factor = Cholesky.overwriting(hessian(rows, group, Double.NEGATIVE_INFINITY));
        // Where the likelihood is not concave, the rows that bend it the wrong way are left out.
        factors[group] = factor.isWhole() ? factor : Cholesky.overwriting(hessian(rows, group, 0));
        return factors[group].solve(score);
    }

    private double[][] hessian(Density.Rows rows, int group, double leastWeight) {
        double[][] hessian = Matrices.identity(size);
        for (int i = stripe.starts[group]; i < stripe.starts[group + 1]; i++) {
            double weight = Math.max(leastWeight, rows.weights()[i]);
            for (int a = 0; a < size; a++) {
                for (int b = 0; b < size; b++) {
                    hessian[a][b] += weight * loadings[i * size + a] * loadings[i * size + b];
                }
            }
        }
        return hessian;
    }
}
