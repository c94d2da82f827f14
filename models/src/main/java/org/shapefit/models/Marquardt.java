package org.shapefit.models;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;

/**
 * Minimises a loss of a nonlinear function's residuals by damped Gauss–Newton steps, each of which is exact for the
 * linearised function. It keeps its place between losses.
 */
final class Marquardt {
    private static final int MOST_STEPS = 2000;
    private static final double FIRST_DAMPING = 1e-3;
    private static final double LEAST_DAMPING = 1e-14;

    /** It has converged when a step promises less than this share of the loss, which is a few roundings. */
    private static final double SETTLED = 1e-15;

    /** A difference moves a parameter by at most this share of its size. */
    private static final double WIDEST = 1e-3;

    private final UnaryOperator<double[]> function;
    private final double[] y;
    private final double[] weights;
    private final Constraints constraints;
    private final double[] sizes;
    private final double[] widths;

    /** The change in the fitted values at which a central difference's rounding and bias balance. */
    private final double probe;

    /** Each parameter's largest sum of squared derivatives so far, which scales its damping (Moré, 1978). */
    private final double[] scales;

    private double[] theta;
    private double[] residuals;
    private double damping = FIRST_DAMPING;
    private boolean blocked;

    /** Takes the function from the parameters to all the fitted values, and a start that meets the constraints. */
    Marquardt(UnaryOperator<double[]> function, double[] y, double[] weights, Constraints constraints, double[] start) {
        this.function = function;
        this.y = y;
        this.weights = weights;
        this.constraints = constraints;
        theta = start;
        residuals = Vectors.minus(y, function.apply(start));
        sizes = Arrays.stream(start)
                .map(value -> value == 0 ? 1 : Math.abs(value))
                .toArray();
        widths = Vectors.scaled(WIDEST, sizes);
        scales = new double[start.length];
        double centre = Tails.quantile(y, 0.5);
        double spread = Tails.quantile(
                Arrays.stream(y).map(value -> Math.abs(value - centre)).toArray(), 0.75);
        double unit = spread > 0 ? spread : Vectors.largest(y) > 0 ? Vectors.largest(y) : 1;
        probe = unit * Math.cbrt(Vectors.EPSILON * (1 + Math.abs(centre) / unit));
    }

    double[] theta() {
        return theta;
    }

    double[] residuals() {
        return residuals;
    }

    /** Says whether the last steps were cut short by values that are not finite. */
    boolean isBlocked() {
        return blocked;
    }

    Linearisation linearised() {
        return new Linearisation(
                residuals,
                Matrices.of(theta.length, this::derivative),
                weights,
                Linearisation.about(constraints, theta));
    }

    /**
     * A central difference, or a one-sided one at the edge of the function's domain, whose width is tuned to its
     * effect.
     */
    private double[] derivative(int j) {
        double widest = WIDEST * Math.max(sizes[j], Math.abs(theta[j]));
        for (int round = 0; round < 30; round++) {
            double[] up = Vectors.step(theta, widths[j], Vectors.unit(theta.length, j));
            double[] down = Vectors.step(theta, -widths[j], Vectors.unit(theta.length, j));
            double[] above = function.apply(up);
            double[] below = function.apply(down);
            boolean rises = Double.isFinite(Vectors.largest(above));
            boolean falls = Double.isFinite(Vectors.largest(below));
            double[] change =
                    Vectors.minus(rises ? above : function.apply(theta), falls ? below : function.apply(theta));
            double used = widths[j];
            double wanted = rises || falls ? 2 * used * probe * Math.sqrt(y.length) / Vectors.norm(change) : used / 100;
            widths[j] = Math.max(64 * Math.ulp(theta[j]), Math.min(widest, Math.max(used / 1000, wanted)));
            if ((rises || falls) && widths[j] > used / 10 && widths[j] < 10 * used) {
                return Vectors.scaled(1 / ((rises ? up[j] : theta[j]) - (falls ? down[j] : theta[j])), change);
            }
        }
        throw new SolverException("the function has no derivative in parameter " + j + " at " + Arrays.toString(theta));
    }

    void minimise(ResidualLoss loss) {
        for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
            if (!advance(loss)) {
                return;
            }
        }
        throw new SolverException("no minimum was found in " + MOST_STEPS + " steps, which ended at "
                + Arrays.toString(theta) + ". It may lie at infinity; try another start, or bounds");
    }

    /** Takes one step, or says that none gains anything. */
    private boolean advance(ResidualLoss loss) {
        Linearisation near = linearised();
        double[] squares = Matrices.diagonal(near.gram(weights));
        Arrays.setAll(scales, j -> Math.max(scales[j], squares[j]));
        double before = loss.sum(residuals, weights);
        // Each residual is known only to the rounding of its response.
        double rounding = SETTLED * before
                + Vectors.EPSILON
                        * Vectors.norm(Vectors.of(y.length, i -> weights[i] * loss.slope(residuals[i]) * y[i]));
        boolean failed = false;
        blocked = false;
        while (true) {
            double[] step =
                    near.minimum(loss, Vectors.of(theta.length, j -> damping * (scales[j] > 0 ? scales[j] : 1)));
            double promised = before - loss.sum(near.after(step), weights);
            double[] next = Vectors.step(theta, 1, step);
            double[] after = Vectors.minus(y, function.apply(next));
            if (!(promised > rounding)) {
                if (!failed && damping > LEAST_DAMPING) {
                    damping = Math.max(LEAST_DAMPING, damping / 1e4);
                    continue;
                }
                // The loss cannot show this step's gain, but the parameters still gain digits by it.
                if (loss.sum(after, weights) <= before + rounding) {
                    theta = next;
                    residuals = after;
                }
                damping = Math.min(damping, FIRST_DAMPING);
                return false;
            }
            double ratio = (before - loss.sum(after, weights)) / promised;
            if (ratio > 0.01) {
                theta = next;
                residuals = after;
                damping = ratio > 0.75 ? Math.max(LEAST_DAMPING, damping / 10) : ratio < 0.25 ? 2 * damping : damping;
                return true;
            }
            failed = true;
            blocked = !Double.isFinite(ratio);
            damping *= 10;
        }
    }
}
