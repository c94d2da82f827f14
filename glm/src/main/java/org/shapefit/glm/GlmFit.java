package org.shapefit.glm;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.likelihood.SerialErrors;
import org.shapefit.glm.internal.model.Coefficients;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.model.FitRows;
import org.shapefit.glm.internal.model.Interpretation;
import org.shapefit.glm.internal.model.SetChecks;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The result of {@link Glm#fit}: the model, and how it fits the table. Arrays have one value for each row of the table,
 * NaN for a dropped row, and cost a pass over the rows. Immutable.
 */
public final class GlmFit {
    final Fit fit;
    private final Frame complete;
    private final BitSet dropped;

    GlmFit(Fit fit, Frame complete, BitSet dropped) {
        this.fit = fit;
        this.complete = complete;
        this.dropped = dropped;
    }

    /**
     * Returns the model alone, without the rows. The first call prepares it for bands, which on many terms takes a
     * while.
     */
    public GlmModel model() {
        // Once these two are made, the model holds no rows.
        fit.model().uncertainty();
        fit.model().provenance();
        return new GlmModel(fit.model());
    }

    /** Returns the coefficients, as {@link GlmModel#coefficients} does. */
    public Map<String, Double> coefficients() {
        return fit.model().coefficients();
    }

    /**
     * Returns each coefficient's standard error, as it would be if no inequality held the fit back; NaN if it is
     * aliased or unbounded, or if no degrees of freedom are left. Near a bound, a profile interval is the better guide.
     */
    public Map<String, Double> standardErrors() {
        return fit.summary().standardErrors();
    }

    /**
     * Returns the covariance of the {@link #coefficients}, in their order, as R's {@code vcov} does. Its diagonal is
     * the squares of the {@link #standardErrors}: it is robust or clustered if they are, Bayesian for a penalised
     * curve, takes no account of inequalities, and is NaN in the row and column of a coefficient that has no error.
     *
     * @throws IllegalArgumentException for over 3,000 coefficients, of which {@link #covariance(List)} takes some
     */
    public double[][] covariance() {
        return covariance(List.copyOf(coefficients().keySet()));
    }

    /**
     * Returns the {@linkplain #covariance() covariance} of the coefficients with these names, in this order.
     *
     * @throws IllegalArgumentException if a name is unknown, or their number times the model's is over 9 million
     */
    public double[][] covariance(List<String> names) {
        return Coefficients.covariance(fit, List.copyOf(names));
    }

    /** Returns the coefficients that appear in an inequality which is at its bound. */
    public List<String> coefficientsOnBound() {
        return Coefficients.onBound(fit.estimate());
    }

    /**
     * Returns the fitted means; with trials, probabilities; and for the Cox and conditional families, ratios to the
     * average row.
     */
    public double[] fitted() {
        return onKnownRows(FitRows::fitted);
    }

    /**
     * Returns the response (with trials, the proportion; for an interval of time, its geometric middle) less the fitted
     * mean. A Cox model's are its martingale residuals.
     */
    public double[] residuals() {
        return byRow((observed, i, eta) -> observed.y()[i] - fit.model().law().expected(eta));
    }

    /** Returns the signed square roots of the rows' deviances. */
    public double[] devianceResiduals() {
        return onKnownRows(FitRows::devianceResiduals);
    }

    /** Returns the residuals over their standard deviations at unit dispersion. */
    public double[] pearsonResiduals() {
        Law family = fit.model().law();
        return byRow((observed, i, eta) -> {
            double prior = observed.weights()[i];
            double residual = observed.y()[i] - family.expected(eta);
            return prior == 0 || residual == 0 ? 0 : residual * Math.sqrt(prior / family.variance(eta));
        });
    }

    /**
     * Returns, for the Cox and conditional families, Harrell's concordance: the share of pairs of an event and another
     * row of its risk set, or of a case and a control of its set, in which the first has the higher prediction. Ties
     * count as half.
     */
    public OptionalDouble concordance() {
        return DoubleStream.of(new SetChecks(fit).concordance())
                .filter(Double::isFinite)
                .findAny();
    }

    /**
     * Returns, for the Cox family, the p-value of proportional hazards for each term that has an effect, and last for
     * {@code (all terms)}. A small one says that the term's hazard ratio changes with time. It is empty for any other
     * family.
     */
    public Map<String, Double> proportionalHazards() {
        Map<String, Double> pValues = new LinkedHashMap<>();
        new SetChecks(fit).proportionality().forEach((term, test) -> pValues.put(term, test.pValue()));
        return Collections.unmodifiableMap(pValues);
    }

    private double[] byRow(FitRows.OfOne function) {
        return onKnownRows(rows -> rows.each(function));
    }

    /** A row of weight 0 may hold what the fit never saw: a new level, or a value that a transform cannot take. */
    private double[] onKnownRows(Function<FitRows, double[]> function) {
        Frame fitted = ((LocalRows) fit.estimate().likelihood().rows()).frame();
        BitSet unknown = complete.size() == fitted.size()
                ? new BitSet()
                : fit.model().predictor().unpredictable(complete);
        return Frame.spread(
                Frame.spread(function.apply(new FitRows(fit, complete.without(unknown))), unknown), dropped);
    }

    /**
     * Returns the deviance, without the roughness penalty: the weighted residual sum of squares, the sum of another
     * loss, or for an ordinal or censored response minus twice the log-likelihood.
     */
    public double deviance() {
        return fit.estimate().deviance();
    }

    /**
     * Returns the log-likelihood, with the constants that R's {@code logLik} includes; NaN for a quasi family or a
     * loss. Any random effects are integrated out.
     */
    public double logLikelihood() {
        return fit.best().logLikelihood();
    }

    /** Returns the deviance, or loss, of the model with only its intercept and offsets, as R does. */
    public double nullDeviance() {
        return fit.nullDeviance();
    }

    /** Returns the share of that which the terms explain; NaN for censored times, or if it is 0. */
    public double devianceExplained() {
        return new Interpretation(fit).devianceExplained();
    }

    /**
     * Returns how many observations of a Weibull or lognormal fit are {@code events} at a known time,
     * {@code rightCensored}, {@code leftCensored} and {@code intervalCensored}, and how many of those are
     * {@code delayedEntries}; empty for any other family.
     */
    public Map<String, Long> censoring() {
        return fit.estimate().law().censoring();
    }

    /** Returns the number of observations, less the {@link #edf}. */
    public double residualDegrees() {
        return fit.residualDegrees();
    }

    /**
     * Returns −2 log L plus twice the fixed terms' effective degrees of freedom and any dispersion, size, ρ, variance
     * or correlation of groups; NaN without a likelihood.
     */
    public double aic() {
        return 2 * (fit.parameters() - fit.best().logLikelihood());
    }

    /**
     * Returns the coefficients that mean something on their own, which a spline's do not, with their intervals at a
     * level such as 0.95.
     *
     * @throws IllegalArgumentException unless the level is strictly between 0 and 1
     */
    public List<CoefficientEstimate> estimates(double level) {
        Checks.fraction("level", level);
        return fit.design().terms().stream()
                .filter(term -> term.basis().isParametric())
                .flatMap(term -> Coefficients.rows(fit, term, level))
                .map(CoefficientEstimate::new)
                .toList();
    }

    /**
     * Returns, for each unsmoothed or ordered term of up to 12 values, the mean at each, with the other terms at their
     * averages and no offset.
     */
    public Map<String, Map<String, Double>> fittedLevels() {
        return new Interpretation(fit).levels();
    }

    /** Returns sentences on how to read the coefficients, such as what the intercept means. */
    public List<String> notes() {
        return fit.notes();
    }

    /** Returns the pairs that {@link Glm#withInteractions} added, in the order that they were found. */
    public List<Interaction> interactions() {
        return Lists.map(fit.pairs(), Interaction::new);
    }

    /** Returns the strength of a ridge or lasso, as it was given or chosen. */
    public OptionalDouble penaltyStrength() {
        Shrinkage shrinkage = fit.estimate().problem().shrinkage();
        return shrinkage.isOfSlopes() ? OptionalDouble.of(shrinkage.strength()) : OptionalDouble.empty();
    }

    /** Returns the effective degrees of freedom: the trace of the smoother with the binding constraints held. */
    public double edf() {
        return fit.edf();
    }

    /**
     * Returns the effective degrees of freedom of each of the model's {@linkplain GlmModel#terms terms}, by its label.
     * The rest of the {@link #edf} is the intercept's, and that of any coefficients of the family, such as thresholds.
     */
    public Map<String, Double> edfByTerm() {
        Map<String, Double> degrees = new LinkedHashMap<>();
        Predictor predictor = fit.design().predictor();
        for (int t = 0; t < predictor.terms().size(); t++) {
            if (!predictor.terms().get(t).variables().isEmpty()) {
                // A flat term's may be just below 0 by rounding.
                degrees.merge(
                        predictor.terms().get(t).label(),
                        Math.max(0, fit.term(t).degrees()),
                        Double::sum);
            }
        }
        return Collections.unmodifiableMap(degrees);
    }

    /**
     * Returns the dispersion: 1 where it is known, or else Pearson's statistic over the {@link #residualDegrees}. With
     * an integrated likelihood it maximises that.
     */
    public double dispersion() {
        return fit.dispersion();
    }

    /**
     * Returns the smoothing parameter of each penalised term, by its label, such as {@code increasing(x)}; or of each
     * level, as in {@code increasing(x, by=g)[B]}.
     */
    public Map<String, Double> lambdas() {
        Map<String, Double> lambdas = new LinkedHashMap<>();
        for (Predictor.Placed own : fit.design().predictor().parts()) {
            fit.lambda(own).ifPresent(lambda -> lambdas.put(own.label(), lambda));
        }
        return Collections.unmodifiableMap(lambdas);
    }

    /** Returns the correlation ρ of serial errors one step apart, if the model has them. The summary gives the step. */
    public OptionalDouble autocorrelation() {
        return fit.estimate().likelihood().errors() instanceof SerialErrors serial
                ? OptionalDouble.of(serial.rho())
                : OptionalDouble.empty();
    }

    /** Describes the constraints at their bounds, as in "increasing(x) is flat from 3 to 5". */
    public List<String> bindingConstraints() {
        return fit.summary().binding();
    }

    /** Returns the number of rows used. */
    public int rows() {
        return complete.size();
    }

    /** Returns the number of rows dropped for a missing value. */
    public int dropped() {
        return dropped.cardinality();
    }

    /** Returns sentences on anything that limits trust in the fit, such as separation or aliased columns. */
    public List<String> warnings() {
        return fit.warnings();
    }

    /** Returns the fit, with its warnings, as text for people. The layout may change. */
    public String summary() {
        return fit.summary().text(rows(), dropped()) + Spelling.spacedWarnings(warnings());
    }

    @Override
    public String toString() {
        return summary();
    }
}
