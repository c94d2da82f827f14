package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.AccurateVector;
import org.shapefit.core.internal.Vectors;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.Restriction;

/**
 * A finished fit, from any source of rows.
 *
 * @param degrees each term's effective degrees of freedom
 */
public record Fit(
        ModelSpec spec,
        Problem problem,
        Estimate estimate,
        FittedModel model,
        double[] degrees,
        double dispersion,
        double logLikelihood,
        List<String> warnings) {
    /** Fits a model. */
    public static Fit of(ModelSpec spec, Rows rows) {
        Response response = spec.response();
        Moments moments = Problem.moments(rows, response);
        List<String> warnings = new ArrayList<>();
        Design design = Design.of(spec, rows, warnings);
        Problem problem = new Problem(design, rows, response, moments);
        Estimate estimate = Irls.fit(problem, spec.family(), design.restrictions());
        Likelihood family = estimate.family();
        double[] free = estimate.degreesOfFreedom();
        double[] degrees = Vectors.of(
                design.terms().size(),
                t -> Vectors.sum(Arrays.copyOfRange(free, design.firstFree(t), design.firstFree(t + 1))));
        double residualDegrees = moments.count() - Vectors.sum(degrees);
        double scatter = family.isLinear()
                ? estimate.model().deviance()
                : estimate.model().pearson();
        double dispersion =
                family.hasKnownDispersion() ? 1 : residualDegrees > 1e-6 ? scatter / residualDegrees : Double.NaN;
        Map<String, Double> coefficients = new LinkedHashMap<>();
        design.named().forEach((name, row) -> coefficients.put(name, AccurateVector.dot(0, row, estimate.beta())));
        FittedModel model = new FittedModel(
                spec.formula().toString(),
                family,
                design.predictor(),
                estimate.beta(),
                Collections.unmodifiableMap(coefficients));
        warnings.addAll(FitWarnings.of(problem, estimate));
        return new Fit(
                spec,
                problem,
                estimate,
                model,
                degrees,
                dispersion,
                logLikelihood(problem, estimate),
                List.copyOf(warnings));
    }

    /** Returns the log-likelihood as R's {@code logLik} does, with the mean deviance for an unknown dispersion. */
    public static double logLikelihood(Problem problem, Estimate estimate) {
        Likelihood family = estimate.family();
        double deviance = estimate.model().deviance();
        if (family.quasi()) {
            return Double.NaN;
        }
        Law law = family.law();
        Moments moments = problem.moments();
        double dispersion =
                law.isDiscrete() ? 1 : deviance / (law == Law.GAUSSIAN ? (double) moments.count() : moments.weight());
        if (dispersion == 0) {
            return Double.POSITIVE_INFINITY;
        }
        Response response = problem.response();
        Moments.OfBlock pass = block -> {
            double[] y = response.values(block);
            double[] prior = response.prior(block);
            double[] trials = response.trialCounts(block);
            return Moments.of(
                    Vectors.of(y.length, i -> law.saturated(y[i], prior[i], trials[i], dispersion, family.size())),
                    Vectors.filled(y.length, 1));
        };
        return problem.rows().aggregate(pass).mean() * moments.count() - deviance / (2 * dispersion);
    }

    /** Returns the deviance. */
    public double deviance() {
        return estimate.model().deviance();
    }

    /** Returns the total effective degrees of freedom. */
    public double edf() {
        return Vectors.sum(degrees);
    }

    /** Describes the constraints that bind. */
    public List<String> binding() {
        return Restriction.describe(estimate.restrictions(), estimate.binding());
    }
}
