package org.shapefit.inference.internal.mixture;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.isotonic.internal.Blocks;

/** The mixing weights of the simple order on many means: the chances that pooled noise has so many levels. */
public final class LevelProbabilities {
    /** Equal weights leave about log n levels, so the chance of this many underflows for any n that fits in memory. */
    private static final int MOST_LEVELS = 400;

    /** The normal values drawn in all, within the limits on the number of draws. */
    private static final double EFFORT = 3e7;

    private static final int BATCH = 100;
    private static final int FEWEST_BATCHES = 5;

    private LevelProbabilities() {}

    /** Returns them for this many equally precise means, by the Stirling numbers' recurrence. */
    public static Mixture equal(int means) {
        double[] values = Vectors.unit(means, 0);
        for (int m = 2; m <= means; m++) {
            for (int k = Math.min(m, MOST_LEVELS) - 1; k >= 0; k--) {
                double value = (values[k] * (m - 1) + (k > 0 ? values[k - 1] : 0)) / m;
                values[k] = value < Double.MIN_NORMAL ? 0 : value;
            }
        }
        return Mixture.exact(values);
    }

    /** Returns them for means of these weights, by simulation unless the weights are equal. */
    public static Mixture of(double[] weights, Simulation simulation) {
        if (Arrays.stream(weights).allMatch(weight -> weight == weights[0])) {
            return equal(weights.length);
        }
        int batches = (int) Math.max(FEWEST_BATCHES, Math.min(Projections.DRAWS, EFFORT / weights.length) / BATCH);
        double[] counts = new double[weights.length];
        for (double levels : simulation.draws(batches, BATCH, random -> levels(weights, random))) {
            counts[(int) levels - 1]++;
        }
        double total = (double) batches * BATCH;
        return new Mixture(
                Vectors.scaled(1 / total, counts),
                Vectors.of(counts.length, k -> Math.sqrt(counts[k] * (1 - counts[k] / total)) / total));
    }

    /** Returns them by a formula where there is one, and otherwise from this many draws of the caller's generator. */
    public static double[] of(double[] weights, int draws, RandomGenerator random) {
        int means = weights.length;
        if (Arrays.stream(weights).allMatch(weight -> weight == weights[0])) {
            return equal(means).values();
        }
        if (means - 1 <= Projections.MOST_EXACT) {
            double[][] steps = new double[means - 1][means];
            for (int k = 0; k < steps.length; k++) {
                steps[k][k] = -1 / Math.sqrt(weights[k]);
                steps[k][k + 1] = 1 / Math.sqrt(weights[k + 1]);
            }
            return Projections.weights(steps, Projections.SUITABLE, Simulation.DEFAULT)
                    .values();
        }
        double[] shares = new double[means];
        for (int k = 0; k < draws; k++) {
            shares[levels(weights, random) - 1] += 1.0 / draws;
        }
        return shares;
    }

    private static int levels(double[] weights, RandomGenerator random) {
        double[] noise = Samplers.normal(random, weights.length);
        Blocks blocks = new Blocks(1);
        for (int k = 0; k < noise.length; k++) {
            blocks.add(k, noise[k] / Math.sqrt(weights[k]), weights[k]);
        }
        return (int) Arrays.stream(blocks.curve().y()).distinct().count();
    }
}
