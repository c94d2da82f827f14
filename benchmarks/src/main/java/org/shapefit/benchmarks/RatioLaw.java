package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.isotonic.Isotonic;

/**
 * Simulates the limit law of Banerjee and Wellner's statistic, for the table in {@code MonotoneIntervals}: a line of
 * slope 1 in white noise on [−4, 4], with the value at 0 held at its true 0.
 */
final class RatioLaw {
    private static final int HALF = 2000;
    private static final int SAMPLES = 200_000;

    private RatioLaw() {}

    static void print(PrintStream out) {
        double step = 4.0 / HALF;
        double[] x = Vectors.of(2 * HALF, i -> (i - HALF + 0.5) * step);
        long[] seeds = new SplittableRandom(1).longs(SAMPLES).toArray();
        double[] statistics = Parallel.map(SAMPLES, k -> {
                    SplittableRandom random = new SplittableRandom(seeds[k]);
                    double[] y = Vectors.of(x.length, i -> x[i] + random.nextGaussian() / Math.sqrt(step));
                    Isotonic rising = Isotonic.of(Shape.INCREASING);
                    double left = rising.withBounds(Double.NEGATIVE_INFINITY, 0)
                            .fit(Arrays.copyOf(x, HALF), Arrays.copyOf(y, HALF))
                            .loss();
                    double right = rising.withBounds(0, Double.POSITIVE_INFINITY)
                            .fit(Arrays.copyOfRange(x, HALF, x.length), Arrays.copyOfRange(y, HALF, x.length))
                            .loss();
                    return step * (left + right - rising.fit(x, y).loss());
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        DoubleStream.of(0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995)
                .forEach(level -> out.printf(Locale.ROOT, "%s %.3f%n", level, statistics[(int) (level * SAMPLES)]));
    }
}
