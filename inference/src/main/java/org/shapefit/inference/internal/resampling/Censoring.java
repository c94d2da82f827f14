package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Censors new times as the old ones were (Davison and Hinkley, 1997, algorithm 7.3). A censored row keeps its time of
 * censoring. One that had its event draws a later one, from Kaplan and Meier's estimate of their law.
 */
final class Censoring {
    private final double[] y;

    /** The times of censoring, rising, and for each minus the log of the chance to be followed beyond it. */
    private final double[] times;

    private final double[] hazards;

    /** Takes the times, of which the censored ones are negative. */
    Censoring(double[] y) {
        this.y = y;
        double[] events = Arrays.stream(y).filter(time -> time > 0).sorted().toArray();
        times = Arrays.stream(y)
                .filter(time -> time < 0)
                .map(Math::abs)
                .sorted()
                .toArray();
        hazards = new double[times.length];
        for (int k = 0; k < times.length; k++) {
            double atRisk = times.length - k + events.length - atMost(events, times[k]);
            hazards[k] = (k == 0 ? 0 : hazards[k - 1]) - Math.log1p(-1 / atRisk);
        }
    }

    /** Returns how many of some rising values are at most a given one. */
    private static int atMost(double[] rising, double value) {
        return rising.length == 0 || value < rising[0] ? 0 : Vectors.floorIndex(rising, value) + 1;
    }

    /** Returns a row's new time as it would have been seen. */
    double seen(int row, double time, RandomGenerator random) {
        double limit = -y[row];
        if (y[row] > 0) {
            int earlier = atMost(times, Math.nextDown(y[row]));
            int next = atMost(hazards, (earlier == 0 ? 0 : hazards[earlier - 1]) + random.nextExponential());
            limit = next < times.length ? times[next] : Double.POSITIVE_INFINITY;
        }
        return time <= limit ? time : -limit;
    }
}
