package org.shapefit.core.internal.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * Runs numbered tasks on all cores, or on the threads of the {@link ForkJoinPool} that the caller is in. Callers split
 * work in a way that does not depend on the thread count, so neither do their results.
 */
public final class Parallel {
    /** Rows in a chunk of simple work: enough to hide the cost of a task, few enough to stay in cache. */
    public static final int CHUNK = 1 << 15;

    /** On a thread that helps another, says whether that caller wants the work stopped. */
    private static final ThreadLocal<BooleanSupplier> CANCELLED = ThreadLocal.withInitial(() -> () -> false);

    private Parallel() {}

    /** Work on a half-open range of indices. */
    @FunctionalInterface
    public interface Range {
        /** Does the work. */
        void run(int from, int to);
    }

    /** Work on a half-open range of indices that gives a result. */
    @FunctionalInterface
    public interface RangeFunction<T> {
        /** Does the work. */
        T apply(int from, int to);
    }

    /** Throws if the current thread, or the one that it is helping, was interrupted, and leaves the flag set. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted() || CANCELLED.get().getAsBoolean()) {
            throw new CancellationException("the thread was interrupted");
        }
    }

    /** Returns how many threads share the work. */
    public static int threads() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool == null ? Runtime.getRuntime().availableProcessors() : pool.getParallelism();
    }

    /** Runs tasks 0 to count − 1. If some fail, throws what the first of them threw. */
    public static void forEach(int count, IntConsumer task) {
        Batch batch = new Batch(count, i -> {
            checkInterrupt();
            task.accept(i);
        });
        Thread caller = Thread.currentThread();
        BooleanSupplier outer = CANCELLED.get();
        BooleanSupplier cancelled = () -> caller.isInterrupted() || batch.isAbandoned() || outer.getAsBoolean();
        List<ForkJoinTask<?>> helpers = new ArrayList<>();
        for (int t = count <= 1 ? 1 : Math.min(count, threads()); t > 1; t--) {
            helpers.add(ForkJoinTask.adapt(() -> help(batch, cancelled)).fork());
        }
        batch.work();
        for (int t = helpers.size() - 1; t >= 0; t--) {
            helpers.get(t).tryUnfork();
        }
        batch.finish();
    }

    private static void help(Batch batch, BooleanSupplier cancelled) {
        BooleanSupplier before = CANCELLED.get();
        CANCELLED.set(cancelled);
        try {
            batch.work();
        } finally {
            CANCELLED.set(before);
        }
    }

    /** Returns the results of tasks 0 to count − 1, in that order. */
    public static <T> List<T> map(int count, IntFunction<T> task) {
        List<T> results = new ArrayList<>(Collections.<T>nCopies(count, null));
        forEach(count, i -> results.set(i, task.apply(i)));
        return results;
    }

    /** Covers 0 to length − 1 in ranges of the given size. */
    public static void ranges(int length, int size, Range task) {
        forEach(count(length, size), i -> task.run(i * size, i * size + Math.min(size, length - i * size)));
    }

    /** Covers 0 to length − 1 in ranges of the given size, and returns their results in order. */
    public static <T> List<T> mapRanges(int length, int size, RangeFunction<T> task) {
        return map(count(length, size), i -> task.apply(i * size, i * size + Math.min(size, length - i * size)));
    }

    private static int count(int length, int size) {
        return length == 0 ? 0 : (length - 1) / size + 1;
    }
}
