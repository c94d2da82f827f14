package org.shapefit.glm.internal.covariance;

import java.util.Optional;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.system.Posterior;

/** Looks for plain signs that the family's variance is wrong, which would make every model-based error wrong. */
final class VarianceCheck {
    /** A warning is raised by chance in about this share of fits whose variance is right. */
    private static final double FALSE_ALARMS = 1e-4;

    /** Errors are a sixth too small at this ratio of the responses' variance to the family's. */
    private static final double OVERDISPERSED = 1.4;

    /** The residuals' spread must vary by this share of its mean; on many rows, less is detected but does no harm. */
    private static final double UNEQUAL = 0.2;

    /** With a smaller share of the rows left over, as in pairs, residuals show leverage and not variance. */
    private static final double LEAST_RESIDUAL_SHARE = 0.8;

    private static final String REMEDY = " ask for robust errors (--robust, or withRobustErrors).";

    private static final String OF_VARIANCE =
            "The residuals show unequal variance, so errors, p-values and bands may mislead. Give weights or another family, or"
                    + REMEDY;

    private VarianceCheck() {}

    /** Checks a loss whose errors take no account of its spread. */
    static Optional<String> of(Spread spread) {
        return spread.pValue() < FALSE_ALARMS ? Optional.of(OF_VARIANCE) : Optional.empty();
    }

    static Optional<String> of(Estimate estimate, Posterior posterior, double residualDegrees) {
        Law law = estimate.law();
        if (!estimate.likelihood().isByRows() || !(residualDegrees >= 1)) {
            return Optional.empty();
        }
        return law.hasKnownDispersion()
                ? overdispersion(estimate, residualDegrees)
                : residualDegrees
                                < LEAST_RESIDUAL_SHARE
                                        * (double) estimate.likelihood().count()
                        ? Optional.empty()
                        : unequalVariance(estimate, posterior);
    }

    /**
     * Compares the squared Pearson residuals with their mean of 1. Where a count has variance v its square has variance
     * about 2 + 1/v, so each is weighted by the inverse of that. An event in a row that expected almost none, as under
     * person-time, then counts as one event and not as 1/v.
     */
    private static Optional<String> overdispersion(Estimate estimate, double residualDegrees) {
        Likelihood likelihood = estimate.likelihood();
        Law law = estimate.law();
        double rows = (double) likelihood.count();
        if (law.ownParameters() > 0
                || !law.ownNames().isEmpty()
                || (law.takesTrials() && likelihood.responses().moments().weight() <= rows)) {
            return Optional.empty();
        }
        double[] sums = likelihood.rows().aggregate(squares(likelihood.linearised(estimate.beta(), law)));
        double plain = sums[0] / sums[1];
        // Fitting shrinks the residuals. But parameters may be spent on rows of no weight, such as a level with no
        // events, so the allowance for them goes no further than in Pearson's own ratio.
        double ratio = Math.max(
                plain, Math.min(plain * rows, estimate.information().model().pearson()) / residualDegrees);
        double degrees = 2 * sums[1] * residualDegrees / rows;
        // Rows of one trial each cannot be overdispersed, whatever their weights.
        if ((law.takesTrials() && sums[2] == 0)
                || !(ratio > OVERDISPERSED && degrees > 0)
                || Tails.chiSquare(ratio * degrees, degrees) > FALSE_ALARMS) {
            return Optional.empty();
        }
        return Optional.of("The responses scatter " + Spelling.rounded(ratio, 2) + " times as much as the " + law.name()
                + " family allows, so errors and p-values are too small. Use a quasi family"
                + (law.takesTrials() ? "" : " or the negative binomial") + ", or" + REMEDY);
    }

    /** Sums the weighted squares of the Pearson residuals, their weights, and y(1 − y). */
    private static Pass<double[]> squares(Linearisation fit) {
        Law law = fit.law();
        // A negative binomial has this excess kurtosis even where its counts are large.
        double kurtosis = 6 / law.size().orElse(Double.POSITIVE_INFINITY);
        return Pass.sums(3, (sums, block) -> {
            Linearisation.Fitted rows = fit.at(block);
            Observations observed = rows.observed();
            for (int i = 0; i < block.size(); i++) {
                double eta = law.clip(rows.eta()[i]);
                double y = observed.y()[i];
                double variance = observed.weightOfOne(i) * law.variance(eta);
                double residual = observed.weightOfOne(i) * (y - law.mean(eta));
                double share = observed.counts()[i] / (1 + (2 + kurtosis) * variance);
                sums[0] += share * residual * residual;
                sums[1] += share * variance;
                sums[2] += y * (1 - y);
            }
        });
    }

    /** Glejser's (1969) test: the model's own terms should not predict the size of a Pearson residual. */
    private static Optional<String> unequalVariance(Estimate estimate, Posterior posterior) {
        Likelihood likelihood = estimate.likelihood();
        double rows = (double) likelihood.count();
        int size = estimate.beta().length;
        boolean counts =
                Double.isFinite(estimate.law().events(likelihood.responses().moments()));
        double[] sums =
                likelihood.rows().aggregate(sizes(likelihood.linearised(estimate.beta(), estimate.law()), counts));
        double mean = sums[2 * size] / rows;
        double variance = sums[2 * size + 1] / rows - mean * mean;
        double explained = Math.pow(
                posterior.standardError(SparseRow.of(Vectors.of(size, j -> sums[j] - mean * sums[size + j]))), 2);

        double degrees = Math.max(1, Vectors.sum(posterior.degreesOfFreedom()));
        // By chance each degree of freedom explains one variance, and up to as much again through the leverages.
        boolean plain = variance > 0
                && estimate.information().scatter()
                        > rows
                                * Math.pow(likelihood.base().rounding(), 2)
                                * likelihood.base().information()
                && explained - 2 * degrees * variance > rows * Math.pow(UNEQUAL * mean * (counts ? 2 : 1), 2)
                && Tails.chiSquare(explained / variance, degrees) < FALSE_ALARMS;
        return plain ? Optional.of(OF_VARIANCE) : Optional.empty();
    }

    /**
     * Sums X'√w u, X'√w, u and u², where u is a residual's size.
     *
     * @param squared whether u is its square, as for counts, whose absolute residuals depend on their mean
     */
    private static Pass<double[]> sizes(Linearisation fit, boolean squared) {
        int size = fit.beta().length;
        return Pass.sums(2 * size + 2, (sums, block) -> {
            Linearisation.Fitted rows = fit.at(block);
            Working working = fit.working(rows);
            double[] roots = new double[block.size()];
            double[] weighted = new double[block.size()];
            for (int i = 0; i < block.size(); i++) {
                double count = rows.observed().counts()[i];
                roots[i] = Math.sqrt(count * working.weights()[i]);
                double residual = roots[i] > 0 ? Math.abs(working.scores()[i]) / roots[i] : 0;
                double u = squared ? residual * residual : residual;
                weighted[i] = roots[i] * u;
                sums[2 * size] += count * u;
                sums[2 * size + 1] += count * u * u;
            }
            rows.design().addTransposed(weighted, sums);
            rows.design().shifted(size).addTransposed(roots, sums);
        });
    }
}
