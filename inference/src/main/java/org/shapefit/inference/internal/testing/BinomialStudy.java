package org.shapefit.inference.internal.testing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.inference.internal.mixture.LevelProbabilities;
import org.shapefit.inference.internal.mixture.Mixture;

/**
 * A planned study of risks, tested by likelihood ratios. As in {@link TestPlan}, a sample with few events is referred
 * to a simulated null and any other to the large-sample law.
 *
 * @param means the risks
 */
public record BinomialStudy(double[] means) implements PlannedStudy {
    /** No sample's statistic reaches this, unless its p-value is 0 in double precision. */
    private static final double LARGEST_CRITICAL = 2000;

    /** A deviance of this size is rounding. */
    private static final double NEGLIGIBLE = 1e-7;

    @Override
    public double ordered(double[] sizes, double alpha, int samples, SplittableRandom random) {
        // Under the null all risks are alike, so the groups' precisions are in proportion to their sizes.
        Mixture weights = Mixture.exact(LevelProbabilities.of(sizes, WEIGHT_DRAWS, random.split()));
        double critical = PlannedStudy.critical(x -> weights.mix(k -> Tails.chiSquare(x, k)), alpha, LARGEST_CRITICAL);
        return power(
                sizes, alpha, samples, random, shares -> ratio(PlannedStudy.rising(shares, sizes), sizes), critical);
    }

    @Override
    public double unordered(double[] sizes, double alpha, int samples, SplittableRandom random) {
        double critical = PlannedStudy.critical(x -> Tails.chiSquare(x, means.length - 1), alpha, LARGEST_CRITICAL);
        return power(sizes, alpha, samples, random, shares -> ratio(shares, sizes), critical);
    }

    private double power(
            double[] sizes,
            double alpha,
            int samples,
            SplittableRandom random,
            ToDoubleFunction<double[]> statistic,
            double critical) {
        double total = Vectors.sum(sizes);

        long nullSeed = random.nextLong();
        // The simulated null depends on a sample only through its number of events.
        Map<Long, Double> simulated = new HashMap<>();
        List<Counts> groups = Lists.of(sizes.length, g -> Counts.of((int) sizes[g], means[g]));
        int rejected = 0;
        for (int sample = 0; sample < samples; sample++) {
            double[] shares = shares(groups, random);
            long events = Math.round(Vectors.dot(shares, sizes));
            double needed = TestPlan.hasFewEvents(Math.min((double) events, total - (double) events), sizes.length)
                    ? simulated.computeIfAbsent(
                            events,
                            count -> simulatedCritical(
                                    sizes,
                                    (double) count / total,
                                    alpha,
                                    new SplittableRandom(nullSeed + count),
                                    statistic))
                    : critical;
            rejected += statistic.applyAsDouble(shares) > needed + NEGLIGIBLE ? 1 : 0;
        }
        return (double) rejected / samples;
    }

    /** Returns what a statistic must exceed for (1 + the null samples as extreme)/(1 + all of them) to be at most α. */
    private static double simulatedCritical(
            double[] sizes, double risk, double alpha, RandomGenerator random, ToDoubleFunction<double[]> statistic) {
        List<Counts> groups = Lists.of(sizes.length, g -> Counts.of((int) sizes[g], risk));
        double[] drawn = Vectors.of(SimulatedNull.USUAL_SAMPLES, k -> statistic.applyAsDouble(shares(groups, random)));
        Arrays.sort(drawn);
        int rank = 0;
        while ((rank + 1.0) / (drawn.length + 1) <= alpha) {
            rank++;
        }
        return rank == 0 ? Double.POSITIVE_INFINITY : drawn[drawn.length - rank];
    }

    private static double[] shares(List<Counts> groups, RandomGenerator random) {
        return Vectors.of(groups.size(), g -> groups.get(g).share(random.nextDouble()));
    }

    /**
     * Returns the likelihood ratio statistic against one common risk, of fitted risks that are their blocks' shares.
     */
    private static double ratio(double[] fitted, double[] sizes) {
        double common = Vectors.dot(fitted, sizes) / Vectors.sum(sizes);
        double sum = 0;
        for (int g = 0; g < fitted.length; g++) {
            sum += sizes[g] * (divergence(fitted[g], common) + divergence(1 - fitted[g], 1 - common));
        }
        return 2 * sum;
    }

    private static double divergence(double p, double q) {
        return p > 0 ? p * Math.log(p / q) : 0;
    }

    @Override
    public double variance() {
        double risk = Vectors.sum(means) / means.length;
        return risk * (1 - risk);
    }

    @Override
    public int fewest() {
        return means.length;
    }

    @Override
    public List<String> warnings(double[] sizes) {
        double expected = Vectors.dot(means, sizes);
        double events = Math.min(expected, Vectors.sum(sizes) - expected);
        // Two standard deviations below the expected count take in nearly every sample.
        return SmallBasis.pools(sizes.length, events - 2 * Math.sqrt(Math.max(0, events)))
                ? List.of("With so few events for " + sizes.length
                        + " groups, the trend test may pool the doses into a spline."
                        + " This is the power of the test that keeps them apart, as it does for an ordered factor.")
                : List.of();
    }

    /**
     * A binomial law for drawing by inversion, so that neighbouring sizes share their random numbers.
     *
     * @param cumulative the chance of each count or less, from the least that is not negligible
     */
    private record Counts(int trials, int least, double[] cumulative) {
        /** A count is within this many standard deviations, and as many again, of its mean, but for 10⁻¹². */
        private static final double REACH = 8;

        static Counts of(int trials, double risk) {
            double reach = REACH * (Math.sqrt(trials * risk * (1 - risk)) + 1);
            int least = (int) Math.max(0, trials * risk - reach);
            int most = (int) Math.min(trials, trials * risk + reach);
            BinomialDistribution law = BinomialDistribution.of(trials, risk);
            double[] cumulative = Vectors.of(most - least + 1, k -> law.probability(least + k));
            for (int k = 1; k < cumulative.length; k++) {
                cumulative[k] += cumulative[k - 1];
            }
            return new Counts(trials, least, cumulative);
        }

        /** Returns the share of events at a uniform number. */
        double share(double uniform) {
            return (double) (least + Math.min(cumulative.length - 1, Vectors.floorIndex(cumulative, uniform) + 1))
                    / trials;
        }
    }
}
