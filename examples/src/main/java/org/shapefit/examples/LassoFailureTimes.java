package org.shapefit.examples;

import static org.shapefit.examples.Algebra.matrix;
import static org.shapefit.examples.Algebra.sum;
import static org.shapefit.examples.Algebra.vector;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.shapefit.core.Constraints;
import org.shapefit.core.PreparedProblem;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.MonotoneMap;

/**
 * The slides' accelerated failure time model: the smoothed Gehan rank loss with a lasso penalty. The loss's curvature
 * is at most φ(0) a pair, so each update is a lasso on one fixed matrix, solved as a quadratic program in β⁺ and β⁻.
 */
final class LassoFailureTimes implements MonotoneMap {
    private static final NormalDistribution NORMAL = new NormalDistribution();

    private final double lambda;
    /** For each pair of a failure and another subject: the loss is weight × H(gap + z'β), with H(u) = uΦ(u) + φ(u). */
    private final double[][] z;

    private final double[] gaps;
    private final double[] weights;
    private final double[][] bound;
    private final PreparedProblem lasso;

    /** Simulates censored log times that depend on the first two of five predictors. */
    LassoFailureTimes(int n, double lambda) {
        this.lambda = lambda;
        Random random = new Random(1);
        double[][] x = matrix(n, i -> vector(5, j -> random.nextGaussian()));
        double[] times = vector(n, i -> x[i][0] - x[i][1] + 0.5 * random.nextGaussian());
        double[] seen = vector(n, i -> Math.min(times[i], 1 + random.nextGaussian()));
        int[] pairs = IntStream.range(0, n * n)
                .filter(k -> k / n != k % n && seen[k / n] == times[k / n])
                .toArray();
        double[] widths = vector(
                pairs.length, k -> Math.sqrt(sum(5, j -> Math.pow(x[pairs[k] / n][j] - x[pairs[k] % n][j], 2)) / n));
        z = matrix(pairs.length, k -> vector(5, j -> (x[pairs[k] / n][j] - x[pairs[k] % n][j]) / widths[k]));
        gaps = vector(pairs.length, k -> (seen[pairs[k] % n] - seen[pairs[k] / n]) / widths[k]);
        weights = vector(pairs.length, k -> widths[k] / n);
        bound = Algebra.gram(z, vector(pairs.length, k -> NORMAL.density(0) * weights[k]));
        lasso = QuadraticProgram.of(
                        matrix(10, i -> vector(10, j -> (i / 5 == j / 5 ? 1 : -1) * bound[i % 5][j % 5])),
                        new double[10])
                .subjectTo(Constraints.nonNegative(10))
                .prepare();
    }

    double loss(double[] beta) {
        double[] shifts = Algebra.times(z, beta);
        return sum(
                gaps.length,
                k -> weights[k]
                        * ((gaps[k] + shifts[k]) * NORMAL.cumulativeProbability(gaps[k] + shifts[k])
                                + NORMAL.density(gaps[k] + shifts[k])));
    }

    @Override
    public double value(double[] beta) {
        return -loss(beta) - lambda * sum(5, j -> Math.abs(beta[j]));
    }

    @Override
    public double[] update(double[] beta) {
        double[] shifts = Algebra.times(z, beta);
        double[] gradient = Algebra.transposeTimes(
                z, vector(gaps.length, k -> weights[k] * NORMAL.cumulativeProbability(gaps[k] + shifts[k])));
        double[] pull = Algebra.times(bound, beta);
        double[] parts = lasso.solve(vector(10, j -> (j < 5 ? 1 : -1) * (pull[j % 5] - gradient[j % 5]) - lambda))
                .parameters();
        return vector(5, j -> parts[j] - parts[5 + j]);
    }

    static void run(PrintStream out) {
        out.println("truth        (1, -1, 0, 0, 0)");
        for (double lambda : new double[] {0.1, 3, 10}) {
            out.printf(
                    Locale.ROOT,
                    "lambda %4.1f  %s%n",
                    lambda,
                    Algebra.format(Em.of(new LassoFailureTimes(60, lambda))
                            .fit(new double[5])
                            .parameters()));
        }
    }
}
