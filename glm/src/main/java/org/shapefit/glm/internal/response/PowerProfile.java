package org.shapefit.glm.internal.response;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Pass;

/** Finds the peak of a profile likelihood in the Tweedie power, by climbing from the middle of its range. */
final class PowerProfile {
    /** The least power that is tried, as in mgcv. Nearer to 1 the density is a row of spikes. */
    private static final double LEAST = 1.01;

    /** The greatest. Nearer to 2 the law is the gamma's for any data, and its series grows long. */
    private static final double GREATEST = 1.99;

    /** The powers at which the climb stops, until the likelihood falls. */
    private static final double[] STOPS = {LEAST, 1.1, 1.3, 1.5, 1.7, 1.9, GREATEST};

    /** A likelihood that is lower this far inside an end than at it has its peak at that end. */
    private static final double INSIDE = 1e-3;

    /** The power is found to one part in this, and rounded to that: a thirtieth of its error in a million rows. */
    private static final double PARTS = 1e5;

    /** Below this power a claim's deviation is under a third of its mean, and the density has a peak for each count. */
    private static final double SPIKY = 1.1;

    /** A continuous law has no ties. This share of the positive responses at their least value shows a lattice. */
    private static final double TIED_SHARE = 0.1;

    /** Fewer ties than this may be the chance of rounding. */
    private static final int FEWEST_TIES = 10;

    private PowerProfile() {}

    /** Returns the power of greatest log-likelihood. */
    static double peak(DoubleUnaryOperator logLikelihood) {
        Map<Double, Double> known = new HashMap<>();
        DoubleUnaryOperator at = power -> known.computeIfAbsent(power, logLikelihood::applyAsDouble);
        int best = STOPS.length / 2;
        int step = at.applyAsDouble(STOPS[best + 1]) > at.applyAsDouble(STOPS[best]) ? 1 : -1;
        while (!isEnd(best) && at.applyAsDouble(STOPS[best + step]) > at.applyAsDouble(STOPS[best])) {
            best += step;
        }
        double start = isEnd(best) ? STOPS[best] - step * INSIDE : STOPS[best];
        if (at.applyAsDouble(start) < at.applyAsDouble(STOPS[best])) {
            return STOPS[best];
        }
        double power = new BrentOptimizer(1 / (PARTS * PARTS), 1 / PARTS)
                .optimize(
                        MaxEval.unlimited(),
                        new UnivariateObjectiveFunction(at::applyAsDouble),
                        GoalType.MAXIMIZE,
                        new SearchInterval(
                                STOPS[Math.max(0, best - 1)], STOPS[Math.min(STOPS.length - 1, best + 1)], start))
                .getPoint();
        return Math.rint(power * PARTS) / PARTS;
    }

    /** Returns what a user should know of an estimated power. */
    static List<String> doubts(double power, Responses responses) {
        String opening = "The Tweedie power, " + Spelling.exact(power) + ", ";
        String atEnd = opening + "is at an end of its range, where the likelihood is still rising. ";
        String lattice =
                "on a lattice, as counts do; the poisson, quasi_poisson or negative_binomial family may suit them.";
        if (power == GREATEST) {
            return List.of(atEnd
                    + (responses.moments().least() > 0
                            ? "No response is zero, so the gamma family may suit them."
                            : "The positive responses are more skewed than a Tweedie law allows."));
        }
        if (power == LEAST) {
            return List.of(atEnd + "That happens when the responses lie " + lattice);
        }
        return power < SPIKY || isTied(responses)
                ? List.of(opening + "may be only a local maximum of the likelihood. The responses lie nearly or wholly "
                        + lattice)
                : List.of();
    }

    private static boolean isTied(Responses responses) {
        Outcome outcome = responses.outcome();
        double least = responses
                .rows()
                .aggregate(new Pass.Of<Double>(
                        () -> Double.POSITIVE_INFINITY,
                        (known, block) -> Arrays.stream(outcome.read(block).y())
                                .filter(y -> y > 0)
                                .reduce(known, Math::min),
                        Math::min));
        double ties = responses.sum((y, weight, second) -> y == least ? 1 : 0);
        return ties >= FEWEST_TIES && ties >= TIED_SHARE * responses.sum((y, weight, second) -> y > 0 ? 1 : 0);
    }

    private static boolean isEnd(int stop) {
        return stop == 0 || stop == STOPS.length - 1;
    }
}
