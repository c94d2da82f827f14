package org.shapefit.inference.internal.mixture;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.combinatorics.BinomialCoefficientDouble;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;

/**
 * Estimates the mixing weights that projections rarely hit, on which a small p-value depends. The chance of one face is
 * a product of two orthant probabilities (Kudô, 1963); this draws faces of a given dimension, and estimates each
 * orthant by sequential importance sampling (Geweke, Hajivassiliou and Keane), whose relative error stays small.
 */
final class FaceSampler {
    /** A weight whose count has a larger relative error than this is estimated again. */
    private static final double ROUGH = 0.02;

    private static final int MOST_INEQUALITIES = 40;

    /** The conditional draws spent on each weight, for each projection counted. */
    private static final int EFFORT = 10;

    private FaceSampler() {}

    /** Replaces weights and their errors, where this does better. */
    static void refine(double[][] correlation, double[] values, double[] errors, int projections, long seed) {
        int q = correlation.length;
        if (q > MOST_INEQUALITIES) {
            return;
        }
        double[][] precision = Cholesky.skipping(correlation, 0).inverse();
        int draws = EFFORT * (Math.min(projections, Projections.DRAWS) / q);
        Parallel.forEach(q + 1, slack -> {
            if (errors[slack] > ROUGH * values[slack]) {
                SplittableRandom random = new SplittableRandom(seed + slack);
                double faces = BinomialCoefficientDouble.value(q, slack);
                double[] chances = Vectors.of(draws, k -> faces * face(correlation, precision, slack, random));
                double mean = Vectors.sum(chances) / draws;
                double error = Vectors.norm(Vectors.minus(chances, Vectors.filled(draws, mean))) / draws;
                if (error < errors[slack]) {
                    values[slack] = mean;
                    errors[slack] = error;
                }
            }
        });
    }

    private static double face(double[][] correlation, double[][] precision, int slack, RandomGenerator random) {
        int q = correlation.length;
        int[] order = IntStream.range(0, q).toArray();
        for (int k = 0; k < slack; k++) {
            int other = random.nextInt(k, q);
            int chosen = order[other];
            order[other] = order[k];
            order[k] = chosen;
        }
        return orthant(Matrices.select(precision, Arrays.copyOf(order, slack)), random)
                * orthant(Matrices.select(correlation, Arrays.copyOfRange(order, slack, q)), random);
    }

    /** Returns an unbiased estimate of P(x ≥ 0) for a centred normal x with this inverse covariance. */
    private static double orthant(double[][] precision, RandomGenerator random) {
        double[][] r = Cholesky.skipping(precision, 0).upper();
        double[] x = new double[r.length];
        double chance = 1;
        for (int i = r.length - 1; i >= 0 && chance > 0; i--) {
            double least = Vectors.dot(r[i], x, i + 1, x.length);
            chance *= r[i][i] > 0 ? Normal.below(-least) : 0;
            x[i] = chance > 0 ? (Samplers.normalAbove(random, least) - least) / r[i][i] : 0;
        }
        return chance;
    }
}
