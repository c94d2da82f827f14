package org.shapefit.inference.internal.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.inference.ProgressListener;

/** Runs seeded tasks on all cores. Each task has its own generator, so the thread count changes nothing. */
public record Simulation(long seed, ProgressListener listener) {
    /** A fixed seed, and no listener. */
    public static final Simulation DEFAULT = new Simulation(1, (done, total) -> {});

    /** The most simulated fits: a million give a p-value to three decimals, and their results fit in a small heap. */
    public static final int MOST_FITS = 1_000_000;

    /** The most projections, which cost far less. */
    public static final int MOST_DRAWS = 100_000_000;

    /** Returns the simulation with another seed. */
    public Simulation withSeed(long other) {
        return new Simulation(other, listener);
    }

    /** Returns the simulation with another listener. */
    public Simulation withListener(ProgressListener other) {
        return new Simulation(seed, other);
    }

    /** Returns the results of this many random tasks. */
    public <T> List<T> run(int count, Function<SplittableRandom, T> task) {
        long[] seeds = new SplittableRandom(seed).longs(count).toArray();
        return each(count, k -> task.apply(new SplittableRandom(seeds[k])));
    }

    /** Returns the results of this many numbered tasks. */
    public <T> List<T> each(int count, IntFunction<T> task) {
        int[] done = {0};
        return Parallel.map(count, k -> {
            T result = task.apply(k);
            synchronized (done) {
                listener.progress(++done[0], count);
            }
            return result;
        });
    }

    /** Returns some batches of random numbers, one after another. */
    public double[] draws(int batches, int size, ToDoubleFunction<RandomGenerator> draw) {
        List<double[]> all = run(batches, random -> Vectors.of(size, k -> draw.applyAsDouble(random)));
        return all.stream().flatMapToDouble(Arrays::stream).toArray();
    }
}
