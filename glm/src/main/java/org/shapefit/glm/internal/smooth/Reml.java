package org.shapefit.glm.internal.smooth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.working.PenalisedModel;
import org.shapefit.glm.internal.working.Point;

/**
 * Chooses the automatic smoothing parameters by the restricted likelihood of a working model without its inequalities
 * (Wood, 2011), with Newton's method on log λ after a scan that guards against local minima. The criterion is minus
 * twice that log-likelihood.
 */
final class Reml {

    private static final double LONGEST_STEP = 4;
    private static final double SHORTEST_SHARE = 1e-3;

    /** A slope of the criterion in log λ, or a distance from the end of the range, that counts as zero. */
    private static final double FLAT = 1e-9;

    /** A change in the criterion that its rounding hides, so that the gradient is the better guide. */
    private static final double HIDDEN = 1e-7;

    /** Beyond its rounding, a slope that is left at the limit on steps means that λ has not been found. */
    private static final double STEEP = 1e-3;

    /** Raises the diagonal just enough to factor a Hessian that vanishing weights have made singular. */
    static final double JITTER = 1e-14;

    /** The loss is a difference from the working model's sum of squares, so it is known only to this share of that. */
    private static final double LOSS_ROUNDING = 1e-13;

    private static final int MOST_STEPS = 60;

    private final PenalisedModel system;
    private final Strengths strengths;
    private final int[] automatic;
    private final double dispersion;
    private final double residualDegrees;
    private final double squares;
    private final double leastLoss;
    private double slope;

    /** The criterion at some λ, with the penalised fit's Eβ and its change from the working model's sum of squares. */
    private record Trial(double[] lambdas, double value, Cholesky factor, double[][] roughness, double change) {}

    /**
     * Takes a working model.
     *
     * @param dispersion the working response's, or NaN to profile it out
     * @param residualDegrees the rows less the unpenalised parameters
     * @param leastLoss the loss below which a fit counts as exact
     */
    Reml(
            PenalisedModel system,
            Strengths strengths,
            int[] automatic,
            double dispersion,
            double residualDegrees,
            double leastLoss) {
        this.system = system;
        this.strengths = strengths;
        this.automatic = automatic;
        this.dispersion = dispersion;
        this.residualDegrees = residualDegrees;
        squares = system.squares();
        this.leastLoss = leastLoss + LOSS_ROUNDING * system.model().pearson() + Double.MIN_NORMAL;
    }

    double[] optimum(double[] start, boolean scan) {
        Trial best = at(start);
        if (scan) {
            double[] found = new Scan(system, strengths, start, best.change, this::ofLoss)
                    .run(automatic, Math.min(2, automatic.length));
            Trial trial = Arrays.equals(found, start) ? best : at(found);
            best = trial.value < best.value ? trial : best;
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            Trial next = Double.isFinite(best.value) ? newtonStep(best) : null;
            if (next == null) {
                slope = 0;
                break;
            }
            best = next;
        }
        return best.lambdas;
    }

    /** Says whether the last search reached its limit on steps with the criterion still falling. */
    boolean wasCutShort() {
        return slope > STEEP;
    }

    private Trial at(double[] lambdas) {
        Parallel.checkInterrupt();
        double[] own = strengths.of(lambdas);
        Cholesky factor = Cholesky.overwriting(system.hessian(own, JITTER));
        double[] step = factor.solve(system.descent(own));
        double[][] roughness = Matrices.step(
                system.point().roughness(), 1, system.coordinates().roughness(step));
        double change = Vectors.dot(step, Matrices.times(system.gram(), step))
                - 2 * Vectors.dot(step, system.score())
                + new Point(step, roughness).penalty(own);
        double value = ofLoss(change) + factor.logDeterminant();
        for (int a : automatic) {
            value -= rank(a) * Math.log(lambdas[a]);
        }
        boolean usable = factor.isWhole() && Double.isFinite(value);
        return new Trial(lambdas, usable ? value : Double.POSITIVE_INFINITY, factor, roughness, change);
    }

    private double loss(double change) {
        return Math.max(0, squares + change) + leastLoss;
    }

    /** Returns the part of the criterion that comes from the penalised fit's change in the sum of squares. */
    private double ofLoss(double change) {
        return Double.isNaN(dispersion)
                ? residualDegrees * Math.log(loss(change) / (squares + leastLoss))
                : change / dispersion;
    }

    private double rank(int penalty) {
        return system.coordinates().penalised().get(penalty).members().length;
    }

    /** Returns a better point, or null at the optimum. */
    private @Nullable Trial newtonStep(Trial trial) {
        int m = automatic.length;
        double[] own = Vectors.select(strengths.of(trial.lambdas), automatic);
        double[][] inverse = trial.factor.inverse();
        double[][][] products = new double[m][][];
        Arrays.setAll(products, k -> system.penaltyTimes(automatic[k], own[k], inverse));
        double[][] forces = Matrices.of(
                m, k -> Vectors.scaled(own[k], system.penaltyGradient(automatic[k], trial.roughness[automatic[k]])));
        double[] energies = Vectors.of(m, k -> own[k] * Math.pow(Vectors.norm(trial.roughness[automatic[k]]), 2));
        boolean known = !Double.isNaN(dispersion);
        double precision = known ? 1 / dispersion : residualDegrees / loss(trial.change);
        double[] gradient = new double[m];
        double[][] hessian = Matrices.scaled(-2 * precision, Matrices.sandwich(forces, inverse));
        for (int k = 0; k < m; k++) {
            double rise = precision * energies[k] + system.trace(automatic[k], products[k]);
            gradient[k] = rise - rank(automatic[k]);
            hessian[k][k] += rise;
            for (int l = 0; l < m; l++) {
                hessian[k][l] -= system.trace(automatic[k], products[k], automatic[l], products[l])
                        + (known ? 0 : precision * (energies[k] / loss(trial.change)) * energies[l]);
            }
        }
        int[] moving = IntStream.range(0, m)
                .filter(k -> {
                    double rho = Math.log(trial.lambdas[automatic[k]]);
                    return gradient[k] > FLAT
                            ? rho > strengths.lowest(automatic[k]) + FLAT
                            : gradient[k] < -FLAT && rho < strengths.highest(automatic[k]) - FLAT;
                })
                .toArray();
        return moving.length == 0
                ? null
                : along(trial, moving, Matrices.select(hessian, moving), Vectors.select(gradient, moving));
    }

    private @Nullable Trial along(Trial trial, int[] moving, double[][] hessian, double[] gradient) {
        double[] step = descent(hessian, gradient);
        boolean hidden = -Vectors.dot(step, gradient) < HIDDEN;
        double before = slope;
        slope = Vectors.largest(gradient);
        if (hidden && before > 0 && slope >= before) {
            // The gradient is down to its own rounding.
            return null;
        }
        for (double length = 1; length > SHORTEST_SHARE; length /= 2) {
            double[] lambdas = trial.lambdas.clone();
            for (int k = 0; k < moving.length; k++) {
                int a = automatic[moving[k]];
                lambdas[a] = strengths.within(a, Math.log(lambdas[a]) + length * step[k]);
            }
            Trial next = at(lambdas);
            if (next.value < trial.value + (hidden ? HIDDEN : 0)) {
                return next;
            }
        }
        return null;
    }

    /** Newton's step, damped until the Hessian is definite and the step is of modest length. */
    static double[] descent(double[][] hessian, double[] gradient) {
        double least = Vectors.largest(gradient) / (LONGEST_STEP * LONGEST_STEP * LONGEST_STEP);
        for (double damping = 0; Double.isFinite(damping); damping = Math.max(2 * damping, least)) {
            Cholesky factor = Cholesky.of(Matrices.step(hessian, damping, Matrices.identity(hessian.length)));
            double[] step = factor == null ? null : factor.solve(Vectors.scaled(-1, gradient));
            if (step != null && Vectors.largest(step) <= LONGEST_STEP) {
                return step;
            }
        }
        return new double[gradient.length];
    }
}
