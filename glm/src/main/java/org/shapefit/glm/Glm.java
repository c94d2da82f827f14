package org.shapefit.glm;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.spi.Robustness;

/**
 * A generalised linear or additive model whose terms may have a known shape. Immutable.
 *
 * <pre>{@code
 * GlmFit fit = Glm.of("dead ~ increasing(dose)").withFamily(Family.binomial()).fit(table);
 * double[] risk = fit.model().predict(table);
 * }</pre>
 */
public final class Glm {
    final ModelSpec spec;

    Glm(ModelSpec spec) {
        this.spec = spec;
    }

    /**
     * Returns the Gaussian model with this formula.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Glm of(String formula) {
        return of(Formula.parse(formula));
    }

    /** Returns the Gaussian model with this formula. */
    public static Glm of(Formula formula) {
        return new Glm(ModelSpec.of(formula.spec, Family.gaussian().law));
    }

    /** Returns the model with another family. */
    public Glm withFamily(Family family) {
        return new Glm(spec.withResponse(family.law, spec.weighting()));
    }

    /** Returns the model with each row's weight in this column. A row of weight 0 has no influence. */
    public Glm withWeights(String column) {
        return new Glm(spec.withResponse(spec.law(), spec.weighting().withWeights(column)));
    }

    /**
     * Returns the model in which each row stands for as many identical rows as this column says, which must be a whole
     * number. Every result is that of the repeated rows; docs/weights.md says how counts, weights and trials differ.
     */
    public Glm withCounts(String column) {
        return new Glm(spec.withResponse(spec.law(), spec.weighting().withCounts(column)));
    }

    /** Returns the binomial model whose response counts successes out of the trials in this column. */
    public Glm withTrials(String column) {
        return new Glm(spec.withResponse(spec.law(), spec.weighting().withTrials(column)));
    }

    /**
     * Returns the model whose standard errors, tests, intervals and bands allow for any variance in each row, by the
     * HC3 sandwich. The estimate is the same.
     */
    public Glm withRobustErrors() {
        return new Glm(spec.withDependence(spec.dependence()
                .with(new Robustness(true, spec.dependence().asked().clusters()))));
    }

    /**
     * Returns the model whose standard errors, tests, intervals and bands also allow for any correlation among the rows
     * that share a value of this column, by the cluster jackknife. A row without a value is dropped.
     */
    public Glm withClusteredErrors(String column) {
        return new Glm(spec.withDependence(spec.dependence().withClusteredErrors(column)));
    }

    /**
     * Returns the model with errors clustered by this column or, if it has serial errors, with a separate series for
     * each of its values.
     *
     * @deprecated use {@link #withClusteredErrors} for the first, and {@link #withSerialErrors(String, String)} for the
     *     second
     */
    @Deprecated
    public Glm withClusters(String column) {
        return new Glm(spec.withDependence(spec.dependence().withGroups(column)));
    }

    /**
     * Returns the Gaussian model whose errors follow AR(1) along the times in this column, with ρ estimated by REML in
     * linear time. The rows may come in any order and with gaps.
     */
    public Glm withSerialErrors(String timeColumn) {
        return new Glm(spec.withDependence(spec.dependence().withTime(timeColumn)));
    }

    /**
     * Returns the model with {@linkplain #withSerialErrors(String) serial errors} in several independent series that
     * share one ρ, such as one for each subject. A row without a series is dropped.
     */
    public Glm withSerialErrors(String timeColumn, String seriesColumn) {
        return new Glm(
                spec.withDependence(spec.dependence().withTime(timeColumn).withGroups(seriesColumn)));
    }

    /**
     * Returns the model that fits and scores a row which misses a predictor. A predictor with gaps gets a coefficient
     * for them, such as {@code is.na(income)}. One that had none is taken at its median or commonest level. A row
     * without a response, weight or offset is still dropped.
     */
    public Glm withMissingLevels() {
        return new Glm(spec.withFills(Map.of()));
    }

    /**
     * Returns the model with Firth's penalty, which keeps every coefficient finite under separation and takes away most
     * of the bias that few events cause. It is for the binomial and Poisson families. Profiles and tests use the
     * penalised likelihood.
     */
    public Glm withFirth() {
        return shrunk(Shrinkage.Kind.FIRTH, 0);
    }

    /**
     * Returns the model with a lasso on its standardised slopes, whose strength is chosen by cross-validation. Their
     * bounds and all shapes are kept. Such a fit has no standard errors, bands or tests.
     */
    public Glm withLasso() {
        return shrunk(Shrinkage.Kind.LASSO, Double.NaN);
    }

    /** Returns the model with a lasso of a given positive strength, on the scale of glmnet's λ. */
    public Glm withLasso(double strength) {
        return shrunk(Shrinkage.Kind.LASSO, positive(strength));
    }

    /** Returns the model with a ridge penalty in place of the lasso of {@link #withLasso()}. */
    public Glm withRidge() {
        return shrunk(Shrinkage.Kind.RIDGE, Double.NaN);
    }

    /** Returns the model with a ridge penalty of a given positive strength. */
    public Glm withRidge(double strength) {
        return shrunk(Shrinkage.Kind.RIDGE, positive(strength));
    }

    private static double positive(double strength) {
        Checks.require(
                strength > 0 && Double.isFinite(strength),
                "a penalty's strength must be a positive number, not " + Spelling.exact(strength));
        return strength;
    }

    private Glm shrunk(Shrinkage.Kind kind, double strength) {
        return new Glm(spec.withShrinkage(spec.shrinkage().then(kind, strength)));
    }

    /**
     * Returns the model that adds the pairwise interactions which lower its held-out loss, in terms that keep every
     * declared shape. The fit's formula has them written out, and {@link GlmFit#interactions} gives their gains.
     */
    public Glm withInteractions() {
        return new Glm(spec.seekingInteractions(true));
    }

    /** Returns the model with another rule for its curves beyond the data. */
    public Glm withExtrapolation(Extrapolation rule) {
        return new Glm(spec.withOptions(rule, spec.constraints()));
    }

    /**
     * Returns the Gaussian model whose errors have this covariance, up to a factor: one row and column for each row of
     * the table. Fitting then costs O(n³).
     *
     * @throws IllegalArgumentException if the matrix is not symmetric; at fitting, if it is not positive definite
     */
    public Glm withCovariance(double[][] errors) {
        return new Glm(spec.withDependence(spec.dependence().withCovariance(Checks.symmetric("covariance", errors))));
    }

    /**
     * Returns the model with one more constraint, written as {@link Constraint#parse} takes it.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public Glm subjectTo(String constraint) {
        return subjectTo(Constraint.parse(constraint));
    }

    /** Returns the model with one more constraint. */
    public Glm subjectTo(Constraint constraint) {
        return new Glm(
                spec.withOptions(spec.extrapolation(), Lists.concat(spec.constraints(), constraint.comparisons)));
    }

    /**
     * Fits the model on all cores, dropping rows that miss a value it needs. Each of about ten steps costs one pass
     * over the rows and O(p³) for p coefficients; at most 64 MB of the design matrix is held.
     *
     * @throws IllegalArgumentException if a column is unknown or holds an impossible value, with the row; or if the
     *     family has several quantiles, which {@link #fitCentiles} takes
     * @throws SolverException if the constraints conflict or no optimum is found
     */
    public GlmFit fit(Table table) {
        return Preparation.of(spec, table, List.of()).fit();
    }

    /**
     * Fits the model, and tells a listener of each stage as it begins, in words such as "choosing the smoothing" that
     * may change. It is called on this thread. How many stages there will be is not known beforehand.
     */
    public GlmFit fit(Table table, Consumer<String> listener) {
        return Progress.watched(listener, () -> fit(table));
    }

    /**
     * Fits the curves of a {@linkplain Family#quantiles family of several quantiles} together, so that they never
     * cross. Each has the formula's shapes and meets the constraints. It holds about 160 bytes for each row at each
     * level.
     *
     * @throws IllegalArgumentException for another family, for over 600 coefficients, and as {@link #fit} does
     * @throws SolverException if the constraints conflict or no optimum is found
     */
    public CentileFit fitCentiles(Table table) {
        return Preparation.of(spec, table, List.of()).fitCentiles();
    }
}
