package org.shapefit.glm.internal.covariance;

import java.util.Optional;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.variance.Prior;

/**
 * Lighter smoothing than a fit's own. The λ that estimates a curve best leaves a bias as large as the standard error,
 * so an interval needs a smaller one (Hall, 1992).
 */
public final class Undersmoothing {
    /** A round multiplies a penalty by no less than this. */
    private static final double LARGEST_CUT = 1e-4;

    /** A round is not worth making for a factor nearer to 1 than this. */
    private static final double SMALLEST_CUT = 0.9;

    /** Enough rounds to cross the whole range of λ. */
    private static final int MOST_ROUNDS = 8;

    /**
     * A profile divides each λ by this. A cubic smoother's bandwidth goes as λ^¼, so that halves it, and leaves a
     * quarter of the bias or less for two fifths more standard error.
     */
    private static final double FOR_PROFILE = 16;

    /** It also leaves these degrees of freedom to bend, since a fit that looks straight may hide an S. */
    private static final double BENDS_FOR_PROFILE = 4;

    private Undersmoothing() {}

    /** Returns the fit whose likelihood is profiled in an estimate's place, if it has any estimated λ. */
    public static Optional<Estimate> forProfile(Estimate estimate) {
        if (estimate.problem().penalties(Penalty::isAutomatic).length == 0) {
            return Optional.empty();
        }
        return Optional.of(Fitter.withStrengths(
                estimate,
                of(estimate, estimate.posterior(), FOR_PROFILE, BENDS_FOR_PROFILE)
                        .strengths()));
    }

    /**
     * Returns an estimate's posterior with each estimated λ divided by a factor, and further until its curve has some
     * degrees of freedom to bend. Near a straight line, those are proportional to 1/λ.
     */
    public static Posterior of(Estimate estimate, Posterior posterior, double factor, double leastBends) {
        int[] automatic = estimate.problem().penalties(Penalty::isAutomatic);
        double[] ranks =
                Prior.of(estimate.problem(), estimate.bounds().restrictions()).ranks();
        PenalisedModel system = posterior.system();
        double[] strengths = posterior.strengths().clone();
        Posterior lighter = posterior;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean changed = false;
            for (int a : automatic) {
                double[][] product = system.penaltyTimes(a, strengths[a], lighter.inCoordinates());
                double bends = ranks[a] - system.trace(a, product);
                double wanted = Math.min(leastBends, ranks[a] / 2);
                double share = Math.max(LARGEST_CUT, Math.min(round == 0 ? 1 / factor : 1, bends / wanted));
                if (share < SMALLEST_CUT) {
                    strengths[a] *= share;
                    changed = true;
                }
            }
            if (!changed) {
                break;
            }
            lighter = posterior.with(strengths.clone());
        }
        return lighter;
    }
}
