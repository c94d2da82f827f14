package org.shapefit.glm.internal.smooth;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Chooses the λ of random effects with many groups. Those groups are eliminated before the dense model is made, so each
 * trial is an elimination of its own, and Newton's method takes its derivatives from differences.
 *
 * <p>The variable is s = log(1 + σ²w/φ), for a group of mean weight w. In a balanced design the criterion is a s + b
 * log(c + d e⁻ˢ), which is convex, and a zero variance is the edge s = 0 instead of a point at infinity.
 */
final class WideVariances {
    /** The differences' step; their error is a sixth of its square. */
    private static final double LENGTH = 2e-3;

    /** A shorter step is within the differences' error, and is not taken, so that λ comes to rest. */
    private static final double SETTLED = 2e-6;

    /** After a step this short, the next would be about its square. */
    private static final double LAST = 1e-3;

    private static final int MOST_STEPS = 40;
    private static final int MOST_HALVINGS = 8;

    private final ToDoubleFunction<double[]> criterion;
    private final Strengths strengths;
    private final int[] penalties;
    private final double[] balanced;
    private final double[] start;

    /** Takes the criterion as a function of every λ, and for each of some penalties the λ at which s is log 2. */
    WideVariances(
            ToDoubleFunction<double[]> criterion,
            Strengths strengths,
            int[] penalties,
            double[] balanced,
            double[] start) {
        this.criterion = criterion;
        this.strengths = strengths;
        this.penalties = penalties;
        this.balanced = balanced;
        this.start = start;
    }

    private double[] lambdas(double[] s) {
        double[] lambdas = start.clone();
        for (int k = 0; k < s.length; k++) {
            lambdas[penalties[k]] =
                    strengths.within(penalties[k], Math.log(balanced[k] / Math.expm1(Math.max(0, s[k]))));
        }
        return lambdas;
    }

    private double at(double[] s) {
        Parallel.checkInterrupt();
        return criterion.applyAsDouble(lambdas(s));
    }

    double[] optimum() {
        double[] s = Vectors.of(penalties.length, k -> Math.log1p(balanced[k] / start[penalties[k]]));
        double[] best = start;
        double value = at(s);
        for (int count = 0; count < MOST_STEPS; count++) {
            double[] step = newton(s, value);
            double[] next = s;
            for (int half = 0; half < MOST_HALVINGS && next == s; half++) {
                double[] trial = Arrays.stream(Vectors.step(s, Math.scalb(1.0, -half), step))
                        .map(own -> Math.max(0, own))
                        .toArray();
                double length = Vectors.largest(Vectors.minus(trial, s));
                if (length <= LAST) {
                    return length <= SETTLED || half > 0 ? best : lambdas(trial);
                }
                double there = at(trial);
                next = there < value ? trial : s;
                value = Math.min(value, there);
            }
            if (next == s || Arrays.equals(lambdas(next), best)) {
                break;
            }
            s = next;
            best = lambdas(s);
        }
        return best;
    }

    /**
     * Next to the edge, the differences are taken a little inside it. A variable that presses on the edge stays there.
     */
    private double[] newton(double[] s, double value) {
        double[] centre = Arrays.stream(s).map(own -> Math.max(LENGTH, own)).toArray();
        Differences found = Differences.of(
                move -> at(Vectors.step(centre, 1, move)),
                s.length,
                Arrays.equals(centre, s) ? value : at(centre),
                LENGTH);
        double[] gradient =
                Vectors.step(found.gradient(), 1, Matrices.times(found.hessian(), Vectors.minus(s, centre)));
        int[] free = IntStream.range(0, s.length)
                .filter(k -> Double.isFinite(gradient[k]) && (s[k] > SETTLED || gradient[k] < 0))
                .toArray();
        return free.length == 0
                ? new double[s.length]
                : new SparseRow(
                                free,
                                Reml.descent(Matrices.select(found.hessian(), free), Vectors.select(gradient, free)))
                        .dense(s.length);
    }
}
