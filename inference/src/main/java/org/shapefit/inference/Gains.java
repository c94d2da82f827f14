package org.shapefit.inference;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Scored;
import org.shapefit.inference.internal.validation.JudgedRows;
import org.shapefit.isotonic.internal.Sample;

/**
 * The gains curve: the share of the response that is captured as rows are taken from the highest prediction down. It is
 * the ordered Lorenz curve (Frees, Meyers and Cummings, 2011), read from the other end. Rows with equal predictions are
 * taken together, so it is straight across a tie. Immutable.
 */
public final class Gains {
    /** Responses whose own Gini is below this differ only by rounding. */
    private static final double LEAST_GINI = 1e-12;

    private final double[] shares;
    private final double[] captured;
    private final double @Nullable [] nonEvents;

    private Gains(double[] shares, double[] captured, double @Nullable [] nonEvents) {
        this.shares = shares;
        this.captured = captured;
        this.nonEvents = nonEvents;
    }

    /** Ranks binomial rows by their probability, and counts or amounts by their rate. */
    static Optional<Gains> of(JudgedRows rows) {
        return rows.law().takesTrials()
                ? of(rows.all(Scored::means), rows.all(Scored::responses), rows.all(Scored::weights), true)
                : rankedBy(rows.rates(), rows);
    }

    private static Optional<Gains> rankedBy(double[] ranks, JudgedRows rows) {
        return rows.hasAmounts() && ranks.length > 0
                ? of(ranks, rows.actualRates(), rows.exposures(), false)
                : Optional.empty();
    }

    /** Returns the Gini of counts or amounts that are ranked by their own rates. */
    static double greatestGini(JudgedRows rows) {
        return rankedBy(rows.actualRates(), rows).map(Gains::gini).orElse(0.0);
    }

    /** Returns their Gini as a share of that. A Gini is a mean over pairs of rows, so a fold weighs as its pairs do. */
    static OptionalDouble normalisedGini(JudgedRows all) {
        double reached = 0;
        double greatest = 0;
        for (Scored part : all.hasAmounts() ? all.parts() : List.<Scored>of()) {
            JudgedRows rows = new JudgedRows(List.of(part));
            double best = greatestGini(rows);
            if (best > LEAST_GINI) {
                double pairs = Vectors.sum(rows.weighted(Scored::responses)) * Vectors.sum(rows.exposures());
                reached += pairs * of(rows).orElseThrow().gini();
                greatest += pairs * best;
            }
        }
        return greatest > 0 ? OptionalDouble.of(reached / greatest) : OptionalDouble.empty();
    }

    /**
     * Ranks rows, unless their responses are all 0.
     *
     * @param responses for one unit of exposure, and not negative
     * @param binary whether they are shares of events
     */
    private static Optional<Gains> of(double[] predictions, double[] responses, double[] exposures, boolean binary) {
        Sample rows = Sample.of(predictions, responses, exposures).withoutTies();
        double[] amounts = Vectors.product(rows.weights(), rows.y());
        double[] rest = Vectors.minus(rows.weights(), amounts);
        return Vectors.sum(amounts) > 0
                ? Optional.of(new Gains(
                        fromTheTop(rows.weights()),
                        fromTheTop(amounts),
                        binary && Vectors.sum(rest) > 0 ? fromTheTop(rest) : null))
                : Optional.empty();
    }

    /** Returns 0, and then the running share of some values from the last one back. */
    private static double[] fromTheTop(double[] values) {
        double[] sums = new double[values.length + 1];
        for (int k = 0; k < values.length; k++) {
            sums[k + 1] = sums[k] + values[values.length - 1 - k];
        }
        return Vectors.map(sums, sum -> sum / sums[values.length]);
    }

    /** Returns the share of the weight or exposure taken so far: 0, and then after each distinct prediction. */
    public double[] shares() {
        return shares.clone();
    }

    /** Returns the share of the events, counts or amounts that those rows hold. */
    public double[] captured() {
        return captured.clone();
    }

    /** Returns the share of the non-events that they hold, if the response is binomial and has any. */
    public Optional<double[]> nonEvents() {
        return Optional.ofNullable(nonEvents).map(double[]::clone);
    }

    /**
     * Returns the lift of exactly this share from the top, such as 0.1: its rate over the overall rate.
     *
     * @throws IllegalArgumentException unless the share is above 0 and at most 1
     */
    public double lift(double share) {
        Checks.require(
                share > 0 && share <= 1, "the share must be above 0 and at most 1, but is " + Spelling.exact(share));
        int k = Vectors.floorIndex(shares, share);
        double beyond = shares[k] == share
                ? 0
                : (captured[k + 1] - captured[k]) * (share - shares[k]) / (shares[k + 1] - shares[k]);
        return (captured[k] + beyond) / share;
    }

    /** Returns twice the area between the curve and the diagonal. */
    private double gini() {
        double sum = 0;
        for (int k = 1; k < shares.length; k++) {
            sum += (shares[k] - shares[k - 1]) * ((captured[k] - shares[k]) + (captured[k - 1] - shares[k - 1]));
        }
        return sum;
    }

    /** Returns the widest gap between the shares of the events and of the non-events. */
    OptionalDouble ks() {
        return nonEvents == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(Vectors.largest(Vectors.minus(captured, nonEvents)));
    }
}
