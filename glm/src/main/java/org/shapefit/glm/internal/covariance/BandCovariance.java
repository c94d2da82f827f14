package org.shapefit.glm.internal.covariance;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.working.PenalisedModel;

/**
 * The covariances behind bands: the posterior of the model without its inequalities, in which the penalty's share
 * stands for the smoothing bias (Nychka, 1988), plus the effect of each estimated log λ (Kass and Steffey, 1989).
 * Narrowing it to the binding face would cover too little, since a constraint that binds in the sample need not bind in
 * truth.
 */
public final class BandCovariance {
    /** Near a straight line REML says almost nothing about log λ, but nor does λ then matter. */
    private static final double MOST_VARIANCE = 4;

    /**
     * The cautious covariance divides each estimated λ by this, and further until a curve has these degrees of freedom
     * to bend.
     */
    private static final double LIGHTER = 4;

    private static final double LEAST_BENDS = 3;

    /** A round lightens a penalty by at most the first factor, and is not worth making for less than the second. */
    private static final double LARGEST_CUT = 1e-4;

    private static final double SMALLEST_CUT = 0.9;

    /** Enough rounds to cross the whole range of λ. */
    private static final int MOST_ROUNDS = 8;

    private BandCovariance() {}

    /** Returns the covariances of a posterior that holds only the equalities, or null if they are not finite. */
    public static @Nullable Uncertainty of(
            Posterior posterior, int[] automatic, double dispersion, double residualDegrees) {
        PenalisedModel system = posterior.system();
        double[][] inverse = posterior.inCoordinates();
        double[][] covariance = Matrices.scaled(dispersion, inverse);
        for (int a : automatic) {
            double strength = posterior.strengths()[a];
            double[][] product = system.penaltyTimes(a, strength, inverse);
            // Twice the expected information of log λ is the sum of the penalised directions' squared degrees of
            // freedom.
            double information = product.length - 2 * system.trace(a, product) + system.trace(a, product, a, product);
            double[] shift = Matrices.times(
                    inverse,
                    Vectors.scaled(
                            strength, system.penaltyGradient(a, system.point().roughness()[a])));
            covariance = Matrices.step(
                    covariance, 2 / Math.max(information, 2 / MOST_VARIANCE), Matrices.gram(new double[][] {shift}));
        }
        double[][] cautious = posterior.toBasis(Matrices.step(
                covariance, dispersion, Matrices.step(lighter(posterior, automatic, inverse), -1, inverse)));
        return Double.isFinite(Vectors.largest(Matrices.diagonal(cautious)))
                ? new Uncertainty(posterior.toBasis(covariance), cautious, dispersion, residualDegrees)
                : null;
    }

    /**
     * Returns the inverse under lighter smoothing. Near a straight line, the degrees of freedom are proportional to
     * 1/λ.
     */
    private static double[][] lighter(Posterior posterior, int[] automatic, double[][] given) {
        PenalisedModel system = posterior.system();
        double[] strengths = posterior.strengths().clone();
        double[][] inverse = given;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean changed = false;
            for (int a : automatic) {
                double[][] product = system.penaltyTimes(a, strengths[a], inverse);
                double bends = product.length - system.trace(a, product);
                double share = Math.max(
                        LARGEST_CUT,
                        Math.min(round == 0 ? 1 / LIGHTER : 1, bends / Math.min(LEAST_BENDS, product.length / 2.0)));
                if (share < SMALLEST_CUT) {
                    strengths[a] *= share;
                    changed = true;
                }
            }
            if (!changed) {
                break;
            }
            inverse = posterior.with(strengths).inCoordinates();
        }
        return inverse;
    }
}
