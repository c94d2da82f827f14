package org.shapefit.glm.internal.smooth;

import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.working.PenalisedModel;
import org.shapefit.glm.internal.working.Problem;

/**
 * Minus twice the restricted log-likelihood of a working model, up to a constant that depends on neither the penalties
 * nor the errors' correlation. Unlike {@link Reml}, it can so compare models whose matrices differ.
 *
 * @param dispersion the one that was given, or else the one that maximises it
 */
public record RestrictedLikelihood(double value, double dispersion) {
    /**
     * Evaluates it.
     *
     * @param dispersion the working response's, or NaN to profile it out
     * @param degrees the rows less the unpenalised parameters
     */
    static RestrictedLikelihood of(
            Problem problem,
            PenalisedModel system,
            double[] strengths,
            double dispersion,
            double degrees,
            double leastLoss) {
        Cholesky factor = Cholesky.overwriting(system.hessian(strengths, Reml.JITTER));
        double change = system.point().penalty(strengths)
                - Math.pow(Vectors.norm(factor.forward(system.descent(strengths))), 2)
                - system.eliminatedGain();
        double loss = Math.max(0, system.model().pearson() + change) + leastLoss + Double.MIN_NORMAL;
        Whitener errors = problem.errorCovariance();
        double value = (Double.isNaN(dispersion) ? degrees * Math.log(loss) : change / dispersion)
                + factor.logDeterminant()
                + system.eliminatedLogDeterminant()
                + (errors == null ? 0 : errors.logDeterminant());
        for (int a = 0; a < strengths.length; a++) {
            value -= problem.penalisedRank(a) * Math.log(strengths[a]);
        }
        return new RestrictedLikelihood(
                factor.isWhole() && Double.isFinite(value) ? value : Double.POSITIVE_INFINITY,
                Double.isNaN(dispersion) ? loss / Math.max(1, degrees) : dispersion);
    }
}
