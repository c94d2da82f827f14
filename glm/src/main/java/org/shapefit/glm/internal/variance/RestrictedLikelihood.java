package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Point;

/**
 * The one criterion for smoothing parameters, variances and correlations: minus twice the restricted log-likelihood of
 * a working model without its inequalities (Wood, 2011), as a function of the penalties' strengths.
 */
public final class RestrictedLikelihood {
    /** Raises the diagonal just enough to factor a Hessian that vanishing weights have made singular. */
    static final double JITTER = 1e-14;

    /** The loss is a difference from the working model's sum of squares, so it is known only to this share of that. */
    private static final double LOSS_ROUNDING = 1e-13;

    /** An equality counts as an observation this many times as heavy as all the rows. */
    private static final double EQUALITY_WEIGHT = 1e4;

    /** A residual within this many roundings is none. */
    private static final double EXACT = 100;

    final PenalisedModel system;
    final Prior prior;
    private final double dispersion;
    private final double squares;
    private final double leastLoss;
    private final double constant;

    /** That of the errors' covariance and of the eliminated variables, which no strength changes. */
    private final double outerLogDeterminant;

    private List<Trial> recent = List.of();

    /**
     * The criterion at some strengths.
     *
     * @param value without the part that no strength changes, whose rounding would hide small differences
     * @param roughness Eβ for each penalty, at the penalised fit
     * @param change that fit's penalised sum of squares, less the working model's own
     */
    record Trial(double[] strengths, double value, Cholesky factor, double[][] roughness, double change) {}

    /**
     * Takes a working model at a point where the prior's equalities hold.
     *
     * @param dispersion the working response's, or NaN to profile it out
     */
    public RestrictedLikelihood(Likelihood likelihood, Prior prior, PenalisedModel system, double dispersion) {
        this.system = system.holding(prior.equalities(), EQUALITY_WEIGHT);
        this.prior = prior;
        this.dispersion = dispersion;
        squares = Math.max(0, system.model().pearson() - system.eliminatedGain());
        leastLoss = leastLoss(likelihood) + LOSS_ROUNDING * system.model().pearson() + Double.MIN_NORMAL;
        outerLogDeterminant = system.eliminatedLogDeterminant()
                + likelihood.errors().covariance().map(Whitener::logDeterminant).orElse(0.0);
        constant = (Double.isNaN(dispersion)
                        ? prior.residualDegrees() * Math.log(loss(0))
                        : -system.eliminatedGain() / dispersion)
                + outerLogDeterminant
                - (prior.fixed() == 0
                        ? 0
                        : prior.fixed() * Math.log(system.model().weight()));
    }

    /** Returns the sum of squares below which a fit counts as exact. */
    public static double leastLoss(Likelihood likelihood) {
        return likelihood.base().totalWeight()
                * Math.pow(EXACT * likelihood.base().rounding(), 2);
    }

    /** Returns the criterion, which can be compared with that of another system for the same working responses. */
    public double value(double[] strengths) {
        return constant + at(strengths).value;
    }

    /** Returns its log determinants, up to a constant: the part that does not depend on the responses. */
    public double logDeterminant(double[] strengths) {
        return outerLogDeterminant
                + Cholesky.overwriting(system.hessian(strengths, JITTER)).logDeterminant();
    }

    /** Returns it at a given dispersion, in place of the best one, on the same scale. */
    double value(double[] strengths, double other) {
        double ratio = dispersion(strengths) / other;
        return value(strengths) + prior.residualDegrees() * (ratio - 1 - Math.log(ratio));
    }

    /** Returns the dispersion that was given, or else the one that is best at some strengths. */
    public double dispersion(double[] strengths) {
        return Double.isNaN(dispersion)
                ? loss(at(strengths).change) / Math.max(1, prior.residualDegrees())
                : dispersion;
    }

    /**
     * A scan and the search that follows it ask for the same strengths several times, so the last two trials are kept.
     */
    Trial at(double[] strengths) {
        Trial trial = recent.stream()
                .filter(known -> Arrays.equals(known.strengths, strengths))
                .findFirst()
                .orElseGet(() -> trial(strengths.clone()));
        if (!recent.contains(trial)) {
            recent = recent.isEmpty() ? List.of(trial) : List.of(trial, recent.get(0));
        }
        return trial;
    }

    private Trial trial(double[] strengths) {
        Parallel.checkInterrupt();
        Cholesky factor = Cholesky.overwriting(system.hessian(strengths, JITTER));
        double[] step = factor.solve(system.descent(strengths));
        double[][] roughness = Matrices.step(
                system.point().roughness(), 1, system.coordinates().roughness(step));
        double change = Vectors.dot(step, Matrices.times(system.gram(), step))
                - 2 * Vectors.dot(step, system.score())
                + new Point(step, roughness).penalty(strengths);
        double value = ofChange(change) + factor.logDeterminant();
        for (int a = 0; a < strengths.length; a++) {
            value -= prior.ranks()[a] * Math.log(strengths[a]);
        }
        boolean usable = factor.isWhole() && Double.isFinite(value);
        return new Trial(strengths, usable ? value : Double.POSITIVE_INFINITY, factor, roughness, change);
    }

    private double loss(double change) {
        return Math.max(0, squares + change) + leastLoss;
    }

    /** Returns the part of the criterion that comes from the change in the sum of squares. */
    double ofChange(double change) {
        return Double.isNaN(dispersion)
                ? prior.residualDegrees() * Math.log(loss(change) / loss(0))
                : change / dispersion;
    }

    /** Returns the derivatives in the log strengths of some penalties that have coordinates. */
    Derivatives derivatives(Trial trial, int[] penalties) {
        int m = penalties.length;
        double[] own = Vectors.select(trial.strengths, penalties);
        double[][] inverse = trial.factor.inverse();
        double[][][] products = new double[m][][];
        Arrays.setAll(products, k -> system.penaltyTimes(penalties[k], own[k], inverse));
        double[][] gradients = Matrices.of(
                m, k -> Vectors.scaled(own[k], system.penaltyGradient(penalties[k], trial.roughness[penalties[k]])));
        double[] sizes = Vectors.of(m, k -> own[k] * Math.pow(Vectors.norm(trial.roughness[penalties[k]]), 2));
        boolean known = !Double.isNaN(dispersion);
        double precision = known ? 1 / dispersion : prior.residualDegrees() / loss(trial.change);
        double[] gradient = new double[m];
        double[][] hessian = Matrices.scaled(-2 * precision, Matrices.sandwich(gradients, inverse));
        for (int k = 0; k < m; k++) {
            double rise = precision * sizes[k] + system.trace(penalties[k], products[k]);
            gradient[k] = rise - prior.ranks()[penalties[k]];
            hessian[k][k] += rise;
            for (int l = 0; l < m; l++) {
                hessian[k][l] -= system.trace(penalties[k], products[k], penalties[l], products[l])
                        + (known ? 0 : precision * (sizes[k] / loss(trial.change)) * sizes[l]);
            }
        }
        return new Derivatives(gradient, hessian);
    }
}
