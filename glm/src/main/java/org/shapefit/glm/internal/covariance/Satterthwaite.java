package org.shapefit.glm.internal.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Derivatives;
import org.shapefit.glm.internal.variance.GroupSearch;
import org.shapefit.glm.internal.variance.Prior;
import org.shapefit.glm.internal.variance.RestrictedLikelihood;

/** Finds how a fit's variances change with its variance parameters, which gives their {@link Degrees}. */
final class Satterthwaite {
    /** The step of the differences that give the criterion's Hessian, on the scales of the searches. */
    private static final double LENGTH = 0.01;

    /** Beyond this many groups, Student's law on their number is the normal for every purpose. */
    private static final int MANY_GROUPS = 1000;

    /** A parameter with less curvature than this is one of which the data say nothing, and moves no error. */
    private static final double FLAT = 1e-4;

    private final Estimate estimate;
    private final Prior prior;

    /** The parameters of the groups' prior that rest on few groups. */
    private final int[] random;

    private final List<Posterior> posteriors = new ArrayList<>();
    private final double[] dispersions;
    private final Degrees degrees;

    private static int[] random(GroupPrior groups) {
        return Vectors.which(
                groups.entries().size(),
                k -> groups.terms().get(groups.entries().get(k).term()).groups() <= MANY_GROUPS);
    }

    /** Says whether a fit has any such parameter. */
    static boolean appliesTo(Estimate estimate) {
        return random(estimate.groups()).length
                        + estimate.likelihood().errors().parameters().size()
                > 0;
    }

    Satterthwaite(Estimate estimate, double residualDegrees) {
        this.estimate = estimate;
        Problem problem = estimate.problem();
        prior = Prior.of(problem, estimate.bounds().restrictions());
        random = random(estimate.groups());
        List<PenalisedModel> systems = estimate.marginal().map(this::nearby).orElseGet(this::nearby);
        double[] strengths = estimate.smoothness().strengths();
        systems.forEach(system -> posteriors.add(new Posterior(system, strengths, prior.equalities())));
        dispersions = Vectors.of(
                systems.size(),
                k -> estimate.marginal()
                        .map(Marginal::dispersion)
                        .orElseGet(() -> criterion(problem, systems.get(k)).dispersion(strengths)));
        // With the variances' ratios known, the dispersion would rest on the groups' degrees of freedom too.
        degrees = Degrees.constant(Math.max(
                residualDegrees, (double) estimate.likelihood().count() - problem.rank() + problem.randomEffects()));
    }

    /**
     * Returns the system at the estimate, and after a move in each direction, by an integrated likelihood's
     * information.
     */
    private List<PenalisedModel> nearby(Marginal marginal) {
        GroupPrior groups = estimate.groups();
        double[] parameters = groups.parameters();
        List<PenalisedModel> systems = new ArrayList<>(List.of(system(estimate.problem(), groups)));
        for (double[] error : marginal.errorsOfPrior()) {
            // The criterion is twice the log-likelihood, so its unit length is an error over √2.
            double[] move = new SparseRow(random, Vectors.select(error, random)).dense(parameters.length);
            systems.add(system(
                    estimate.problem(),
                    groups.at(Vectors.step(parameters, Degrees.MOVE / Math.sqrt(2), move), marginal.dispersion())));
        }
        return systems;
    }

    /** Returns the same by the restricted likelihood of the working model. */
    private List<PenalisedModel> nearby() {
        int size = random.length + estimate.likelihood().errors().parameters().size();
        ToDoubleFunction<double[]> criterion = move -> {
            Problem problem = problem(move);
            return criterion(problem, system(problem, groups(move)))
                    .value(estimate.smoothness().strengths());
        };
        double[][] hessian = Derivatives.of(criterion, size, criterion.applyAsDouble(new double[size]), LENGTH)
                .hessian();
        for (int k = 0; k < size; k++) {
            hessian[k][k] = hessian[k][k] > FLAT ? hessian[k][k] : 0;
        }
        Cholesky factor = Cholesky.skipping(hessian, FLAT);
        return Lists.of(size + 1, k -> {
            double[] move = k == 0
                    ? new double[size]
                    : Vectors.scaled(Degrees.MOVE, factor.backward(Vectors.unit(size, k - 1)));
            return system(problem(move), groups(move));
        });
    }

    private Problem problem(double[] move) {
        List<ErrorStructure.Parameter> errors = estimate.likelihood().errors().parameters();
        double[] own = Arrays.copyOfRange(move, random.length, move.length);
        return Vectors.largest(own) == 0
                ? estimate.problem()
                : estimate.problem()
                        .withErrors(Vectors.of(own.length, k -> errors.get(k).value() + own[k]));
    }

    private GroupPrior groups(double[] move) {
        double[] coordinates = GroupSearch.coordinates(estimate.groups());
        new SparseRow(random, Arrays.copyOf(move, random.length)).addTo(coordinates, 1);
        return GroupSearch.at(estimate.groups(), coordinates, 1);
    }

    private PenalisedModel system(Problem problem, GroupPrior groups) {
        return estimate.system(
                estimate.expandedIn(problem).with(groups), estimate.smoothness().strengths());
    }

    private RestrictedLikelihood criterion(Problem problem, PenalisedModel system) {
        return new RestrictedLikelihood(
                problem.likelihood(), prior, system, estimate.law().hasKnownDispersion() ? 1 : Double.NaN);
    }

    /** Returns the degrees of freedom behind the variance of a linear function of β. */
    double of(SparseRow row) {
        return degrees.at(Degrees.sensitivity(Vectors.of(
                dispersions.length,
                k -> dispersions[k] * Math.pow(posteriors.get(k).standardError(row), 2))));
    }

    /** Returns the same in the form that a model keeps. */
    Degrees saved() {
        return new Degrees(
                degrees.pooled(),
                Degrees.sensitivity(dispersions),
                Lists.of(dispersions.length, k -> posteriors.get(k).covariance(dispersions[k])));
    }
}
