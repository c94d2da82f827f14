package org.shapefit.inference;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.Sample;

/**
 * The gains curve: the share of the response that is captured as rows are taken from the highest prediction down. It is
 * the ordered Lorenz curve (Frees, Meyers and Cummings, 2011), read from the other end. Rows with equal predictions are
 * taken together, so it is straight across a tie. Immutable.
 */
public final class Gains {
    private final double[] shares;
    private final double[] captured;
    private final double @Nullable [] nonEvents;

    private Gains(double[] shares, double[] captured, double @Nullable [] nonEvents) {
        this.shares = shares;
        this.captured = captured;
        this.nonEvents = nonEvents;
    }

    /**
     * Ranks rows, unless their responses are all 0.
     *
     * @param responses for one unit of exposure, and not negative
     * @param binary whether they are shares of events
     */
    static Optional<Gains> of(double[] predictions, double[] responses, double[] exposures, boolean binary) {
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
    double gini() {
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
