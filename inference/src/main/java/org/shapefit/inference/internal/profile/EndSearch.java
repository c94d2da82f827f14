package org.shapefit.inference.internal.profile;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.inference.Interval;

/**
 * Finds where a likelihood ratio statistic, rising from zero at the estimate, reaches a cut-off or the edge of what is
 * feasible.
 */
public final class EndSearch {
    private static final int MOST_DOUBLINGS = 200;

    /** The search goes at least this many doublings before it believes that the statistic has levelled off. */
    private static final int LEAST_DOUBLINGS = 6;

    /** A statistic that levels off, as 1/value does, rises at each doubling by at most this share of its last rise. */
    private static final double SHRINKING = 0.6;

    /** All its later rises then add up to less than this many times the last. */
    private static final double SLACK = 4;

    /** The error that a fit's convergence leaves in the statistic. */
    private static final double NOISE = 1e-8;

    /** Within this share of the search's distance from a bound, rounding may make a fit fail. */
    private static final double JUST_BEYOND = 1e-6;

    private final DoubleUnaryOperator statistic;
    private final double cutoff;
    private final double estimate;
    private final double stride;
    private final double reach;
    private @Nullable SolverException failure;

    /**
     * Takes a statistic that is infinite where a value is infeasible, and a signed first step.
     *
     * @param reach the distance within which the statistic may lie flat and still rise later
     */
    public EndSearch(DoubleUnaryOperator statistic, double cutoff, double estimate, double stride, double reach) {
        this.reach = reach;
        this.statistic = statistic;
        this.cutoff = cutoff;
        this.estimate = estimate;
        this.stride = stride;
    }

    /** A fit that fails far out is treated as beyond the end, which is then sought nearer in. */
    private double at(double value) {
        try {
            return statistic.applyAsDouble(value);
        } catch (SolverException fault) {
            failure = fault;
            return Double.NaN;
        }
    }

    /** Returns the end. */
    public Limit find() {
        double inner = estimate;
        double reached = 0;
        double rise = 0;
        for (int k = 0; k < MOST_DOUBLINGS; k++) {
            double outer = estimate + Math.scalb(stride, k);
            // From a vast, separated estimate, a doubling can leap past 0 to values that misfit every row and fit
            // slowly.
            double atZero = k >= LEAST_DOUBLINGS && inner * outer < 0 ? at(0) : 0;
            if (!(atZero < cutoff)) {
                return between(inner, 0, atZero);
            }
            double there = at(outer);
            if (!(there < cutoff)) {
                return between(inner, outer, there);
            }

            double next = there - reached;
            if (k >= LEAST_DOUBLINGS
                    && Math.abs(outer - estimate) > reach
                    && next <= SHRINKING * rise + NOISE
                    && there + SLACK * next < cutoff) {
                break;
            }
            inner = outer;
            reached = there;
            rise = next;
        }
        return Limit.of(stride * Double.POSITIVE_INFINITY);
    }

    private Limit between(double from, double to, double statisticAtTo) {
        double inner = from;
        double outer = to;
        double there = statisticAtTo;
        double accuracy = 1e-11 * Math.abs(to - estimate) + 4 * Math.ulp(to);
        if (there == Double.POSITIVE_INFINITY && from * to < 0 && at(0) < cutoff) {
            // Most bounds are 0, and a fit just beyond one is the hardest to tell from a feasible one.
            inner = 0;
            if (at(JUST_BEYOND * to) == Double.POSITIVE_INFINITY) {
                return new Limit(0, Interval.End.BOUND);
            }
        }
        double infeasible = there == Double.POSITIVE_INFINITY ? to : Double.NaN;
        while (!Double.isFinite(there) && Math.abs(outer - inner) > accuracy) {
            double middle = inner / 2 + outer / 2;
            double value = at(middle);
            if (value < cutoff) {
                inner = middle;
            } else {
                outer = middle;
                there = value;
                infeasible = value == Double.POSITIVE_INFINITY ? middle : infeasible;
            }
        }
        if (Double.isNaN(there) && Math.abs(infeasible - inner) <= JUST_BEYOND * Math.abs(to - estimate)) {
            return new Limit(simplest(inner, Math.abs(infeasible - inner)), Interval.End.BOUND);
        }
        if (Double.isNaN(there)) {
            throw Objects.requireNonNull(failure);
        }
        if (Double.isInfinite(there)) {
            return new Limit(simplest(inner, 4 * accuracy), Interval.End.BOUND);
        }
        // The root of the statistic is nearly linear in the value, which suits Brent's method.
        UnivariateFunction excess =
                value -> (value == estimate ? 0 : Math.sqrt(statistic.applyAsDouble(value))) - Math.sqrt(cutoff);
        BrentSolver solver = new BrentSolver(1e-15, accuracy, 1e-10);
        return Limit.of(solver.solve(200, excess, Math.min(inner, outer), Math.max(inner, outer)));
    }

    /** Returns the number with the fewest digits within a distance: a bound that a user wrote, as written. */
    private static double simplest(double value, double distance) {
        for (int digits = 0; digits < 16; digits++) {
            double rounded = digits == 0
                    ? 0
                    : new BigDecimal(value).round(new MathContext(digits)).doubleValue();
            if (Math.abs(rounded - value) <= distance) {
                return rounded;
            }
        }
        return value;
    }
}
