package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.statistics.distribution.TDistribution;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.inference.internal.simulation.Simulated;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * The law of the largest of some correlated t statistics that share one estimate of scale.
 *
 * <p>P(max T &gt; t) = Σ P(T_j &gt; t, and T_j is the largest). With Z the normal numerators and ρ their correlations,
 * Z_j is the largest if it exceeds m = max (Z_i − ρ_ij Z_j)/(1 − ρ_ij) over the other i, and m is independent of Z_j.
 * In terms of T_j that is T_j &gt; m √(ν/(c − m²)), where c is χ² on ν + 1 degrees of freedom and independent of T_j.
 * So only this threshold is simulated, and the tail of T_j beyond it and t is exact. The relative error therefore stays
 * bounded however small the p-value is, and one set of draws serves every t.
 */
final class MaximumT {
    /** The thresholds drawn in all, which give a p-value near 0.05 a relative error of about 0.1%. */
    private static final int THRESHOLDS = 300_000;

    /** The draws in one task. */
    private static final int BATCH = 1000;

    /** Many statistics still get this many tasks. */
    private static final int FEWEST_BATCHES = 20;

    /** A correlation this near to 1, or a sum of squared chances this near to 0, differs only by rounding. */
    private static final double SAME = 1e-10;

    /** The critical value is found to far less than its Monte Carlo error. */
    private static final double ACCURACY = 1e-9;

    private final double degrees;

    /** For each draw and statistic, the chance that the statistic is the largest. */
    private final List<double[]> chances;

    /**
     * Each draw's sum of those chances, less its mean of 1. As a control variate it takes the error from a large
     * p-value.
     */
    private final double[] excess;

    /**
     * Draws the law.
     *
     * @param rows each numerator as a function of independent standard normals; none may be zero
     * @param degrees those of the scale; infinite if it is known
     */
    MaximumT(double[][] rows, double degrees, Simulation simulation) {
        this.degrees = degrees;
        RowSpace span = RowSpace.of(rows, rows[0].length);
        List<double[]> distinct = new ArrayList<>();
        for (double[] row : rows) {
            double[] unit = span.coordinates(Vectors.scaled(1 / Vectors.norm(row), row));
            if (distinct.stream().allMatch(other -> Vectors.dot(other, unit) < 1 - SAME)) {
                distinct.add(unit);
            }
        }
        double[][] units = distinct.toArray(double[][]::new);
        double[][] correlation = Matrices.gram(Matrices.transpose(units));
        int batches = Math.max(FEWEST_BATCHES, THRESHOLDS / BATCH / units.length);
        chances =
                simulation
                        .run(batches, random -> Matrices.of(BATCH, k -> draw(units, correlation, degrees, random)))
                        .stream()
                        .flatMap(Arrays::stream)
                        .toList();
        excess = Vectors.of(chances.size(), k -> Vectors.sum(chances.get(k)) - 1);
    }

    private static double[] draw(double[][] units, double[][] correlation, double degrees, RandomGenerator random) {
        double[] z = Matrices.times(units, Samplers.normal(random, units[0].length));
        boolean known = Double.isInfinite(degrees);
        double c = known ? 0 : Samplers.gamma(random, (degrees + 1) / 2, degrees + 1);
        double[] chances = new double[z.length];
        for (int j = 0; j < z.length; j++) {
            double m = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < z.length; i++) {
                if (i != j) {
                    m = Math.max(m, (z[i] - correlation[i][j] * z[j]) / (1 - correlation[i][j]));
                }
            }
            chances[j] = single(known ? m : m * Math.sqrt(degrees / Math.max(0, c - m * m)), degrees);
        }
        return chances;
    }

    /** Returns P(T &gt; t) for one statistic. */
    private static double single(double t, double degrees) {
        double half = Tails.scaledF(t * t, 1, degrees) / 2;
        return t > 0 ? half : 1 - half;
    }

    /** Returns each draw's estimate of P(max T &gt; t), as a multiple of one statistic's tail. */
    private double[] multiples(double single) {
        double[] sums = new double[chances.size()];
        for (int k = 0; k < sums.length; k++) {
            for (double chance : chances.get(k)) {
                sums[k] += chance >= single ? 1 : chance / single;
            }
        }
        double mean = Vectors.sum(excess) / excess.length;
        double[] centred = Vectors.map(excess, value -> value - mean);
        double squares = Vectors.dot(centred, centred);
        return squares > SAME ? Vectors.step(sums, -Vectors.dot(sums, centred) / squares, excess) : sums;
    }

    /** Returns P(max T &gt; t), which is never below one statistic's. */
    Simulated tail(double t) {
        double single = single(t, degrees);
        Simulated multiple = Simulated.meanOf(multiples(single));
        return new Simulated(Math.min(1, single * Math.max(1, multiple.value())), single * multiple.error());
    }

    /** Returns the t whose tail is α. It lies between one statistic's and Bonferroni's. */
    double critical(double alpha) {
        double least = upperPoint(alpha);
        double most = upperPoint(alpha / chances.get(0).length);
        return new BrentSolver(ACCURACY)
                .solve(Integer.MAX_VALUE, t -> tail(t).value() / alpha - 1, least - 1, most + 1);
    }

    private double upperPoint(double tail) {
        return Double.isInfinite(degrees)
                ? -Normal.quantile(tail)
                : TDistribution.of(degrees).inverseSurvivalProbability(tail);
    }
}
