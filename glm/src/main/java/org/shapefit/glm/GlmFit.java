package org.shapefit.glm;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.FitSummary;
import org.shapefit.glm.internal.fit.Response;
import org.shapefit.glm.internal.terms.BuiltTerm;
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

    /** Returns the model alone, without the rows. */
    public GlmModel model() {
        return new GlmModel(fit.model());
    }

    /** Returns the coefficients, as {@link GlmModel#coefficients} does. */
    public Map<String, Double> coefficients() {
        return fit.model().coefficients();
    }

    /** Returns the fitted means; with trials, probabilities. */
    public double[] fitted() {
        return byRow((y, prior, eta) -> fit.model().family().mean(eta));
    }

    /** Returns the response (with trials, the proportion) less the fitted mean. */
    public double[] residuals() {
        return byRow((y, prior, eta) -> y - fit.model().family().mean(eta));
    }

    /** Returns the signed square roots of the rows' deviances. */
    public double[] devianceResiduals() {
        Likelihood family = fit.model().family();
        return byRow((y, prior, eta) -> prior == 0
                ? 0
                : Math.signum(y - family.mean(eta)) * Math.sqrt(Math.max(0, prior * family.deviance(y, eta))));
    }

    /** Returns the residuals over their standard deviations at unit dispersion. */
    public double[] pearsonResiduals() {
        Likelihood family = fit.model().family();
        return byRow((y, prior, eta) -> {
            double residual = y - family.mean(eta);
            return prior == 0 || residual == 0 ? 0 : residual * Math.sqrt(prior / family.variance(eta));
        });
    }

    private interface RowFunction {
        double of(double y, double prior, double eta);
    }

    private double[] byRow(RowFunction function) {
        Predictor predictor = fit.model().predictor();
        Response response = fit.problem().response();
        // A row of weight 0 may hold what the fit never saw: a new level, or a value that a transform cannot take.
        BitSet unknown =
                complete.size() == fit.problem().moments().count() ? new BitSet() : predictor.unpredictable(complete);
        Frame known = complete.without(unknown);
        double[] eta = predictor.evaluate(known, fit.model().beta());
        double[] y = response.values(known);
        double[] prior = response.prior(known);
        Parallel.ranges(eta.length, Parallel.CHUNK, (from, to) -> {
            for (int i = from; i < to; i++) {
                eta[i] = function.of(y[i], prior[i], eta[i]);
            }
        });
        return Frame.spread(Frame.spread(eta, unknown), dropped);
    }

    /**
     * Returns the deviance, without the roughness penalty: the weighted residual sum of squares, or the sum of another
     * loss.
     */
    public double deviance() {
        return fit.deviance();
    }

    /**
     * Returns the log-likelihood, with the constants that R's {@code logLik} includes; NaN for a quasi family or a
     * loss.
     */
    public double logLikelihood() {
        return fit.logLikelihood();
    }

    /** Returns the effective degrees of freedom: the trace of the smoother with the binding constraints held. */
    public double edf() {
        return fit.edf();
    }

    /**
     * Returns the dispersion: 1 where it is known, and otherwise Pearson's statistic over the residual degrees of
     * freedom.
     */
    public double dispersion() {
        return fit.dispersion();
    }

    /** Returns the smoothing parameter of each penalised term, by its label, such as {@code increasing(x)}. */
    public Map<String, Double> lambdas() {
        Map<String, Double> lambdas = new LinkedHashMap<>();
        List<BuiltTerm> terms = fit.problem().design().terms();
        IntStream.range(0, terms.size())
                .filter(t -> terms.get(t).roughness() != null)
                .forEach(t -> lambdas.put(terms.get(t).label(), fit.estimate().lambdas()[t]));
        return Collections.unmodifiableMap(lambdas);
    }

    /** Describes the constraints at their bounds, as in "increasing(x) is flat from 3 to 5". */
    public List<String> bindingConstraints() {
        return fit.binding();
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
        return FitSummary.of(fit, rows(), dropped())
                + warnings().stream()
                        .map(warning -> "\nWarning: " + warning + "\n")
                        .collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return summary();
    }
}
