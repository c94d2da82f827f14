package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.CurveBasis;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.Restriction;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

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
        List<Restriction> restrictions = restrictions(spec, design);
        double[][] covariance = spec.covariance();
        Problem problem = new Problem(
                design,
                rows,
                response,
                moments,
                covariance == null ? null : Cholesky.require("covariance", covariance));
        Estimate estimate = Fitter.expected(
                problem,
                Fitter.fit(problem, spec.family(), restrictions, borrowedLambdas(spec, rows, design, moments.count())));
        Likelihood family = estimate.family();
        double[] free = estimate.degreesOfFreedom();
        double[] degrees = Vectors.of(
                design.terms().size(),
                t -> Vectors.sum(Arrays.copyOfRange(free, design.firstFree(t), design.firstFree(t + 1))));
        double residualDegrees = moments.count() - Vectors.sum(degrees);

        double dispersion = family.hasKnownDispersion()
                ? 1
                : residualDegrees > 1e-6 ? estimate.scatter() / residualDegrees : Double.NaN;
        FittedModel model = model(
                spec,
                problem,
                estimate,
                Uncertainty.of(
                        problem,
                        estimate,
                        dispersion,
                        family.hasKnownDispersion() ? Double.POSITIVE_INFINITY : residualDegrees));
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

    /** Returns the model of an estimate. */
    public static FittedModel model(
            ModelSpec spec, Problem problem, Estimate estimate, @Nullable Uncertainty uncertainty) {
        Map<String, Double> coefficients = new LinkedHashMap<>();
        problem.design()
                .named()
                .forEach((name, row) -> coefficients.put(name, AccurateVector.dot(0, row, estimate.beta())));
        return new FittedModel(
                spec.formula().toString(),
                estimate.family(),
                problem.design().predictor(),
                estimate.beta(),
                problem.columnMeans(),
                Collections.unmodifiableMap(coefficients),
                uncertainty);
    }

    /** Returns the rows less the effective degrees of freedom. */
    public double residualDegrees() {
        return problem.moments().count() - edf();
    }

    /**
     * Without its constraints, a large unpenalised curve would fit nearly every row and leave REML nothing to judge the
     * other terms by. Their smoothing then comes from the model in which that curve is smoothed too.
     */
    private static double @Nullable [] borrowedLambdas(ModelSpec spec, Rows rows, Design design, long count) {
        List<BuiltTerm> terms = design.terms();
        Set<String> large = terms.stream()
                .filter(term -> term.basis() instanceof CurveBasis
                        && term.roughness() == null
                        && !term.restrictions().isEmpty()
                        && term.basis().size() > Math.max(4, count / 4))
                .map(BuiltTerm::label)
                .collect(Collectors.toSet());
        if (large.isEmpty()
                || terms.stream()
                        .map(BuiltTerm::roughness)
                        .noneMatch(roughness -> roughness != null && Double.isNaN(roughness.lambda()))) {
            return null;
        }
        List<TermSpec> smoothed = spec.formula().terms().stream()
                .map(term -> term instanceof CurveSpec curve && large.contains(term.label())
                        ? curve.withOptions(TermOptions.NONE)
                        : term)
                .toList();
        double[] lambdas = of(
                        spec.withFormula(spec.formula().withTerms(smoothed))
                                .withOptions(spec.extrapolation(), List.of(), spec.covariance()),
                        rows)
                .estimate
                .lambdas();
        return Vectors.of(lambdas.length, t -> terms.get(t).roughness() == null ? 0 : lambdas[t]);
    }

    /** Returns the constraints of a model's terms, and then the user's. */
    public static List<Restriction> restrictions(ModelSpec spec, Design design) {
        return Stream.concat(
                        design.restrictions().stream(), new Resolver(design).restrictions(spec.constraints()).stream())
                .toList();
    }

    /** Returns the log-likelihood as R's {@code logLik} does, with the mean deviance for an unknown dispersion. */
    public static double logLikelihood(Problem problem, Estimate estimate) {
        Likelihood family = estimate.family();
        double deviance = estimate.model().deviance();
        if (family.quasi() || family.loss() != null) {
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
        CorrelatedErrors correlated = problem.correlated();
        return problem.rows().aggregate(pass).mean() * moments.count()
                - deviance / (2 * dispersion)
                - (correlated == null ? 0 : correlated.covariance().logDeterminant() / 2);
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
