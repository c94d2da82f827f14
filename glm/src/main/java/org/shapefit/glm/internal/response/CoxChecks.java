package org.shapefit.glm.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.data.Frame;

/**
 * What a Cox fit's own rows say beyond its coefficients: whether hazards are proportional, and the errors of its
 * survival curves.
 */
public final class CoxChecks {
    /** A direction with less than this share of its weights' sum of squares as information has none. */
    private static final double ALIASED = 1e-10;

    private final Cox law;
    private final Frame rows;
    private final RiskSets sets;
    private final Hazards hazards;

    /** A score test's statistic and degrees of freedom. */
    public record Test(double statistic, int degrees) {
        /** Returns its p-value; NaN if there is nothing to test. */
        public double pValue() {
            return degrees == 0 ? Double.NaN : Tails.chiSquare(statistic, degrees);
        }
    }

    /** Takes the fitted rows with their linear predictors. */
    public CoxChecks(Cox law, Frame rows, Observations observed, double[] eta) {
        this.law = law;
        this.rows = rows;
        sets = law.riskSets(rows, observed);
        hazards = sets.at(eta);
    }

    /**
     * Returns the score tests that the effects of some groups of columns change with time, and last that of them all
     * (Grambsch and Therneau, 1994). Time is measured by the share that has had the event, as in R's {@code cox.zph}.
     */
    public List<Test> proportionality(List<double[][]> groups) {
        double[][] columns = groups.stream().flatMap(Arrays::stream).toArray(double[][]::new);
        int size = columns.length;
        double[] elapsed = elapsed();
        double[] score = new double[2 * size];
        double[][] information = new double[2 * size][2 * size];
        double[] scales = new double[2 * size];
        for (int power = 0; power <= 2; power++) {
            int exponent = power;
            double[] factors = Vectors.map(elapsed, share -> Math.pow(share, exponent));
            Hazards weighted = hazards.weighted(factors);
            double[] expected = weighted.expected();
            double[] residuals = Vectors.of(
                    expected.length,
                    row -> (sets.hasEvent(row) ? sets.observed.weights()[row] * factors[sets.from[row]] : 0)
                            - expected[row]);
            int left = power / 2 * size;
            int right = (power + 1) / 2 * size;
            Parallel.forEach(size, j -> {
                double[] plain = Vectors.product(expected, columns[j]);
                double[] product = Vectors.minus(plain, weighted.absorbed(columns[j]));
                for (int k = 0; k < size; k++) {
                    information[left + j][right + k] = Vectors.dot(columns[k], product);
                }
                if (exponent < 2) {
                    score[right + j] = Vectors.dot(columns[j], residuals);
                }
                if (left == right) {
                    scales[left + j] = Vectors.dot(columns[j], plain);
                }
            });
        }
        Matrices.mirror(information);
        List<Test> tests = new ArrayList<>();
        int first = size;
        for (double[][] group : groups) {
            tests.add(test(score, information, scales, first, first + group.length));
            first += group.length;
        }
        tests.add(test(score, information, scales, size, 2 * size));
        return tests;
    }

    /**
     * Tests a run of the added columns, beyond all the constant effects, whose own scores a constraint may keep from 0.
     */
    private static Test test(double[] score, double[][] information, double[] scales, int from, int to) {
        int size = score.length / 2;
        int[] used = Vectors.which(score.length, j -> j < size || (j >= from && j < to));
        Cholesky factor = Cholesky.revealing(Matrices.select(information, used), ALIASED, Vectors.select(scales, used));
        double[] white = factor.forward(Vectors.select(score, used));
        return new Test(
                Vectors.dot(white, white, size, used.length),
                to
                        - from
                        - (int) Arrays.stream(factor.skipped())
                                .filter(j -> j >= size)
                                .count());
    }

    /**
     * Returns, at each time, one less Kaplan and Meier's estimate just before it. As in R, that ignores strata and
     * weights.
     */
    private double[] elapsed() {
        double[] counts = sets.observed.counts();
        RiskSets pooled = new RiskSets(
                new int[][] {IntStream.range(0, rows.size()).toArray()},
                law.times().entries(rows),
                law.times().time().evaluate(rows),
                new Observations(sets.observed.y(), counts, counts, counts),
                false);
        double[] steps = pooled.at(new double[rows.size()]).steps();
        // The times are numbered from the last back, and a spare number follows the first.
        double[] lasting = Vectors.filled(steps.length, 1);
        for (int k = steps.length - 2; k >= 0; k--) {
            lasting[k] = lasting[k + 1] * (1 - steps[k + 1]);
        }
        double[] shares = new double[sets.times.length];
        for (int row : Vectors.which(rows.size(), sets::hasEvent)) {
            shares[sets.from[row]] = 1 - lasting[pooled.from[row]];
        }
        return shares;
    }

    /**
     * The error of a stratum's log cumulative hazard at a time.
     *
     * @param variance if the coefficients were known
     * @param weights of the rows in the mean of the design, at which the coefficients add no error to it
     */
    public record Spread(double variance, double[] weights) {}

    /** Returns the error at a time for the stratum of a fitted row (Tsiatis, 1981). */
    public Spread spread(int row, double time) {
        int[] members = Arrays.stream(sets.strata)
                .filter(own -> Arrays.binarySearch(own, row) >= 0)
                .findFirst()
                .orElseThrow();
        double[] until = new double[sets.times.length];
        for (int member : members) {
            if (sets.hasEvent(member) && sets.times[sets.from[member]] <= RiskSets.lastTiedWith(time)) {
                until[sets.from[member]] = 1;
            }
        }
        Hazards weighted = hazards.weighted(until);
        double[] weights = weighted.meanWeights();
        return new Spread(weighted.relativeVariance(), Vectors.scaled(1 / Vectors.sum(weights), weights));
    }
}
