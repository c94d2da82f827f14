package org.shapefit.inference.internal.resampling;

import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Times;

/**
 * Censors new times as the old ones were (Davison and Hinkley, 1997, algorithm 7.3). A censored row keeps its time of
 * censoring. One that had its event draws a later one, from Kaplan and Meier's estimate of their law. Censoring on the
 * left is the same with time reversed, and where no time is exact, each row keeps its one inspection.
 */
final class Censoring {
    /**
     * A hazard that no draw outlasts. It is finite, so that the rows which enter after all others have left have theirs
     * too.
     */
    private static final double CERTAIN = 50;

    private final Times old;

    /** Is 1, or −1 if time is reversed. The times below are multiplied by it. */
    private final int sign;

    private final double[] recorded;

    /** The times of censoring, rising, and for each minus the log of the chance to be followed beyond it. */
    private final double[] times;

    private final double[] hazards;

    private final boolean inspected;

    /** Takes times that {@link #isKnown} allows. */
    Censoring(Times old) {
        this.old = old;
        inspected = !old.has(Times.Kind.EVENT);
        sign = old.has(Times.Kind.LEFT) ? -1 : 1;
        recorded = Vectors.scaled(sign, old.typical());
        double[] events = sorted(row -> old.kind(row) == Times.Kind.EVENT);
        times = sorted(row -> old.kind(row) != Times.Kind.EVENT);
        double[] entries = IntStream.range(0, old.size())
                .mapToDouble(old::entry)
                .filter(entry -> entry > 0)
                .sorted()
                .toArray();
        hazards = new double[times.length];
        for (int k = 0; k < times.length; k++) {
            int waiting = entries.length - atMost(entries, Math.nextDown(times[k]));
            double atRisk = times.length - k + events.length - atMost(events, times[k]) - waiting;
            hazards[k] = (k == 0 ? 0 : hazards[k - 1]) + Math.min(CERTAIN, -Math.log1p(-1 / atRisk));
        }
    }

    /**
     * Says whether some times show how others would have been censored. An interval does not show the inspections
     * outside it.
     */
    static boolean isKnown(Times times) {
        return !times.has(Times.Kind.INTERVAL)
                && !(times.has(Times.Kind.EVENT) && times.has(Times.Kind.LEFT) && times.has(Times.Kind.RIGHT));
    }

    private double[] sorted(IntPredicate chosen) {
        return IntStream.range(0, recorded.length)
                .filter(chosen)
                .mapToDouble(row -> recorded[row])
                .sorted()
                .toArray();
    }

    /** Returns how many of some rising values are at most a given one. */
    private static int atMost(double[] rising, double value) {
        return Vectors.floorIndex(rising, value) + 1;
    }

    /** Returns a new time for each row as it would have been seen. */
    Times seen(double[] drawn, RandomGenerator random) {
        double[] lower = drawn.clone();
        double[] upper = drawn.clone();
        for (int row = 0; row < drawn.length; row++) {
            double limit = sign * limit(row, random);
            if (inspected || sign * drawn[row] > sign * limit) {
                lower[row] = drawn[row] > limit ? limit : 0;
                upper[row] = drawn[row] > limit ? Double.POSITIVE_INFINITY : limit;
            }
        }
        return new Times(old.entries(), lower, upper);
    }

    private double limit(int row, RandomGenerator random) {
        if (old.kind(row) != Times.Kind.EVENT) {
            return recorded[row];
        }
        int earlier = atMost(times, Math.nextDown(recorded[row]));
        int next = atMost(hazards, (earlier == 0 ? 0 : hazards[earlier - 1]) + random.nextExponential());
        return next < times.length ? times[next] : Double.POSITIVE_INFINITY;
    }
}
