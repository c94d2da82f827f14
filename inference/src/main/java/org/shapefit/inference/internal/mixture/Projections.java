package org.shapefit.inference.internal.mixture;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Cone;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.inference.internal.simulation.Simulation;

/** Finds mixing weights: by a formula where there is one, and otherwise by projecting normal draws on the cone. */
public final class Projections {
    /** The projections made by default. */
    public static final int DRAWS = 100_000;

    /** Asks for as many projections as suit the number of inequalities. */
    public static final int SUITABLE = 0;

    /** A projection costs about the square of their number, so beyond this many up to ten times fewer are made. */
    private static final double FEW_INEQUALITIES = 12;

    /** The projections in one task, and so the fewest that can be asked for. */
    public static final int BATCH = 1000;

    /** Simulating more independent inequalities than this would take many minutes. */
    public static final int MOST_SIMULATED = 200;

    /** Up to this many inequalities, the weights have a formula. */
    static final int MOST_EXACT = 3;

    /** Correlations this near to the simple order's are its own, but for rounding. */
    private static final double SAME = 1e-9;

    private Projections() {}

    /** Returns the weights for Az ≥ 0 with z standard normal. No row may be zero. */
    public static Mixture weights(double[][] given, int draws, Simulation simulation) {
        if (given.length == 0) {
            return Mixture.exact(1);
        }
        RowSpace span = RowSpace.of(given, given[0].length);
        double[][] rows =
                Matrices.of(given.length, i -> span.coordinates(Vectors.scaled(1 / Vectors.norm(given[i]), given[i])));
        int rank = span.rank();
        if (rank < rows.length) {
            return simulated(rows, rank, draws, simulation, null);
        }
        double[][] correlation = Matrices.gram(Matrices.transpose(rows));
        if (rank <= MOST_EXACT) {
            return Mixture.exact(upToThree(correlation));
        }
        boolean simple = IntStream.range(0, rank)
                .allMatch(i -> IntStream.range(0, i)
                        .allMatch(j -> Math.abs(correlation[i][j] + (i - j == 1 ? 0.5 : 0)) < SAME));
        return simple ? LevelProbabilities.equal(rank + 1) : simulated(rows, rank, draws, simulation, correlation);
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

    private static Mixture simulated(
            double[][] rows, int rank, int asked, Simulation simulation, double @Nullable [][] correlation) {
        int draws = asked != SUITABLE
                ? asked
                : (int) (DRAWS * Math.max(0.1, Math.min(1, Math.pow(FEW_INEQUALITIES / rank, 2))));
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
        return new Mixture(Vectors.scaled(1 / Vectors.sum(values), values), errors);
    }
}
