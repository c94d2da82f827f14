package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.groups.GroupCovariance;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.variance.Smoothing;

/** Finds what a user should know of a fit's random effects. */
final class GroupChecks {
    /** With fewer groups a variance is mostly guesswork. */
    private static final int FEW_GROUPS = 5;

    /**
     * With fewer events to a group, an approximate likelihood understates a variance by a tenth or more (Breslow and
     * Lin, 1995).
     */
    private static final int FEW_EVENTS = 5;

    /** Laplace's approximation does so only with about half as many. */
    private static final double FEW_FOR_LAPLACE = 2;

    /** That bias is slight while the standard deviation is below this, on the scale of the link. */
    private static final double SLIGHT = 0.5;

    /** Effects that keep less than this of a degree of freedom each, under a prior that halves them, are rounding. */
    private static final double NO_DEGREES = 1e-7;

    private GroupChecks() {}

    /**
     * Refuses a term with a group for every row, and returns the prior in which any term that the fixed ones repeat has
     * no variance.
     */
    static GroupPrior estimable(Problem problem, List<String> warnings) {
        Predictor predictor = problem.design().predictor();
        Likelihood likelihood = problem.likelihood();
        GroupPrior prior = problem.groups();
        double[] degrees = new double[0];
        for (GroupCovariance own : problem.groups().terms()) {
            GroupBasis basis = Objects.requireNonNull(predictor.randomEffects().get(own.term()));
            String label = predictor.terms().get(own.term()).label();
            boolean everyRow = basis.size() >= likelihood.count()
                    && (own.size() > 1 || basis.effects().get(0).name().isEmpty());
            String cause =
                    label + (own.size() > 1 ? " has as many effects as there are rows" : " has a group for every row")
                            + ", so its variance cannot be told from that of the errors";
            Checks.require(!everyRow || likelihood.law().hasKnownDispersion(), cause);
            if (everyRow
                    && (!likelihood.law().ownNames().isEmpty()
                            || (likelihood.law().takesTrials()
                                    && likelihood.responses().moments().weight() <= likelihood.count()))) {
                warnings.add(cause + ", but for the shapes of their laws.");
            }
            if (own.groups() > problem.rank() - problem.randomEffects()) {
                continue;
            }
            double[] strengths = new Smoothing(problem, List.of(), problem.givenLambdas(), prior).strengths();
            degrees = degrees.length > 0
                    ? degrees
                    : new Posterior(
                                    problem.under(List.of())
                                            .at(problem.origin(), likelihood.opening(), problem.groups())
                                            .system(),
                                    strengths,
                                    List.of())
                            .degreesOfFreedom();
            double[] all = degrees;
            int[] lost = Vectors.which(
                    own.size(),
                    a -> IntStream.range(0, own.groups())
                                    .mapToDouble(g -> all[own.first() + g * own.size() + a])
                                    .sum()
                            < NO_DEGREES * own.groups());
            if (lost.length > 0) {
                warnings.add("The groups of " + label
                        + " are both fixed and random: the fixed terms already give each its own "
                        + (lost.length == own.size()
                                ? "effect, so the variance cannot be estimated and is set to 0."
                                : "level, so that part of the covariance cannot be estimated.")
                        + " Keep one of the two.");
            }
            prior = lost.length == own.size() ? prior.without(own.term()) : prior;
        }
        return prior;
    }

    /** Returns sentences on what limits trust in the variances. */
    static List<String> warnings(Estimate estimate) {
        List<String> warnings = new ArrayList<>();
        Law law = estimate.law();
        Marginal marginal = estimate.marginal().orElse(null);
        double events = law.events(estimate.likelihood().responses().moments());
        double few = marginal == null ? FEW_EVENTS : marginal.accuracy().nodes() == 1 ? FEW_FOR_LAPLACE : 0;
        if (marginal == null && law.isIntegrable() && !estimate.groups().terms().isEmpty()) {
            warnings.add(
                    "No maximum of the likelihood with the random effects integrated out was found, so this fit is by"
                            + " penalised quasi-likelihood. Its variances and errors may be too small, and its AIC cannot be"
                            + " compared with another fit's."
                            + (law.isBounded() ? " The log link may serve better." : ""));
        }
        for (GroupCovariance own : estimate.groups().terms()) {
            String label = estimate.predictor().terms().get(own.term()).label();
            if (own.groups() < FEW_GROUPS) {
                warnings.add(label + " has only " + own.groups()
                        + " groups, so its variance is rough; a factor may serve better.");
            }
            if (own.isAtLargest()) {
                warnings.add(
                        "The groups of " + label
                                + " differ by so much more than the rows within them that its variance is only a lower bound; use a factor.");
            }
            if (events < few * own.groups()
                    && estimate.smoothness().dispersion() * Vectors.largest(Matrices.diagonal(own.matrix()))
                            > SLIGHT * SLIGHT) {
                warnings.add("The groups of " + label + " have few events each, so "
                        + (marginal == null ? "penalised quasi-likelihood" : "Laplace's approximation")
                        + " understates their variance, and the other effects with it.");
            }
        }
        if (marginal != null && marginal.accuracy().isRough()) {
            warnings.add("The groups differ so much that " + marginal.accuracy().nodes()
                    + " nodes do not settle the integral: more would move an estimate by "
                    + Spelling.rounded(marginal.accuracy().shift(), 2)
                    + " standard errors. The variance may be infinite, as when each group's responses are all alike.");
        }
        if (marginal != null
                && !estimate.separated()
                && !estimate.information().model().isExact()) {
            warnings.add("The standard errors take the variances as known, and may be somewhat small, since "
                    + (estimate.likelihood().integrated().orElseThrow().isNarrow()
                            ? "the likelihood is not concave at this fit."
                            : "the model has a large fixed term.")
                    + " Profile intervals allow for them.");
        }
        return warnings;
    }

    private static String method(Estimate estimate) {
        int nodes = estimate.marginal().map(own -> own.accuracy().nodes()).orElse(0);
        Law law = estimate.law();
        if (nodes > 0) {
            return "maximum likelihood, with "
                    + (nodes == 1 ? "Laplace's approximation" : "adaptive quadrature on " + nodes + " nodes");
        }
        if (law.isLeastSquares()) {
            return "restricted maximum likelihood";
        }
        if (law.isPartial()) {
            return "an approximate restricted likelihood, from the penalised partial likelihood";
        }
        return "penalised quasi-likelihood"
                + (law.isIntegrable() ? "" : ", since this family and link give no integral");
    }

    /** Returns sentences on how the variances were found, and on any that is on the edge of its range. */
    static List<String> notes(Estimate estimate, Predictor fitted) {
        List<String> notes = new ArrayList<>();
        if (!estimate.groups().terms().isEmpty()) {
            notes.add("The groups' variances are by " + method(estimate) + ".");
        }
        for (GroupCovariance own : estimate.groups().terms()) {
            GroupBasis basis = Objects.requireNonNull(fitted.randomEffects().get(own.term()));
            String label = fitted.terms().get(own.term()).label();
            if (IntStream.range(0, own.size()).allMatch(a -> basis.deviation(a) == 0)) {
                notes.add(
                        "The variance of " + label
                                + " is estimated as zero, the boundary of its range: the groups differ no more than chance would make them.");
            } else if (own.isSingular()) {
                notes.add("The covariance of " + label + " is singular, on the boundary of its range: "
                        + (own.size() == 2 && !Double.isNaN(basis.correlation(0, 1))
                                ? "the correlation is " + (basis.correlation(0, 1) > 0 ? "+1" : "-1")
                                : "some combination of the effects has a variance of zero")
                        + ". The fit is sound, and a simpler term may do as well.");
            }
        }
        return notes;
    }
}
