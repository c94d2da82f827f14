package org.shapefit.glm.internal.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.HeavyUnits;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Posterior;

/**
 * The covariance of the coefficients with only the equalities held, and its degrees of freedom: the one source for
 * summaries, bands, tests and profiles. With information A, penalty S and B = (A + S)⁻¹, it is φB by the model, and B(M
 * + φS)B by the sandwich, whose meat M takes the place of φA.
 */
public final class Sampling implements SamplingLaw {
    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double SINGULAR = 1e-13;

    /** Below this many clusters, the t law on their number less one is known to be rough (Cameron and Miller, 2015). */
    private static final int FEW_CLUSTERS = 10;

    /**
     * Like units with a normal predictor give its slope a concentration of this, its kurtosis, over their number. The
     * customary degrees of freedom serve well there, as the jackknife errs on the safe side, so only an excess counts.
     */
    private static final double ORDINARY = 3;

    /**
     * A quantile's errors allow for a changing spread below this p-value. One that is not found then matters little.
     */
    private static final double UNEQUAL_SPREAD = 0.02;

    /** A smaller share of the degrees of freedom is lost only by rounding. */
    private static final double SLIGHT = 1e-9;

    final Estimate estimate;
    final Posterior posterior;
    final double dispersion;
    private final double residualDegrees;
    private final Robustness robustness;
    private final @Nullable Spread spread;
    private final SandwichPass.@Nullable Sum sandwich;

    /** In the working model's coordinates. */
    private final double @Nullable [][] meat;

    /** B, on the coefficients; empty without a sandwich. */
    private final double[][] bread;

    private double @Nullable [][] covariance;
    private double @Nullable [][] root;
    private double @Nullable [] designEffects;
    private @Nullable Satterthwaite satterthwaite;
    private @Nullable Estimate unbiased;
    private @Nullable Posterior unbiasedPosterior;

    /** Takes an estimate with the expected information, and the degrees of freedom that it leaves. */
    public Sampling(Estimate estimate, Robustness robustness, double residualDegrees) {
        this.estimate = estimate;
        this.robustness = robustness;
        this.residualDegrees = residualDegrees;
        Law law = estimate.lawOfErrors();
        WorkingModel fitted = estimate.information().model();
        boolean same = law.equals(estimate.law());
        WorkingModel model = same ? fitted : estimate.likelihood().expected(estimate.beta(), law);
        double scale = same
                ? estimate.dispersion(residualDegrees)
                : estimate.likelihood().scatter(law, model) / residualDegrees;
        spread = law.isLoss() && !robustness.sandwich() && residualDegrees >= 1 ? Spread.of(estimate, law) : null;
        if (robustness.sandwich()) {
            posterior = estimate.posterior(model, estimate.bounds().equalities());
            dispersion = scale;
            bread = posterior.covariance(1).matrix();
            sandwich = SandwichPass.run(estimate, law, bread, posterior.step(), scale, robustness.clusters());
            robustness.checkClusters(sandwich.units);
            meat = SparseRow.sandwich(posterior.system().coordinates().directions(), sandwich.sandwich.meat());
            return;
        }
        sandwich = null;
        bread = new double[0][];
        Posterior own = estimate.posterior();
        if (!same
                && spread != null
                && spread.pValue() < UNEQUAL_SPREAD
                && own.system().reduction() == null) {
            WorkingModel local = spread.information(estimate.likelihood());
            WorkingModel opening = estimate.likelihood().opening();
            posterior = estimate.posterior(local, estimate.bounds().equalities());
            dispersion = scale * model.weight() / local.weight();
            // Each row's score has the same variance, whatever its spread.
            meat = Matrices.scaled(
                    scale * model.weight() / opening.weight(),
                    estimate.posterior(opening, List.of()).system().gram());
        } else {
            // Errors of one law have one density, which all rows together estimate better than each row's own kernel.
            posterior = own;
            dispersion = same ? scale : scale * fitted.weight() / model.weight();
            meat = null;
        }
    }

    /** Returns what limits trust in the errors. Without a sandwich it costs a pass. */
    public List<String> warnings() {
        if (spread != null) {
            return meat == null ? VarianceCheck.of(spread).stream().toList() : List.of();
        }
        if (sandwich == null) {
            return VarianceCheck.of(estimate, posterior, residualDegrees).stream()
                    .toList();
        }
        List<String> warnings = new ArrayList<>();
        boolean clustered = robustness.clusters() != null;
        if (sandwich.sandwich.lone() > 0) {
            warnings.add(
                    "A single " + (clustered ? "cluster" : "row") + " determines "
                            + Spelling.count(sandwich.sandwich.lone(), "parameter")
                            + " of the model, such as a level that occurs nowhere else. Their errors are model-based, not robust.");
        }
        if (clustered && units() < FEW_CLUSTERS) {
            warnings.add("There are only " + units() + " clusters, so the clustered errors are themselves rough.");
        }
        return warnings;
    }

    /** Returns the covariance of the coordinates under the smoothing of some posterior. */
    double[][] under(Posterior smoothed) {
        double[][] inverse = smoothed.inCoordinates();
        return meat == null
                ? Matrices.scaled(dispersion, inverse)
                : Matrices.mirror(Matrices.sandwich(
                        inverse,
                        smoothed.system()
                                .addedTo(
                                        meat,
                                        Vectors.scaled(
                                                dispersion, Vectors.product(designEffects(), smoothed.strengths())))));
    }

    /**
     * Returns, for each penalty S, the factor by which clusters raise the variance of what it penalises: tr(SBMB) over
     * φ tr(SBAB). It is never below 1, since a smaller one is more often chance than not.
     */
    synchronized double[] designEffects() {
        if (designEffects == null) {
            designEffects = Vectors.filled(posterior.strengths().length, 1);
            if (meat != null && robustness.clusters() != null) {
                PenalisedModel system = posterior.system();
                double[][] robust = Matrices.sandwich(posterior.inCoordinates(), meat);
                double[][] plain = Matrices.sandwich(posterior.inCoordinates(), system.gram());
                for (int a : estimate.problem().penalties(Penalty::isAutomatic)) {
                    double ratio = system.trace(a, system.penaltyTimes(a, 1, robust))
                            / system.trace(a, system.penaltyTimes(a, dispersion, plain));
                    designEffects[a] = ratio > 1 && Double.isFinite(ratio) ? ratio : 1;
                }
            }
        }
        return designEffects;
    }

    private synchronized double[][] covariance() {
        covariance = covariance == null ? under(posterior) : covariance;
        return covariance;
    }

    private SparseRow inCoordinates(SparseRow row) {
        return posterior.system().coordinates().of(row).effects();
    }

    @Override
    public synchronized double[] whiten(SparseRow row) {
        if (meat == null) {
            return Vectors.scaled(Math.sqrt(dispersion), posterior.whiten(row));
        }
        root = root == null ? Cholesky.skipping(covariance(), SINGULAR).upper() : root;
        return Arrays.stream(root).mapToDouble(inCoordinates(row)::dot).toArray();
    }

    @Override
    public double standardError(SparseRow row) {
        return meat == null
                ? Math.sqrt(dispersion) * posterior.standardError(row)
                : Math.sqrt(Math.max(0, inCoordinates(row).square(covariance())));
    }

    @Override
    public double understatement(SparseRow row) {
        return estimate.marginal().isEmpty() ? 1 : ratio(unbiasedPosterior().standardError(row), row);
    }

    /** Returns the ratio of a variance at unit dispersion to the model's own; 1 if there is none. */
    private double ratio(double error, SparseRow row) {
        double ratio = Math.pow(error / posterior.standardError(row), 2);
        return ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
    }

    @Override
    public double inflation(SparseRow row) {
        return meat == null ? 1 : ratio(standardError(row) / Math.sqrt(dispersion), row);
    }

    /** Returns the estimate with the groups' variances rid of the bias of maximum likelihood. */
    public synchronized Estimate unbiased() {
        if (unbiased == null) {
            unbiased = estimate.marginal()
                    .flatMap(unused -> satterthwaite())
                    .map(own -> estimate.under(own.unbiased()))
                    .orElse(estimate);
        }
        return unbiased;
    }

    /** Returns the posterior under those variances, from which intervals come. */
    synchronized Posterior unbiasedPosterior() {
        if (unbiasedPosterior == null) {
            unbiasedPosterior =
                    unbiased().equals(estimate) ? posterior : unbiased().posterior();
        }
        return unbiasedPosterior;
    }

    @Override
    public boolean isSandwich() {
        return meat != null;
    }

    @Override
    public long units() {
        return sandwich == null ? estimate.likelihood().count() : sandwich.units;
    }

    @Override
    public double degrees() {
        if (robustness.clusters() != null) {
            return units() - 1.0;
        }
        return sandwich == null && estimate.law().hasKnownDispersion() ? Double.POSITIVE_INFINITY : residualDegrees;
    }

    @Override
    public double degrees(SparseRow row) {
        if (sandwich == null) {
            return satterthwaite().map(own -> own.of(row)).orElse(degrees());
        }
        double[] ofScore = new double[bread.length];
        for (int k = 0; k < row.size(); k++) {
            Vectors.addScaled(ofScore, row.value()[k], bread[row.index()[k]]);
        }
        HeavyUnits heavy = sandwich.sandwich.heavy();
        // The jackknife allows for leverage, so no more counts than the weights would give that normal predictor.
        double excess = Math.min(heavy.concentration(ofScore), ORDINARY * heavy.concentrationOfWeights())
                - ORDINARY / (double) units();
        return excess * degrees() > SLIGHT ? Math.max(1, 1 / (1 / degrees() + excess)) : degrees();
    }

    synchronized Optional<Satterthwaite> satterthwaite() {
        if (satterthwaite == null && Satterthwaite.appliesTo(estimate)) {
            satterthwaite = new Satterthwaite(estimate, dispersion > 0 ? dispersion : 1, degrees());
        }
        return Optional.ofNullable(satterthwaite);
    }
}
