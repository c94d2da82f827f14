package org.shapefit.charts;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.isotonic.internal.Sample;

/**
 * If a model is right, each row's chance of an event by its own time is uniform. This draws an estimate of the law of
 * those chances that allows for their censoring.
 */
final class TimeCalibration {
    /** Turnbull's estimate has a constant density in each of this many equal bins. */
    private static final int BINS = 20;

    /** It is settled when a step moves no bin's share by this, which is far less than a chart shows. */
    private static final double SETTLED = 1e-5;

    private static final int MOST_STEPS = 2000;

    private TimeCalibration() {}

    static Figure of(Distribution law, Times times, double[] eta, double[] weights) {
        Function<double[], double[]> chances = ends -> Vectors.of(
                eta.length,
                i -> ends[i] == 0
                        ? 0
                        : ends[i] == Double.POSITIVE_INFINITY
                                ? 1
                                : 1 - law.survival(ends[i]).value().applyAsDouble(eta[i]));
        double[] lower = chances.apply(times.lower());
        boolean onRight = !times.has(Times.Kind.LEFT) && !times.has(Times.Kind.INTERVAL);
        double[][] curve = onRight
                ? kaplanMeier(chances.apply(Vectors.of(eta.length, times::entry)), lower, times, weights)
                : turnbull(lower, chances.apply(times.upper()), weights);
        double[] diagonal = {0, 1};
        return new Panel("predicted chance of an event", onRight ? "observed (Kaplan-Meier)" : "observed (Turnbull)")
                .line("", diagonal, diagonal, Theme.GUIDE, Theme.DASHED)
                .line("", curve[0], curve[1], Theme.BLUE, Theme.SOLID)
                .figure("Calibration");
    }

    /**
     * Returns the exits in order, and the estimated distribution function at each. A row is at risk between its entry
     * and its exit.
     */
    static double[][] kaplanMeier(double[] entries, double[] exits, Times times, double[] weights) {
        int[] order = IntStream.range(0, exits.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> exits[i]).thenComparing(times::kind))
                .mapToInt(Integer::intValue)
                .toArray();
        // Rounding can make a row's two chances equal, and it must still enter before it leaves.
        double[] starts = Vectors.of(exits.length, i -> Math.min(entries[i], Math.nextDown(exits[i])));
        Sample arrivals = Sample.of(starts, starts, weights);
        double[] observed = new double[exits.length];
        double atRisk = 0;
        double lasting = 1;
        for (int k = 0, entered = 0; k < order.length; k++) {
            int row = order[k];
            while (entered < arrivals.size() && arrivals.x()[entered] < exits[row]) {
                atRisk += arrivals.weights()[entered++];
            }
            lasting *= times.kind(row) == Times.Kind.EVENT ? Math.max(0, 1 - weights[row] / atRisk) : 1;
            atRisk -= weights[row];
            observed[k] = 1 - lasting;
        }
        return new double[][] {Vectors.select(exits, order), observed};
    }

    /** Returns the bins' edges, and the distribution function there by Turnbull's (1976) self-consistent estimate. */
    static double[][] turnbull(double[] lower, double[] upper, double[] weights) {
        double total = Vectors.sum(weights);
        double[] shares = Vectors.filled(BINS, 1.0 / BINS);
        double[] overlaps = new double[BINS];
        double move = 1;
        for (int step = 0; step < MOST_STEPS && move > SETTLED; step++) {
            double[] next = new double[BINS];
            for (int i = 0; i < lower.length; i++) {
                int first = Math.min(BINS - 1, (int) (BINS * lower[i]));
                int last = Math.max(first, (int) Math.ceil(BINS * upper[i]) - 1);
                double chance = 0;
                for (int bin = first; bin <= last; bin++) {
                    overlaps[bin] = first == last
                            ? 1
                            : shares[bin] * (Math.min(bin + 1, BINS * upper[i]) - Math.max(bin, BINS * lower[i]));
                    chance += overlaps[bin];
                }
                for (int bin = first; bin <= last; bin++) {
                    next[bin] += weights[i] / total * overlaps[bin] / chance;
                }
            }
            move = Vectors.largest(Vectors.minus(next, shares));
            shares = next;
        }
        double[] below = Vectors.concat(new double[1], shares);
        Arrays.parallelPrefix(below, Double::sum);
        return new double[][] {Vectors.of(BINS + 1, edge -> (double) edge / BINS), below};
    }
}
