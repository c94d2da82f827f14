package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.GlmFit;

/** The time and memory of a model at n and 10n in rows, levels, distinct values or terms. */
final class ModelScaling {
    /** A second fit is stopped about this often for a collection, to see what it holds. */
    private static final int COLLECTIONS = 20;

    private record Growth(String model, String grows, int size, IntFunction<Workload> workload) {}

    private static final String UNSMOOTHED = "increasing(x, smooth=false) + z";

    private static final List<Growth> GROWTHS = List.of(
            new Growth("Logistic, 10 curves", "rows", 100_000, n -> Workload.manyTerms(n, 10)),
            new Growth("Logistic, 10⁵ rows", "curves", 10, n -> Workload.manyTerms(100_000, n)),
            new Growth("A curve and 2,000 levels", "rows", 200_000, n -> Workload.factor(n, 2000)),
            new Growth("A curve and a factor, 10⁶ rows", "levels", 10_000, n -> Workload.factor(1_000_000, n)),
            new Growth("A curve and a factor, 3 rows a level", "levels", 100_000, n -> Workload.factor(3 * n, n)),
            new Growth("Logistic, unsmoothed", "values", 100_000, n -> Workload.unsmoothed(n, UNSMOOTHED)),
            new Growth(
                    "Logistic, two unsmoothed",
                    "values",
                    10_000,
                    n -> Workload.unsmoothed(n, "increasing(w, smooth=false) + " + UNSMOOTHED)),
            new Growth("Logistic, 10⁵ rows", "signed slopes", 20, n -> Workload.signedSlopes(100_000, n)),
            new Growth(
                    "A curve and random intercepts, 3 rows a group",
                    "groups",
                    50_000,
                    n -> Workload.grouped(3 * n, n, "(1 | g)")),
            new Growth("AR(1), and groups of 10 scattered along the series", "rows", 2000, Workload::scattered),
            new Growth("Quantile 0.9, a curve", "rows", 100_000, n -> Workload.curve(n, Family.quantile(0.9))));

    private ModelScaling() {}

    /** Returns the most megabytes that the heap held after any of the collections made during a fit. */
    private static double heldBy(Workload workload, double seconds) {
        CompletableFuture<GlmFit> fit = CompletableFuture.supplyAsync(workload::fit);
        long most = 0;
        do {
            LockSupport.parkNanos((long) (1e9 * seconds / COLLECTIONS));
            System.gc();
            most = Math.max(
                    most,
                    ManagementFactory.getMemoryPoolMXBeans().stream()
                            .filter(pool -> pool.getType() == MemoryType.HEAP)
                            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                            .sum());
        } while (!fit.isDone());
        Objects.requireNonNull(fit.join());
        return most / 1e6;
    }

    /** Returns the best time in three seconds of runs. */
    static double seconds(Supplier<?> job) {
        double best = Double.POSITIVE_INFINITY;
        for (double spent = 0; spent < 3; ) {
            long start = System.nanoTime();
            Objects.requireNonNull(job.get());
            double took = (System.nanoTime() - start) / 1e9;
            best = Math.min(best, took);
            spent += took;
        }
        return best;
    }

    static void print(PrintStream out) {
        out.println("| Model | n | Seconds | MB held |\n" + "| --- ".repeat(4) + "|");
        for (Growth growth : GROWTHS) {
            StringJoiner times = new StringJoiner(", ");
            StringJoiner sizes = new StringJoiner(", ");
            for (int n : new int[] {growth.size, 10 * growth.size}) {
                Workload workload = growth.workload.apply(n);
                double seconds = seconds(workload::fit);
                times.add(Spelling.rounded(seconds, 2));
                sizes.add(Spelling.rounded(heldBy(workload, seconds), 2));
            }
            out.printf(
                    Locale.ROOT, "| %s | %,d %s | %s | %s |%n", growth.model, growth.size, growth.grows, times, sizes);
        }
    }
}
