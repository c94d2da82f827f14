package org.shapefit.inference.internal.resampling;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;

/** The ways to make new data from old. */
public enum Scheme {
    /** Errors drawn from the residuals. */
    RESIDUAL,
    /** Each row's error drawn from its own residual. */
    WILD,
    /** Whole rows drawn with replacement. */
    CASES,
    /** Responses drawn from the fitted law. */
    PARAMETRIC;

    /** Up to this many cases to a row are drawn faster one by one than by a binomial variable for each row. */
    private static final double FEW_COPIES = 16;

    /** Returns how many times each unit comes up in a draw with replacement, given how many times it occurs now. */
    public static double[] cases(double[] counts, RandomGenerator random) {
        double[] drawn = new double[counts.length];
        double total = Vectors.sum(counts);
        if (total <= FEW_COPIES * counts.length) {
            int[] each = Vectors.repeated(counts);
            Arrays.stream(each).forEach(unused -> drawn[each[random.nextInt(each.length)]]++);
            return drawn;
        }
        double left = total;
        for (int i = 0; i < counts.length; i++) {
            drawn[i] = counts[i] >= total ? left : Samplers.binomial(random, Math.round(left), counts[i] / total);
            left -= drawn[i];
            total -= counts[i];
        }
        return drawn;
    }

    /** Returns a source of new responses about some means, for a scheme other than {@link #CASES}. */
    public Function<RandomGenerator, double[]> responses(Residuals residuals, double[] means) {
        double[] white = residuals.white();
        double[] pool =
                Vectors.select(white, Vectors.which(white.length, i -> residuals.weights()[i] > 0));
        // A loss's residuals already balance as it wants; least squares without a constant needs centring.
        double mean = residuals.law().isLoss() ? 0 : Vectors.sum(pool) / pool.length;
        return random -> Vectors.step(means, 1, residuals.coloured(Vectors.of(white.length, i -> switch (this) {
            case RESIDUAL -> pool[random.nextInt(pool.length)] - mean;
            case WILD -> residuals.law().wildError(random, white[i]);
            default -> Math.sqrt(residuals.variance()) * random.nextGaussian();
        })));
    }
}
