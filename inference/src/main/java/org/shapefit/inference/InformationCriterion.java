package org.shapefit.inference;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Design;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.terms.Restriction;

/**
 * A score for a fit, −2 log L plus a charge for its flexibility. Lower is better, and only differences on the same rows
 * mean anything.
 */
public enum InformationCriterion {
    /**
     * Charges 2 for each effective degree of freedom, with the binding constraints held, and for each scale parameter.
     */
    AIC,
    /** Charges log n for each. */
    BIC,
    /**
     * The generalised order-restricted criterion (Kuiper, Hoijtink and Silvapulle, 2011): charges 2 for each degree of
     * freedom that the inequalities leave free on average under the null. Penalised terms are taken on a small
     * unpenalised basis.
     */
    GORIC;

    /**
     * Returns the score.
     *
     * @throws IllegalArgumentException if the fit has no likelihood
     */
    public double of(GlmFit fit) {
        Fit given = Access.get().fit(fit);
        Checks.require(
                !Double.isNaN(given.logLikelihood()),
                "a " + given.model().family().name() + " fit has no likelihood, so it has no " + name());
        Likelihood family = given.spec().family();
        int scales =
                !family.hasKnownDispersion() || (family.law() == Law.NEGATIVE_BINOMIAL && Double.isNaN(family.size()))
                        ? 1
                        : 0;
        Fit scored = this == GORIC ? SmallBasis.refit(given, "", new ArrayList<>()) : given;
        double charge =
                this == BIC ? Math.log((double) given.problem().moments().count()) : 2;
        return -2 * scored.logLikelihood()
                + charge * (scales + (this == GORIC ? expectedDimension(scored) : scored.edf()));
    }

    private static double expectedDimension(Fit fit) {
        Design design = fit.problem().design();
        List<Restriction> all = Fit.restrictions(fit.spec(), design);
        int free = design.freeSize() - fit.problem().aliased().length;
        if (all.isEmpty()) {
            return free;
        }
        Cholesky information = fit.estimate().information();
        // Only the rows' directions matter, so the two sides of a range together count as an equality.
        Hypothesis hypothesis = new Hypothesis(
                Matrices.of(all.size(), i -> design.toFree(all.get(i).row())),
                new double[all.size()],
                all.stream()
                        .mapToInt(r -> (Double.isFinite(r.lower()) ? 1 : 0) - (Double.isFinite(r.upper()) ? 1 : 0))
                        .toArray(),
                "",
                "");
        Hypothesis.Geometry geometry = hypothesis.geometry(information::forward, new double[0][]);
        MixingWeights weights = MixingWeights.ofRows(geometry.inequalities(), MixingWeights.DRAWS, Simulation.DEFAULT);
        return free - geometry.equalities() - weights.reversed().mix(k -> k);
    }
}
