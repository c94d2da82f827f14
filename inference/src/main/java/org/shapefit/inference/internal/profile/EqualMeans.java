package org.shapefit.inference.internal.profile;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;

/**
 * The hypothesis that two blends of a model's means are equal, as m(d) = e + (1 − e)·m(0) is at a benchmark dose. It is
 * not linear in β, so it is fitted through its tangents: each fit is held to the tangent at the last, until the
 * hypothesis itself holds. Such a fixed point meets the optimality conditions of the constrained likelihood.
 */
public record EqualMeans(Blend left, Blend right) {
    /** The hypothesis holds when its sides differ by this share of η's unit, about what a fit itself leaves. */
    private static final double HOLDS = 1e-8;

    /** A few tangents usually do, and a few dozen where a mean goes to the edge of its range. */
    private static final int MOST_TANGENTS = 100;

    /**
     * Where the likelihood is level along the hypothesis, the fits creep. After the most tangents the nearest will do
     * if its gap is this small, which moves the statistic by about a thousandth.
     */
    private static final double NEARLY = 1e-4;

    /** A step goes at least this share of the way to the last fit, so that it cannot stall. */
    private static final double LEAST_STEP = 0.05;

    /**
     * The tangent at a mean of 0 is flat, and no fit would leave it; so the means start this far towards the target.
     */
    private static final double INWARD = 0.1;

    /** An entry of a tangent that is this small beside its two parts is their rounding. */
    private static final double CANCELLED = 1e-12;

    /** Returns its tangent at an estimate, which carries the hypothesis along unless that is linear. */
    public Equation at(double[] beta) {
        Equation tangent = tangent(means(beta), beta.length);
        return left.isLinear() && right.isLinear() ? tangent : new Equation(tangent.row(), tangent.value(), this);
    }

    private double[] means(double[] beta) {
        return Vectors.concat(left.means(beta), right.means(beta));
    }

    /** The sides are compared on the scale of the link, where they are nearly linear, unless one is out of range. */
    private Equation tangent(double[] means, int size) {
        double[] ofLeft = Arrays.copyOf(means, left.weights().length);
        double[] ofRight = Arrays.copyOfRange(means, ofLeft.length, means.length);
        Optional<FitView.Linear> first = left.linkedTangent(ofLeft);
        Optional<FitView.Linear> second = right.linkedTangent(ofRight);
        boolean linked = first.isPresent() && second.isPresent();
        FitView.Linear a = linked ? first.orElseThrow() : left.tangent(ofLeft);
        FitView.Linear b = linked ? second.orElseThrow() : right.tangent(ofRight);
        return new Equation(a.row().plus(-1, b.row(), CANCELLED).dense(size), b.constant() - a.constant());
    }

    /**
     * Returns the best fit under the hypothesis.
     *
     * @param holding fits under a linear equation, from an earlier fit
     * @param rejected says of a fit that it is so bad that its exact value is of no interest
     */
    Refit fit(Refit best, Refit start, BiFunction<Refit, Equation, Refit> holding, Predicate<Refit> rejected) {
        double target = right.sum(right.means(best.beta()));
        boolean inward = best.isSeparated() && Double.isFinite(right.link().apply(target));
        double[] point = Vectors.map(means(best.beta()), mean -> inward ? mean + INWARD * (target - mean) : mean);
        double[] lastMove = new double[point.length];
        double step = 1;
        Refit fit = start;
        Refit nearest = start;
        double leastGap = Double.POSITIVE_INFINITY;
        for (int k = 0; k < MOST_TANGENTS; k++) {
            Refit before = fit;
            fit = holding.apply(
                    best.isSeparated() || rejected.test(fit) ? best : fit, tangent(point, best.beta().length));
            double gap = left.linked(fit.beta()) - right.linked(fit.beta());
            if (Math.abs(gap) <= HOLDS * best.unit() || (k > 1 && rejected.test(before) && rejected.test(fit))) {
                return fit;
            }
            if (Math.abs(gap) < leastGap) {
                nearest = fit;
                leastGap = Math.abs(gap);
            }
            // The secant rule of Irons and Tuck (1969) shortens steps that overshoot by turns.
            double[] move = Vectors.minus(means(fit.beta()), point);
            double[] change = Vectors.minus(move, lastMove);
            double secant = -step * Vectors.dot(lastMove, change) / Vectors.dot(change, change);
            step = secant > 0 ? Math.max(LEAST_STEP, Math.min(1, secant)) : 1;
            point = Vectors.step(point, step, move);
            lastMove = move;
        }
        if (leastGap <= NEARLY * best.unit()) {
            return nearest;
        }
        throw new SolverException(
                "the fit that is held to a dose's effect did not settle in " + MOST_TANGENTS + " steps");
    }
}
