package org.shapefit.benchmarks;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;

/** The warm median time of a job, and its answer. */
record Timing(double seconds, double[] answer) {
    private static final double WARM_UP_SECONDS = 2;

    /** A job is warm once the compiler, which shares its cores, is busy for under this share of a round. */
    private static final double QUIET = 0.1;

    private static final int MOST_WARM_UPS = 8;
    private static final double MEASURED_SECONDS = 2;
    private static final int LEAST_RUNS = 5;

    static Timing of(Supplier<double[]> job) {
        return of(job, 1, LEAST_RUNS);
    }

    /** A rougher timing, for tables of many cells. */
    static Timing brief(Supplier<double[]> job) {
        return of(job, 0.15, 1);
    }

    /** The time of one run, for a job of many seconds. */
    static Timing once(Supplier<double[]> job) {
        long start = System.nanoTime();
        double[] answer = job.get();
        return new Timing((System.nanoTime() - start) / 1e9, answer);
    }

    private static Timing of(Supplier<double[]> job, double share, int runs) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        for (int round = 0; round < MOST_WARM_UPS; round++) {
            long before = compiler.getTotalCompilationTime();
            double seconds = Vectors.sum(repeat(job, share * WARM_UP_SECONDS, 1));
            if ((compiler.getTotalCompilationTime() - before) / 1000.0 < QUIET * seconds) {
                break;
            }
        }
        double[] times = repeat(job, share * MEASURED_SECONDS, runs);
        Arrays.sort(times);
        return new Timing(times[times.length / 2], job.get());
    }

    private static double[] repeat(Supplier<double[]> job, double seconds, int least) {
        List<Double> times = new ArrayList<>();
        for (double total = 0; total < seconds || times.size() < least; total += times.get(times.size() - 1)) {
            long start = System.nanoTime();
            Objects.requireNonNull(job.get());
            times.add((System.nanoTime() - start) / 1e9);
        }
        return Vectors.of(times.size(), times::get);
    }

    /** Returns the largest difference from another answer, relative to its largest value. */
    double distance(Timing other) {
        return Vectors.largest(Vectors.minus(answer, Checks.length("the peer's answer", other.answer, answer.length)))
                / Vectors.largest(other.answer);
    }
}
