package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Chooses the automatic smoothing parameters by the restricted likelihood of the unconstrained working model (Wood,
 * 2011), with Newton's method on log λ after a scan that guards against local minima.
 */
final class Reml {
    private static final double SCAN_SPACING = 1.5;
    private static final double LONGEST_STEP = 4;
    private static final double FLAT = 1e-9;
    private static final int MOST_STEPS = 60;

    private final Penalties penalties;
    private final int[] terms;
    private final WorkingModel model;
    private final double[] theta;
    private final double[] ridge;
    private final double[] target;
    private final double residualDegrees;
    private final double leastLoss;
    private final double dispersion;

    /** The criterion at some λ, with the penalised fit and its loss. */
    private record Point(double[] lambdas, double value, Cholesky factor, double[] fit, double loss) {}

    /**
     * Takes the working model at θ.
     *
     * @param ridge what makes aliased columns definite
     * @param dispersion the working response's dispersion, or NaN to profile it out
     * @param residualDegrees the rows less the unpenalised parameters
     * @param leastLoss the loss below which a fit counts as exact
     */
    Reml(
            Penalties penalties,
            WorkingModel model,
            double[] theta,
            double[] ridge,
            double dispersion,
            double residualDegrees,
            double leastLoss) {
        this.dispersion = dispersion;
        this.penalties = penalties;
        this.model = model;
        this.theta = theta;
        this.ridge = ridge;
        this.residualDegrees = residualDegrees;
        this.leastLoss = leastLoss + 1e-13 * model.pearson() + Double.MIN_NORMAL;
        terms = penalties.automatic();
        target = Vectors.step(model.score(), 1, Matrices.times(model.plus(ridge), theta));
    }

    double[] optimum(double[] start, boolean scan) {
        Point best = at(start);
        for (int sweep = 0; scan && sweep < Math.min(2, terms.length); sweep++) {
            for (int t : terms) {
                for (double rho = penalties.highest(t); rho > penalties.lowest(t); rho -= SCAN_SPACING) {
                    double[] lambdas = best.lambdas.clone();
                    lambdas[t] = Math.exp(rho);
                    Point trial = at(lambdas);
                    best = trial.value < best.value - 1e-6 ? trial : best;
                }
            }
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            Point next = newtonStep(best);
            if (next == null) {
                break;
            }
            best = next;
        }
        return best.lambdas;
    }

    private Point at(double[] lambdas) {
        Parallel.checkInterrupt();
        double[] penalty = penalties.diagonal(lambdas);
        Cholesky factor = Cholesky.skipping(model.plus(Vectors.step(penalty, 1, ridge)), 0);
        double[] fit = factor.solve(target);
        double[] step = Vectors.minus(fit, theta);
        double loss = model.curvature(step)
                - 2 * Vectors.dot(step, model.score())
                + Vectors.dot(fit, Vectors.product(penalty, fit));
        double value = loss / dispersion;
        if (Double.isNaN(dispersion)) {
            loss = Math.max(0, model.pearson() + loss) + leastLoss;
            value = residualDegrees * Math.log(loss / (model.pearson() + leastLoss));
        }
        value += factor.skipped().length > 0 ? Double.POSITIVE_INFINITY : factor.logDeterminant();
        for (int t : terms) {
            value -= rank(t) * Math.log(lambdas[t]);
        }
        return new Point(lambdas, value, factor, fit, loss);
    }

    private double rank(int term) {
        return (double)
                Arrays.stream(penalties.stiffness(term)).filter(s -> s > 0).count();
    }

    /** Returns a better point, or null at the optimum. */
    private @Nullable Point newtonStep(Point point) {
        int m = terms.length;
        double[][] inverse = point.factor.inverse();
        double[][] squares = Matrices.of(inverse.length, i -> Vectors.product(inverse[i], inverse[i]));
        double[][] penalty =
                Matrices.of(m, a -> Vectors.scaled(point.lambdas[terms[a]], penalties.stiffness(terms[a])));
        double[][] force = Matrices.of(m, a -> Vectors.product(penalty[a], point.fit));
        double[] energy = Matrices.times(force, point.fit);
        double[] traces = Matrices.times(penalty, Matrices.diagonal(inverse));
        boolean known = !Double.isNaN(dispersion);
        double precision = known ? 1 / dispersion : residualDegrees / point.loss;
        double[] gradient = Vectors.of(m, a -> precision * energy[a] + traces[a] - rank(terms[a]));
        double[][] hessian = Matrices.step(
                Matrices.scaled(-2 * precision, Matrices.sandwich(force, inverse)),
                -1,
                Matrices.sandwich(penalty, squares));
        for (int a = 0; a < m; a++) {
            Vectors.addScaled(hessian[a], known ? 0 : -precision * (energy[a] / point.loss), energy);
            hessian[a][a] += precision * energy[a] + traces[a];
        }
        int[] moving = IntStream.range(0, m)
                .filter(a -> {
                    double rho = Math.log(point.lambdas[terms[a]]);
                    return gradient[a] > FLAT
                            ? rho > penalties.lowest(terms[a]) + 1e-9
                            : gradient[a] < -FLAT && rho < penalties.highest(terms[a]) - 1e-9;
                })
                .toArray();
        if (moving.length == 0) {
            return null;
        }
        double[] slope = Vectors.select(gradient, moving);
        double[] step = descent(Matrices.select(hessian, moving), slope);
        for (double length = 1; length > 1e-3; length /= 2) {
            double[] lambdas = point.lambdas.clone();
            for (int k = 0; k < moving.length; k++) {
                int t = terms[moving[k]];
                lambdas[t] = Math.exp(Math.max(
                        penalties.lowest(t), Math.min(penalties.highest(t), Math.log(lambdas[t]) + length * step[k])));
            }
            Point next = at(lambdas);
            // Near the optimum the gain is below the rounding in the criterion, and the gradient is the better guide.
            if (next.value < point.value || (-Vectors.dot(step, slope) < 1e-7 && next.value < point.value + 1e-7)) {
                return next;
            }
        }
        return null;
    }

    /** Newton's step, damped until the Hessian is definite and the step is of modest length. */
    private static double[] descent(double[][] hessian, double[] gradient) {
        double damping = 0;
        for (int attempt = 0; attempt < 200; attempt++) {
            Cholesky factor = Cholesky.of(Matrices.step(hessian, damping, Matrices.identity(hessian.length)));
            double[] step = factor == null ? null : factor.solve(Vectors.scaled(-1, gradient));
            if (step != null && Vectors.largest(step) <= LONGEST_STEP) {
                return step;
            }
            damping = Math.max(2 * damping, Vectors.largest(gradient) / 64);
        }
        return new double[gradient.length];
    }
}
