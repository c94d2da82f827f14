package org.shapefit.glm.internal.covariance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Prior;

/**
 * Chooses λ for clustered rows. REML takes the rows as independent, so what those of a cluster share passes for detail
 * in a curve, which then follows single clusters and leaves the sandwich no residuals. Here each penalty is weighed
 * against the dispersion times its design effect (Rao and Scott, 1984).
 */
public final class ClusteredSmoothing {
    /** The first design effects are those of too rough a fit, whose leverages inflate them, so they are found twice. */
    private static final int ROUNDS = 2;

    /** A change of log λ below this changes a bandwidth by a hundredth. */
    private static final double SETTLED = 0.04;

    /** The steps converge linearly, and after this many what is left moves a curve by little. */
    private static final int MOST_STEPS = 30;

    /** A curve with fewer degrees of freedom to bend than this is straight. */
    private static final double STRAIGHT = 0.01;

    private ClusteredSmoothing() {}

    /** Returns the estimate that takes the place of one whose λ were chosen as for independent rows. */
    public static Estimate of(Estimate independent, Robustness robustness) {
        Estimate estimate = independent;
        double[] least = independent.smoothness().strengths();
        for (int round = 0; round < ROUNDS && estimate.problem().penalties(Penalty::isAutomatic).length > 0; round++) {
            double degrees = (double) estimate.likelihood().count() - Vectors.sum(estimate.degreesOfFreedom());
            if (!(estimate.dispersion(degrees) > 0)) {
                break;
            }
            double[] before = estimate.smoothness().strengths();
            double[] after = strengths(new Sampling(estimate, robustness, degrees), least);
            if (isSettled(before, after)) {
                break;
            }
            estimate = Fitter.withStrengths(estimate, after);
        }
        return estimate;
    }

    /**
     * At REML's choice a penalty, over the dispersion, equals its curve's degrees of freedom to bend (MacKay, 1992).
     */
    private static double[] strengths(Sampling sampling, double[] least) {
        Problem problem = sampling.estimate.problem();
        double[] ranks =
                Prior.of(problem, sampling.estimate.bounds().restrictions()).ranks();
        double[] effects = sampling.designEffects();
        Posterior posterior = sampling.posterior;
        PenalisedModel system = posterior.system();
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] before = posterior.strengths();
            double[] after = before.clone();
            double[] beta = Vectors.step(sampling.estimate.beta(), 1, posterior.step());
            for (int a : problem.penalties(Penalty::isAutomatic)) {
                double bends = ranks[a] - system.trace(a, system.penaltyTimes(a, before[a], posterior.inCoordinates()));
                double roughness = Arrays.stream(problem.penalties().get(a).root())
                        .mapToDouble(row -> Math.pow(row.dot(beta), 2))
                        .sum();
                double balanced = effects[a] * sampling.dispersion * bends / roughness;
                // Near a straight line the bends go as 1/λ, so no more than this is ever needed.
                double straight = before[a] * bends / STRAIGHT;
                after[a] =
                        effects[a] == 1 || !(bends > 0) ? least[a] : Math.max(least[a], Math.min(balanced, straight));
            }
            posterior = posterior.with(after);
            if (isSettled(before, after)) {
                break;
            }
        }
        return posterior.strengths();
    }

    private static boolean isSettled(double[] before, double[] after) {
        return IntStream.range(0, before.length).noneMatch(a -> Math.abs(Math.log(after[a] / before[a])) > SETTLED);
    }
}
