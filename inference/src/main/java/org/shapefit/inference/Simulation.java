package org.shapefit.inference;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.shapefit.core.internal.parallel.Parallel;

/** Runs seeded tasks on all cores. Each task has its own generator, so the thread count changes nothing. */
record Simulation(long seed, ProgressListener listener) {
    static final Simulation DEFAULT = new Simulation(1, (done, total) -> {});

    Simulation withSeed(long other) {
        return new Simulation(other, listener);
    }

    Simulation withListener(ProgressListener other) {
        return new Simulation(seed, other);
    }

    <T> List<T> run(int count, Function<SplittableRandom, T> task) {
        long[] seeds = new SplittableRandom(seed).longs(count).toArray();
        return each(count, k -> task.apply(new SplittableRandom(seeds[k])));
    }

    <T> List<T> each(int count, IntFunction<T> task) {
        int[] done = {0};
        return Parallel.map(count, k -> {
            T result = task.apply(k);
            synchronized (done) {
                listener.progress(++done[0], count);
            }
            return result;
        });
    }
}
