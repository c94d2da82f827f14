package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.variance.Prior;
import org.shapefit.glm.internal.variance.RestrictedLikelihood;
import org.shapefit.glm.internal.variance.Smoothing;
import org.shapefit.glm.internal.variance.Strengths;

/** What the random effects of an estimate mean for its model, its tests and its warnings. */
record RandomEffects(Estimate estimate) {
    /** With fewer degrees of freedom than this to a group, a variance is zero but for the search's tolerance. */
    private static final double NO_DEGREES = 1e-7;

    /** With fewer groups a variance is mostly guesswork. */
    private static final int FEW_GROUPS = 5;

    /**
     * With fewer events to a group, penalised quasi-likelihood understates a variance by a tenth or more (Breslow and
     * Lin, 1995).
     */
    private static final int FEW_EVENTS = 5;

    /** That bias is slight while the standard deviation is below this, on the scale of the link. */
    private static final double SLIGHT = 0.5;

    private int[] penalties() {
        return estimate.problem().penalties(Penalty::random);
    }

    private Penalty penalty(int a) {
        return estimate.problem().penalties().get(a);
    }

    /** Returns the standard deviation of the coefficients under one penalty. */
    double deviation(int a) {
        double strength = estimate.smoothness().strengths()[a];
        return penalty(a).meanWeight(estimate.information().model()) < NO_DEGREES * strength
                ? 0
                : Math.sqrt(estimate.smoothness().dispersion() / strength);
    }

    /** Returns the predictor with each random effect's standard deviation in its basis. */
    Predictor predictor() {
        Map<Integer, Double> deviations = new HashMap<>();
        Arrays.stream(penalties()).forEach(a -> deviations.put(penalty(a).term(), deviation(a)));
        return estimate.predictor()
                .withRandomEffects(
                        (term, groups) -> groups.withDeviation(Objects.requireNonNull(deviations.get(term))));
    }

    /** Returns the coefficients with each group's effect drawn afresh. */
    double[] redrawn(RandomGenerator random) {
        double[] beta = estimate.beta().clone();
        for (int a : penalties()) {
            double[] effects = Samplers.normal(random, penalty(a).rank());
            System.arraycopy(
                    Vectors.scaled(deviation(a), effects), 0, beta, penalty(a).first(), effects.length);
        }
        return beta;
    }

    /** Returns the λ with NaN for the random effects', which a new sample is to estimate again. */
    double[] openLambdas() {
        double[] lambdas = estimate.smoothness().lambdas().clone();
        Arrays.stream(penalties()).forEach(a -> lambdas[a] = Double.NaN);
        return lambdas;
    }

    /** Returns the fit in which one term's variance is zero, with all else chosen afresh. */
    Estimate without(int term) {
        double[] lambdas = Vectors.of(
                estimate.problem().penalties().size(),
                a -> penalty(a).term() == term
                        ? Double.POSITIVE_INFINITY
                        : penalty(a).given());
        return Fitter.fit(estimate.problem(), estimate.bounds().restrictions(), lambdas)
                .expected();
    }

    /**
     * Returns twice the log of the restricted likelihood ratio against that fit. Unless the model is least squares,
     * both are taken on the working model of that fit, which is right under the null hypothesis.
     */
    double ratio(int term) {
        Estimate none = without(term);
        Estimate base = estimate.law().isLeastSquares() ? estimate : none;
        Problem problem = none.problem();
        double[] strengths = none.smoothness().strengths();
        double tight = new RestrictedLikelihood(
                        none.likelihood(),
                        Prior.of(problem, none.bounds().restrictions()),
                        none.system(none.expandedIn(problem), strengths),
                        none.law().hasKnownDispersion() ? 1 : Double.NaN)
                .value(strengths);
        return tight
                - new Smoothing(base.problem(), base.bounds().restrictions(), problem.givenLambdas())
                        .least(base.expandedIn(base.problem()), base.law());
    }

    /**
     * Returns v ↦ V⁻¹v for the working responses, with V the covariance that the errors and the random effects give
     * them together.
     */
    UnaryOperator<double[]> precision(WorkingRows rows) {
        Whitener errors = estimate.likelihood().errors().covariance().orElse(null);
        UnaryOperator<double[]> plain =
                values -> errors == null ? Vectors.product(rows.weights(), values) : errors.solve(values);
        int size = estimate.beta().length;
        SparseRow[] units = Arrays.stream(penalties())
                .flatMap(a -> IntStream.range(penalty(a).first(), penalty(a).end()))
                .mapToObj(SparseRow::unit)
                .toArray(SparseRow[]::new);
        if (units.length == 0) {
            return plain;
        }
        Compressed select = Compressed.of(units, size);
        Compressed design = Compressed.of(rows.design(), size);
        double[] prior = Arrays.stream(penalties())
                .mapToObj(a ->
                        Vectors.filled(penalty(a).rank(), estimate.smoothness().strengths()[a]))
                .reduce(Vectors::concat)
                .orElseThrow();
        Compressed gram = estimate.information().model().products().sparse();
        Compressed precision = select.sandwich(gram, select.transpose()).plusDiagonal(prior);
        Elimination groups = new Elimination(precision, new BitSet(), Double.MIN_NORMAL, false);
        Cholesky core = Cholesky.skipping(groups.coreMatrix(), 0);
        return values -> {
            double[] forwarded = groups.forward(select.times(design.combine(plain.apply(values))));
            double[] effects =
                    select.combine(groups.backward(core.solve(Vectors.select(forwarded, groups.core())), forwarded));
            return plain.apply(Vectors.minus(values, design.times(effects)));
        };
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Problem problem = estimate.problem();
        for (int a : penalties()) {
            String label =
                    problem.design().terms().get(penalty(a).term()).spec().label();
            int groups = penalty(a).rank();
            if (groups < FEW_GROUPS) {
                warnings.add(label + " has only " + groups
                        + " groups, so its variance is rough; a factor may serve better.");
            }
            if (estimate.smoothness().lambdas()[a] < 2 * Math.exp(new Strengths(problem, estimate.law()).lowest(a))) {
                warnings.add(
                        "The groups of " + label
                                + " differ by so much more than the rows within them that its variance is only a lower bound; use a factor.");
            }
            if (estimate.law().events(estimate.likelihood().responses().moments()) < FEW_EVENTS * groups
                    && deviation(a) > SLIGHT) {
                warnings.add(
                        "The groups of " + label
                                + " have few events each, so the approximate likelihood understates their variance, and the other effects with it.");
            }
        }
        return warnings;
    }
}
