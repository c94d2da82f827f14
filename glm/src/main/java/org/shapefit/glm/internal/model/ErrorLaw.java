package org.shapefit.glm.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.ErrorQuantiles;
import org.shapefit.isotonic.internal.Sample;

/** Finds whether the errors of a least-squares fit are plainly not normal, and if so their quantiles. */
final class ErrorLaw {
    /** Of more observations, about this many are sampled. A tail of 2.5% is then known to within 0.16%. */
    private static final int MOST_SAMPLED = 10_000;

    /** The normal laws of the two statistics need this many independent residuals. */
    private static final int FEWEST = 20;

    /** Each statistic passes this, on one side or the other, in one normal sample of 2,000. */
    private static final double PLAIN = 3.5;

    /** Residuals within this factor of their rounding error have no law of their own. */
    private static final double ABOVE_ROUNDING = 1e3;

    /** The quantiles that are kept: about one to each tenth of a normal score. */
    private static final int KEPT = 65;

    private ErrorLaw() {}

    /**
     * Returns the quantiles, or null if the errors may well be normal.
     *
     * @param independent how many independent observations the rows are worth
     * @param residualShare the residual degrees of freedom, as a share of the observations
     */
    static @Nullable ErrorQuantiles of(Estimate estimate, double independent, double residualShare) {
        if (!estimate.law().isLeastSquares() || independent * residualShare < FEWEST) {
            return null;
        }
        Likelihood likelihood = estimate.likelihood();
        Linearisation fit = likelihood.linearised(estimate.beta(), estimate.law());
        double rate = (double) MOST_SAMPLED / (double) likelihood.count();
        Drawn drawn = likelihood
                .rows()
                .aggregate(new Pass.Of<>(
                        () -> new Drawn(new double[0], new double[0]),
                        (sum, block) -> sum.plus(Drawn.of(fit, block, rate)),
                        Drawn::plus));
        double total = Vectors.sum(drawn.counts);
        double mean = Vectors.dot(drawn.counts, drawn.residuals) / total;
        double deviation = Math.sqrt(drawn.moments(mean, 1)[0]);
        double rounding = likelihood.base().rounding()
                * Math.sqrt(likelihood.responses().moments().weight() / (double) likelihood.count());
        if (!(deviation > ABOVE_ROUNDING * rounding)) {
            return null;
        }
        double[] moments = drawn.moments(mean, deviation);
        // A sample with unequal chances is worth at least as many observations as it was meant to have.
        double size = Math.min((double) likelihood.count(), MOST_SAMPLED);
        double n = Math.min(size, independent * residualShare);
        // Unequal leverages alone can raise the kurtosis of normal residuals by one over the residual share.
        boolean plain = Math.abs(skewnessScore(moments[1], n)) > PLAIN
                || kurtosisScore(moments[2] * residualShare, n) > PLAIN
                || kurtosisScore(moments[2], n) < -PLAIN;
        return plain
                ? quantiles(
                        Vectors.scaled(1 / Math.hypot(mean, deviation), drawn.residuals),
                        Vectors.scaled(size / total, drawn.counts),
                        size)
                : null;
    }

    /** Residuals of unit weight, with the number of observations that each stands for. */
    private record Drawn(double[] residuals, double[] counts) implements Serializable {
        /** Draws each row with a chance of the rate times its count. The block's responses are the seed. */
        static Drawn of(Linearisation fit, Frame block, double rate) {
            Observations all = fit.outcome().read(block);
            double[] counts = all.counts();
            SplittableRandom random = new SplittableRandom(Arrays.hashCode(all.y()));
            int[] chosen = Vectors.which(block.size(), i -> random.nextDouble() < rate * counts[i]);
            Linearisation.Fitted rows = fit.at(chosen.length == block.size() ? block : block.select(chosen));
            Observations observed = rows.observed();
            return new Drawn(
                    Vectors.of(
                            chosen.length, i -> Math.sqrt(observed.weightOfOne(i)) * (observed.y()[i] - rows.eta()[i])),
                    Vectors.of(chosen.length, i -> Math.max(observed.counts()[i], 1 / rate)));
        }

        Drawn plus(Drawn other) {
            return new Drawn(Vectors.concat(residuals, other.residuals), Vectors.concat(counts, other.counts));
        }

        /** Returns the second, third and fourth moments about a centre, in some unit. */
        double[] moments(double centre, double unit) {
            double[] sums = new double[3];
            for (int i = 0; i < residuals.length; i++) {
                double value = (residuals[i] - centre) / unit;
                double square = value * value;
                sums[0] += counts[i] * square;
                sums[1] += counts[i] * square * value;
                sums[2] += counts[i] * square * square;
            }
            return Vectors.scaled(1 / Vectors.sum(counts), sums);
        }
    }

    /** D'Agostino's (1970) transform of a normal sample's skewness to a standard normal. */
    static double skewnessScore(double skewness, double n) {
        double standardised = skewness * Math.sqrt((n + 1) * (n + 3) / (6 * (n - 2)));
        double kurtosis = 3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
        double w = Math.sqrt(2 * (kurtosis - 1)) - 1;
        double y = standardised * Math.sqrt((w - 1) / 2);
        return Math.log(y + Math.hypot(y, 1)) / Math.sqrt(Math.log(w) / 2);
    }

    /** Anscombe and Glynn's (1983) transform of its kurtosis. */
    static double kurtosisScore(double kurtosis, double n) {
        double variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) * (n + 1) * (n + 3) * (n + 5));
        double standardised = (kurtosis - 3 * (n - 1) / (n + 1)) / Math.sqrt(variance);
        double skewness = 6
                * (n * n - 5 * n + 2)
                / ((n + 7) * (n + 9))
                * Math.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)));
        double degrees = 6 + 8 / skewness * (2 / skewness + Math.hypot(1, 2 / skewness));
        double ratio = (1 - 2 / degrees) / Math.max(0, 1 + standardised * Math.sqrt(2 / (degrees - 4)));
        return (1 - 2 / (9 * degrees) - Math.cbrt(ratio)) / Math.sqrt(2 / (9 * degrees));
    }

    /** A new error lies below the k-th of n with chance k / (n + 1), whatever their law: R's quantile of type 6. */
    private static ErrorQuantiles quantiles(double[] residuals, double[] counts, double size) {
        Sample sorted = Sample.of(residuals, residuals, counts);
        double[] ranks = sorted.weights().clone();
        for (int i = 1; i < ranks.length; i++) {
            ranks[i] += ranks[i - 1];
        }
        double reach = Normal.quantile(size / (size + 1));
        return new ErrorQuantiles(reach, Vectors.of(KEPT, k -> {
            double rank = (size + 1) * Normal.below(reach * (2.0 * k / (KEPT - 1) - 1));
            int below = Math.max(0, Vectors.floorIndex(ranks, rank));
            int above = Math.min(ranks.length - 1, below + 1);
            double step = Math.min(1, sorted.weights()[above]);
            double share = Math.max(0, Math.min(1, (rank - ranks[below]) / step));
            return sorted.x()[below] + share * (sorted.x()[above] - sorted.x()[below]);
        }));
    }
}
