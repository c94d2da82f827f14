package org.shapefit.inference;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.CorrelatedErrors;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.Problem;
import org.shapefit.glm.internal.fit.Response;

/**
 * Makes new problems from a fit's rows, with other responses or weights. The terms' knots and levels stay as they are.
 */
final class Resampler {
    /** No user's column can have these names. */
    private static final String RESPONSE = "\0response";

    private static final String WEIGHT = "\0weight";

    private final Fit fit;
    private final Frame rows;
    private final double[] y;
    private final double[] prior;
    private final @Nullable Cholesky covariance;

    Resampler(Fit fit) {
        this.fit = fit;
        rows = ((LocalRows) fit.problem().rows()).frame();
        y = fit.problem().response().values(rows);
        prior = fit.problem().response().prior(rows);
        CorrelatedErrors correlated = fit.problem().correlated();
        covariance = correlated == null ? null : correlated.covariance();
    }

    int size() {
        return y.length;
    }

    boolean isCorrelated() {
        return covariance != null;
    }

    /** Returns the scheme that suits the family best. */
    Scheme usual() {
        Likelihood family = fit.estimate().family();
        return family.law() == Law.GAUSSIAN
                ? Scheme.RESIDUAL
                : family.quasi() || !hasWholeTrials() ? Scheme.CASES : Scheme.PARAMETRIC;
    }

    private boolean hasWholeTrials() {
        return fit.estimate().family().law() != Law.BINOMIAL
                || Arrays.stream(prior)
                        .allMatch(trials ->
                                Math.abs(trials - Math.rint(trials)) < 1e-7 * trials && trials < Integer.MAX_VALUE);
    }

    private double[] means(Estimate estimate) {
        return Arrays.stream(fit.model().predictor().evaluate(rows, estimate.beta()))
                .map(estimate.family()::mean)
                .toArray();
    }

    /** Returns a source of problems whose responses scatter about one estimate as they do about the fit. */
    Function<RandomGenerator, Problem> about(Estimate centre, Scheme scheme) {
        Likelihood family = fit.estimate().family();
        if (scheme == Scheme.CASES) {
            Checks.require(
                    covariance == null,
                    "rows with correlated errors cannot be resampled as cases; use the residual or the parametric bootstrap");
            return random -> weighted(Scheme.counts(prior, random));
        }
        double[] means = means(centre);
        boolean additive = family.law() == Law.GAUSSIAN;
        Checks.require(
                scheme == Scheme.PARAMETRIC || additive,
                "residuals can be resampled only for a Gaussian response; use the parametric or the case bootstrap");
        Checks.require(
                scheme != Scheme.PARAMETRIC
                        || (family.loss() == null
                                && !family.quasi()
                                && hasWholeTrials()
                                && Double.isFinite(fit.dispersion())),
                "no responses can be drawn from this " + family.name()
                        + " model, which has no likelihood, fractional trials or no dispersion; resample cases");
        if (additive) {
            double[] shifted = Vectors.step(y, 1, Vectors.minus(means, means(fit.estimate())));
            return scheme.responses(shifted, means, prior, covariance, fit.dispersion(), family.loss() == null)
                    .andThen(responses -> problem(responses, prior));
        }
        return random -> {
            Draws draws = new Draws(random);
            return problem(
                    Vectors.of(y.length, i -> draws.response(family, means[i], prior[i], fit.dispersion())), prior);
        };
    }

    /** Returns the problem with each row counted this many times. */
    Problem weighted(double[] counts) {
        return problem(y, Vectors.product(prior, counts));
    }

    private Problem problem(double[] responses, double[] weights) {
        Response response = new Response(
                new Expression.Name(RESPONSE), WEIGHT, null, fit.spec().family());
        Rows source = new LocalRows(response.informative(
                rows.with(RESPONSE, new Column.Numbers(responses)).with(WEIGHT, new Column.Numbers(weights))));
        return new Problem(fit.problem().design(), source, response, Problem.moments(source, response), covariance);
    }
}
