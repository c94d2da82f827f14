package org.shapefit.glm.internal.response;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Estimates a positive parameter of a law, such as a size or a scale, together with the coefficients. It seeks the
 * value that solves its own equation at the coefficients fitted with it. Simply alternating the two can take thousands
 * of rounds, so that value is bracketed and found by Brent's method, on the logarithm.
 */
final class OwnParameter {
    /** The relative error left in the parameter; the coefficients are no more exact than this. */
    private static final double ACCURACY = 1e-9;

    /** The same for the first guess. */
    private static final double ROUGH = 0.03;

    /** The first step, in the logarithm, of a search for a bracket. */
    private static final double FIRST_STRIDE = 0.05;

    /** The factor by which those steps grow. */
    private static final double GROWTH = 4;

    /** A fit starts well from one whose parameter differed by up to this factor. */
    private static final double LONGEST_REFIT = Math.log(100);

    private static final int MOST_EVALUATIONS = 200;

    private OwnParameter() {}

    /**
     * Leaves the coefficients fitted at the solution, or at the end of the range.
     *
     * @param start the value at which the coefficients are fitted already
     * @param fitAt fits the coefficients at a value
     * @param equation at the present coefficients: positive below its root, and negative above
     */
    static void solve(double start, double least, double most, DoubleConsumer fitAt, DoubleUnaryOperator equation) {
        double low = Math.log(least);
        double high = Math.log(most);
        DoubleUnaryOperator value = log -> log <= low ? least : log >= high ? most : Math.exp(log);
        double[] fitted = {Math.log(start)};
        DoubleConsumer moveTo = log -> {
            if (log != fitted[0]) {
                fitAt.accept(value.applyAsDouble(log));
                fitted[0] = log;
            }
        };
        DoubleUnaryOperator here = log -> equation.applyAsDouble(value.applyAsDouble(log));
        DoubleUnaryOperator refitted = remembered(log -> {
            moveTo.accept(log);
            return here.applyAsDouble(log);
        });
        // Where the parameter and the coefficients are orthogonal, the root at the present coefficients is nearly the
        // answer.
        double guess = root(remembered(here), fitted[0], Double.POSITIVE_INFINITY, low, high, ROUGH);
        double near = Math.max(fitted[0] - LONGEST_REFIT, Math.min(fitted[0] + LONGEST_REFIT, guess));
        moveTo.accept(root(refitted, near, LONGEST_REFIT, low, high, ACCURACY));
    }

    /** Brent's method evaluates its bracket again, and a fit's last digits depend on where it started. */
    private static DoubleUnaryOperator remembered(DoubleUnaryOperator function) {
        Map<Double, Double> known = new HashMap<>();
        return x -> known.computeIfAbsent(x, function::applyAsDouble);
    }

    /** Returns where a function changes from positive to negative, to some accuracy, or else the end of the range. */
    private static double root(
            DoubleUnaryOperator function, double start, double longest, double low, double high, double accuracy) {
        double near = start;
        boolean rising = function.applyAsDouble(near) > 0;
        for (double stride = FIRST_STRIDE; function.applyAsDouble(near) != 0; stride *= GROWTH) {
            double far = Math.max(low, Math.min(high, near + Math.min(longest, stride) * (rising ? 1 : -1)));
            if (far == near) {
                break;
            }
            if ((function.applyAsDouble(far) > 0) != rising) {
                return new BrentSolver(0, accuracy, 0)
                        .solve(MOST_EVALUATIONS, function::applyAsDouble, Math.min(near, far), Math.max(near, far));
            }
            near = far;
        }
        return near;
    }
}
