package org.shapefit.inference;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Cone;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;

/**
 * The weights of a chi-bar-square or beta mixture: w[k] is the chance that a normal estimate, projected on some
 * inequalities, leaves k independent ones slack. Immutable.
 */
public final class MixingWeights {
    static final int DRAWS = 100_000;

    /** Simulating more independent inequalities than this would take many minutes. */
    private static final int MOST_SIMULATED = 200;

    private static final int BATCH = 1000;

    private final double[] values;
    private final double[] errors;

    private MixingWeights(double[] values, double[] errors) {
        this.values = values;
        this.errors = errors;
    }

    /**
     * Returns given weights.
     *
     * @throws IllegalArgumentException unless they are not negative and sum to 1
     */
    public static MixingWeights of(double... weights) {
        Checks.require(
                Math.abs(Vectors.sum(Checks.weights(weights, weights.length)) - 1) < 1e-6, "the weights must sum to 1");
        return exact(weights.clone());
    }

    private static MixingWeights exact(double[] values) {
        return new MixingWeights(values, new double[values.length]);
    }

    /**
     * Returns the exact weights for the simple order on this many equally precise means: Stirling numbers of the first
     * kind over a factorial.
     *
     * @throws IllegalArgumentException if there is no mean
     */
    public static MixingWeights simpleOrder(int means) {
        double[] values = Vectors.unit(Checks.atLeast("means", means, 1), 0);
        for (int m = 2; m <= means; m++) {
            for (int k = m - 1; k >= 0; k--) {
                values[k] = (values[k] * (m - 1) + (k > 0 ? values[k - 1] : 0)) / m;
            }
        }
        return exact(values);
    }

    /**
     * Returns the weights for θ ≥ 0, as {@link #ofCovariance(double[][], int, long)} does with 10⁵ draws and a fixed
     * seed.
     */
    public static MixingWeights ofCovariance(double[][] covariance) {
        return ofCovariance(covariance, DRAWS, Simulation.DEFAULT.seed());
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
        return ofRows(
                Matrices.transpose(factor), Checks.atLeast("draws", draws, BATCH), Simulation.DEFAULT.withSeed(seed));
    }

    /** Returns the weights for Az ≥ 0 with z standard normal. No row may be zero. */
    static MixingWeights ofRows(double[][] given, int draws, Simulation simulation) {
        if (given.length == 0) {
            return exact(new double[] {1});
        }
        RowSpace span = RowSpace.of(given, given[0].length);
        double[][] rows =
                Matrices.of(given.length, i -> span.coordinates(Vectors.scaled(1 / Vectors.norm(given[i]), given[i])));
        int rank = span.rank();
        if (rank < rows.length) {
            return simulated(rows, rank, draws, simulation, null);
        }
        double[][] correlation = Matrices.gram(Matrices.transpose(rows));
        if (rank <= 3) {
            return exact(upToThree(correlation));
        }
        boolean simple = IntStream.range(0, rank)
                .allMatch(i -> IntStream.range(0, i)
                        .allMatch(j -> Math.abs(correlation[i][j] + (i - j == 1 ? 0.5 : 0)) < 1e-9));
        return simple ? simpleOrder(rank + 1) : simulated(rows, rank, draws, simulation, correlation);
    }

    /** The end weights are orthant probabilities (Kudô, 1963), and the even and the odd weights each sum to ½. */
    private static double[] upToThree(double[][] correlation) {
        int q = correlation.length;
        double top = orthant(correlation);
        double bottom = orthant(Cholesky.skipping(correlation, 0).inverse());
        return q == 1
                ? new double[] {0.5, 0.5}
                : q == 2 ? new double[] {bottom, 0.5, top} : new double[] {bottom, 0.5 - top, 0.5 - bottom, top};
    }

    private static double orthant(double[][] covariance) {
        int q = covariance.length;
        double angles = 0;
        for (int i = 0; i < q; i++) {
            for (int j = 0; j < i; j++) {
                angles += Math.asin(Math.max(
                        -1, Math.min(1, covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]))));
            }
        }
        return Math.max(0, (1 + 2 * angles / Math.PI) / (1 << q));
    }

    private static MixingWeights simulated(
            double[][] rows, int rank, int draws, Simulation simulation, double @Nullable [][] correlation) {
        Checks.require(
                rank <= MOST_SIMULATED,
                "the mixture law would need " + rank + " inequalities simulated, but the limit is " + MOST_SIMULATED
                        + "; smooth the term, or round its predictor");
        Cone cone = Cone.ofRows(rows);
        int batches = (draws + BATCH - 1) / BATCH;
        double total = (double) batches * BATCH;
        double[] counts = simulation
                .run(batches, random -> {
                    double[] own = new double[rank + 1];
                    cone.projectAll(Matrices.of(BATCH, k -> Samplers.normal(random, rank)))
                            .forEach(projection -> own[projection.faceDimension()]++);
                    return own;
                })
                .stream()
                .reduce((a, b) -> Vectors.step(a, 1, b))
                .orElseThrow();
        double[] values = Vectors.scaled(1 / total, counts);
        double[] errors = Vectors.of(values.length, k -> Math.sqrt(Math.max(1, counts[k]) * (1 - values[k])) / total);
        if (correlation != null) {
            FaceSampler.refine(correlation, values, errors, draws, simulation.seed());
        }
        return new MixingWeights(Vectors.scaled(1 / Vectors.sum(values), values), errors);
    }

    /** Returns w[0] to w[q]. */
    public double[] values() {
        return values.clone();
    }

    /** Returns each weight's Monte Carlo standard error; zeros if they are exact. */
    public double[] standardErrors() {
        return errors.clone();
    }

    /** Returns the weights in reverse order, which are the polar cone's: those of a type B test. */
    public MixingWeights reversed() {
        return new MixingWeights(Vectors.reversed(values), Vectors.reversed(errors));
    }

    /** Returns Σ w[k] × term(k). */
    double mix(IntToDoubleFunction term) {
        return Vectors.dot(values, Vectors.of(values.length, term));
    }

    /** Returns the Monte Carlo error of {@link #mix}; the weights sum to 1, so only the terms' spread counts. */
    double error(IntToDoubleFunction term) {
        double mean = mix(term);
        return Vectors.norm(Vectors.of(
                values.length,
                k -> errors[k] / Math.sqrt(Math.max(1e-9, 1 - values[k])) * (term.applyAsDouble(k) - mean)));
    }

    @Override
    public String toString() {
        return Spelling.list(Arrays.stream(values)
                .mapToObj(value -> Spelling.rounded(value, 4))
                .toList());
    }
}
