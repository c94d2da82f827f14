package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.inference.internal.mixture.LevelProbabilities;
import org.shapefit.inference.internal.mixture.Mixture;

/**
 * A planned study of normal responses, tested by E-bar-square and by F.
 *
 * @param means in standard deviations
 */
public record NormalStudy(double[] means) implements PlannedStudy {
    /** A Poisson count is within this many standard deviations, and as many again, of its mean, but for 10⁻²⁰. */
    private static final double REACH = 12;

    /** A Poisson count with a larger mean is taken as equal to it, since it varies by under 0.1%. */
    private static final double LARGEST_SUMMED = 1e6;

    /**
     * With B the sum of squares between the groups, B₁ that of the rising fit and W that within, the test rejects if
     * B₁/(B + W) reaches its critical value c. The χ² law of W gives the chance of that, so only the means are drawn.
     */
    @Override
    public double ordered(double[] sizes, double alpha, int samples, SplittableRandom random) {
        double total = Vectors.sum(sizes);
        double[] weights = LevelProbabilities.of(sizes, WEIGHT_DRAWS, random.split());
        double critical = PlannedStudy.critical(
                e -> Mixture.exact(weights).mix(k -> Tails.beta(e, k / 2.0, (total - 1 - k) / 2)), alpha, 1);
        double sum = 0;
        for (int sample = 0; sample < samples; sample++) {
            double[] drawn = Vectors.of(means.length, g -> means[g] + random.nextGaussian() / Math.sqrt(sizes[g]));
            double explained = PlannedStudy.between(PlannedStudy.rising(drawn, sizes), sizes);
            sum += 1 - Tails.chiSquare(explained / critical - PlannedStudy.between(drawn, sizes), total - means.length);
        }
        return sum / samples;
    }

    /** This is exact: B/(B + W) has the noncentral beta law, a Poisson mixture of central ones. */
    @Override
    public double unordered(double[] sizes, double alpha, int samples, SplittableRandom random) {
        double a = (means.length - 1) / 2.0;
        double b = (Vectors.sum(sizes) - means.length) / 2;
        double critical = PlannedStudy.critical(e -> Tails.beta(e, a, b), alpha, 1);
        double mean = PlannedStudy.between(means, sizes) / 2;
        if (mean == 0 || mean > LARGEST_SUMMED) {
            return Tails.beta(critical, a + mean, b);
        }
        PoissonDistribution count = PoissonDistribution.of(mean);
        double reach = REACH * (Math.sqrt(mean) + 1);
        double sum = 0;
        for (int j = (int) Math.max(0, mean - reach); j <= mean + reach; j++) {
            sum += count.probability(j) * Tails.beta(critical, a + j, b);
        }
        return Math.min(1, sum);
    }

    @Override
    public double variance() {
        return 1;
    }

    @Override
    public int fewest() {
        return means.length + 1;
    }

    @Override
    public List<String> warnings(double[] sizes) {
        return List.of();
    }
}
