package org.shapefit.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.internal.mixture.LevelProbabilities;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * The weights of a chi-bar-square or beta mixture: w[k] is the chance that a normal estimate, projected on some
 * inequalities, leaves k independent ones slack. Immutable.
 */
public final class MixingWeights {
    final Mixture mixture;

    MixingWeights(Mixture mixture) {
        this.mixture = mixture;
    }

    /**
     * Returns given weights.
     *
     * @throws IllegalArgumentException unless they are not negative and sum to 1
     */
    public static MixingWeights of(double... weights) {
        Checks.require(
                Math.abs(Vectors.sum(Checks.weights(weights, weights.length)) - 1) < 1e-6, "the weights must sum to 1");
        return new MixingWeights(Mixture.exact(weights.clone()));
    }

    /**
     * Returns the exact weights for the simple order on this many equally precise means: Stirling numbers of the first
     * kind over a factorial.
     *
     * @throws IllegalArgumentException if there is no mean
     */
    public static MixingWeights simpleOrder(int means) {
        return new MixingWeights(LevelProbabilities.equal(Checks.atLeast("means", means, 1)));
    }

    /**
     * Returns the weights for θ ≥ 0, as {@link #ofCovariance(double[][], int, long)} does with 10⁵ draws and a fixed
     * seed.
     */
    public static MixingWeights ofCovariance(double[][] covariance) {
        return ofCovariance(covariance, Projections.DRAWS, Simulation.DEFAULT.seed());
    }

    /**
     * Returns the weights for θ ≥ 0 when the estimate has this covariance; for Aθ ≥ 0 give AVA', which may be singular.
     * They are exact for up to three inequalities and for the simple order with equal weights. Otherwise they come from
     * projections, and those too small to count are found by importance sampling.
     *
     * @throws IllegalArgumentException if the matrix is not positive semidefinite, or its rank is above 200
     */
    public static MixingWeights ofCovariance(double[][] covariance, int draws, long seed) {
        double[][] matrix = Checks.symmetric("covariance", covariance);
        double[] roots = Vectors.of(
                matrix.length, j -> Math.sqrt(Checks.positive("covariance[" + j + "][" + j + "]", matrix[j][j])));
        Eigen eigen = Eigen.of(Matrices.of(
                roots.length, i -> Vectors.of(roots.length, j -> matrix[i][j] / roots[i] / roots[j])));
        Checks.require(
                Arrays.stream(eigen.values()).allMatch(value -> value > -1e-9),
                "the covariance must be positive semidefinite");
        double[][] factor = IntStream.range(0, roots.length)
                .filter(k -> eigen.values()[k] > 1e-12)
                .mapToObj(k -> Vectors.scaled(Math.sqrt(eigen.values()[k]), eigen.vectors()[k]))
                .toArray(double[][]::new);
        return new MixingWeights(Projections.weights(
                Matrices.transpose(factor),
                Checks.simulations("draws", draws, Projections.BATCH, Simulation.MOST_DRAWS),
                Simulation.DEFAULT.withSeed(seed)));
    }

    /** Returns w[0] to w[q]. */
    public double[] values() {
        return mixture.values().clone();
    }

    /** Returns each weight's Monte Carlo standard error; zeros if they are exact. */
    public double[] standardErrors() {
        return mixture.errors().clone();
    }

    /** Returns the weights in reverse order, which are the polar cone's: those of a type B test. */
    public MixingWeights reversed() {
        return new MixingWeights(mixture.reversed());
    }

    @Override
    public String toString() {
        return Spelling.list(Arrays.stream(mixture.values())
                .mapToObj(value -> Spelling.rounded(value, 4))
                .toList());
    }
}
