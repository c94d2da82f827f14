package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.groups.GroupCovariance;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.GroupSystem;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.variance.GroupSearch;
import org.shapefit.glm.internal.variance.Prior;
import org.shapefit.glm.internal.variance.RestrictedLikelihood;
import org.shapefit.glm.internal.variance.Smoothing;

/** What the random effects of an estimate mean for its model and its likelihood. */
record RandomEffects(Estimate estimate) {
    /** Returns the predictor with each random term's covariance in its basis. */
    Predictor predictor() {
        GroupPrior groups = estimate.groups();
        return estimate.predictor()
                .withRandomEffects((term, basis) -> basis.withCovariance(Matrices.scaled(
                        estimate.smoothness().dispersion(),
                        groups.terms().get(groups.position(term)).matrix())));
    }

    /** Returns the coefficients with each group's effects drawn afresh. */
    double[] redrawn(RandomGenerator random) {
        double[] beta = estimate.beta().clone();
        double[] draws = new double[beta.length];
        for (GroupCovariance own : estimate.groups().terms()) {
            Arrays.fill(beta, own.first(), own.end(), 0);
            System.arraycopy(
                    Samplers.normal(random, own.end() - own.first()), 0, draws, own.first(), own.end() - own.first());
        }
        return Vectors.step(
                beta,
                Math.sqrt(estimate.smoothness().dispersion()),
                estimate.groups().drawn(draws));
    }

    /**
     * Returns the log-likelihood, with any random effects integrated out. For least squares that is exact, and for
     * penalised quasi-likelihood it is Laplace's approximation.
     */
    double logLikelihood() {
        Estimate fit = estimate;
        if (fit.groups().terms().isEmpty() || fit.marginal().isPresent()) {
            return fit.marginal()
                    .map(Marginal::logLikelihood)
                    .orElseGet(() -> fit.likelihood().log(fit.law(), fit.deviance()));
        }
        return fit.likelihood().log(fit.law(), fit.deviance() + fit.groups().penalty(fit.beta()))
                - system().logDeterminant() / 2;
    }

    private GroupSystem system() {
        return new GroupSystem(
                estimate.groups(), estimate.information().model().products().sparse());
    }

    /** Returns the prior in which one of a term's effects has a standard deviation, or for −1 none of them varies. */
    private GroupPrior holding(int term, int effect, double deviation) {
        GroupBasis basis =
                Objects.requireNonNull(estimate.predictor().randomEffects().get(term));
        return effect < 0
                ? estimate.groups().without(term)
                : estimate.groups()
                        .holding(
                                term,
                                basis.named(effect),
                                deviation,
                                estimate.smoothness().dispersion());
    }

    /** Returns the fit in which one effect, or for −1 a whole term, has no variance. */
    Estimate without(int term, int effect) {
        List<Restriction> restrictions = estimate.bounds().restrictions();
        return estimate.marginal().isPresent()
                ? Fitter.refit(estimate, restrictions, holding(term, effect, 0))
                : Fitter.fit(
                                estimate.problem(),
                                restrictions,
                                estimate.problem().givenLambdas(),
                                holding(term, effect, 0))
                        .expected();
    }

    /**
     * Returns twice the log of the likelihood ratio against that fit: the integrated one, or else the restricted. Under
     * penalised quasi-likelihood both are taken on the working model of that fit, which is right under the null.
     */
    double ratio(int term, int effect) {
        Estimate none = without(term, effect);
        if (estimate.marginal().isPresent()) {
            return (none.objective() - estimate.objective())
                    / estimate.marginal().orElseThrow().scale();
        }
        Estimate base = estimate.law().isLeastSquares() ? estimate : none;
        double tight = criterion(none, none.problem(), none.groups())
                .value(none.smoothness().strengths());
        return tight
                - new Smoothing(
                                base.problem(),
                                base.bounds().restrictions(),
                                base.problem().givenLambdas(),
                                estimate.groups().opened(true))
                        .least(base.expandedIn(base.problem()), base.law());
    }

    private static RestrictedLikelihood criterion(Estimate fit, Problem problem, GroupPrior groups) {
        return new RestrictedLikelihood(
                problem.likelihood(),
                Prior.of(problem, fit.bounds().restrictions()),
                fit.system(fit.expandedIn(problem).with(groups)),
                fit.law().hasKnownDispersion() ? 1 : Double.NaN);
    }

    /**
     * Returns twice the fall in the profile log-likelihood, as a function of one effect's standard deviation. λ is
     * held.
     */
    DoubleUnaryOperator profile(int term, int effect) {
        Marginal marginal = estimate.marginal().orElse(null);
        if (marginal != null) {
            return deviation ->
                    (Fitter.refit(estimate, estimate.bounds().restrictions(), holding(term, effect, deviation))
                                            .objective()
                                    - estimate.objective())
                            / marginal.scale();
        }
        Checks.require(
                estimate.law().isLeastSquares(),
                "the random effects of the " + estimate.law().name() + " family with the "
                        + estimate.law().link() + " link have no likelihood to profile");
        List<ErrorStructure.Parameter> errors = estimate.likelihood().errors().parameters();
        ToDoubleFunction<GroupPrior> least = prior -> GroupSearch.least(
                prior,
                estimate.smoothness().dispersion(),
                errors,
                estimate.smoothness().strengths(),
                (groups, ofErrors) -> criterion(
                        estimate,
                        errors.isEmpty()
                                ? estimate.problem()
                                : estimate.problem().withErrors(ofErrors),
                        groups));
        double best = least.applyAsDouble(estimate.groups());
        return deviation -> least.applyAsDouble(holding(term, effect, deviation)) - best;
    }

    /**
     * Returns v ↦ V⁻¹v for the working responses, with V the covariance that the errors and the random effects give
     * them together.
     */
    UnaryOperator<double[]> precision(WorkingRows rows) {
        Whitener errors = estimate.likelihood().errors().covariance().orElse(null);
        Linearisation.InSets sets = estimate.likelihood()
                .linearised(estimate.beta(), estimate.law())
                .sets();
        UnaryOperator<double[]> plain = sets != null
                ? WithinSets.precision(sets.shares(), rows.weights())
                : values -> errors == null ? Vectors.product(rows.weights(), values) : errors.solve(values);
        if (estimate.groups().terms().isEmpty()) {
            return plain;
        }
        Compressed design = Compressed.of(rows.design(), estimate.beta().length);
        // An integrated likelihood's own working model has the observed weights, and these rows the expected.
        WorkingModel model = estimate.marginal().isPresent()
                ? estimate.likelihood().expected(estimate.beta(), estimate.law())
                : estimate.information().model();
        GroupSystem groups = new GroupSystem(estimate.groups(), model.products().sparse());
        return values ->
                plain.apply(Vectors.minus(values, design.times(groups.effects(design.combine(plain.apply(values))))));
    }
}
