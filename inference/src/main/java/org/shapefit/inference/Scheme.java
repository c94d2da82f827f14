package org.shapefit.inference;

import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The ways to make new data from old. */
enum Scheme {
    RESIDUAL,
    WILD,
    CASES,
    PARAMETRIC;

    /** Returns how many times each row comes up in a draw with replacement among the rows that carry weight. */
    static double[] counts(double[] weights, RandomGenerator random) {
        int[] rows =
                IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
        double[] counts = new double[weights.length];
        for (int k = 0; k < rows.length; k++) {
            counts[rows[random.nextInt(rows.length)]]++;
        }
        return counts;
    }

    /**
     * Returns a source of new responses about some means, for a scheme other than {@link #CASES}. Residuals are first
     * made alike, by their weights or their covariance.
     *
     * @param variance that of a row of unit weight, for normal errors
     * @param centred whether the errors have mean zero
     */
    Function<RandomGenerator, double[]> responses(
            double[] y,
            double[] means,
            double[] weights,
            @Nullable Cholesky covariance,
            double variance,
            boolean centred) {
        double[] residuals = Vectors.minus(y, means);
        double[] white = covariance != null
                ? covariance.forward(residuals)
                : Vectors.of(y.length, i -> weights[i] > 0 ? Math.sqrt(weights[i]) * residuals[i] : 0);
        double[] pool = Vectors.select(
                white, IntStream.range(0, y.length).filter(i -> weights[i] > 0).toArray());
        double mean = centred ? Vectors.sum(pool) / pool.length : 0;
        return random -> {
            double[] errors = Vectors.of(
                    y.length,
                    i -> this == RESIDUAL
                            ? pool[random.nextInt(pool.length)] - mean
                            : this == WILD
                                    ? (random.nextBoolean() ? white[i] : -white[i])
                                    : Math.sqrt(variance) * random.nextGaussian());
            return Vectors.step(
                    means,
                    1,
                    covariance != null
                            ? Matrices.combine(errors, covariance.upper(), y.length)
                            : Vectors.of(y.length, i -> weights[i] > 0 ? errors[i] / Math.sqrt(weights[i]) : 0));
        };
    }
}
