package org.shapefit.inference;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.inference.internal.testing.Hypothesis;
import org.shapefit.inference.internal.testing.SmallBasis;

/**
 * A score for a fit, −2 log L plus a charge for its flexibility. Lower is better, and only differences on the same rows
 * mean anything.
 */
public enum InformationCriterion {
    /** Charges 2 for each effective degree of freedom, with the binding constraints held, and for each scale. */
    AIC,
    /** Charges log n for each, with n the number of observations, or in a Cox or conditional model of events. */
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
        FitView given = Access.get().view(fit);
        Checks.require(
                !Double.isNaN(given.best().logLikelihood()),
                "a " + given.model().law().name() + " fit has no likelihood, so it has no " + name());
        Checks.require(
                this != GORIC || !given.model().linearPredictor().isRandom(),
                "GORIC has no form for random effects; use Goric.approximate");

        FitView scored = this == GORIC ? SmallBasis.ofAll(given) : given;
        double charge =
                this == BIC ? Math.log(given.model().law().isPartial() ? given.events() : (double) given.count()) : 2;
        return -2 * scored.best().logLikelihood()
                + charge * (scored.parameters() + (this == GORIC ? expectedDimension(scored) - scored.edf() : 0));
    }

    private static double expectedDimension(FitView fit) {
        List<Restriction> all = fit.restrictions(term -> true);
        Refit best = fit.best();
        int free = best.rank();
        if (all.isEmpty()) {
            return free;
        }

        Hypothesis.checkSize(all.size(), best.beta().length);
        // Only the rows' directions matter, so the two sides of a range together count as an equality.
        double[][] rows = Matrices.of(all.size(), i -> all.get(i).row().dense(best.beta().length));
        int[] sides = new int[rows.length];
        Arrays.setAll(
                sides,
                i -> Boolean.compare(
                        Double.isFinite(all.get(i).lower()),
                        Double.isFinite(all.get(i).upper())));
        Hypothesis hypothesis = new Hypothesis(rows, new double[rows.length], sides, "", "");
        Hypothesis.Geometry geometry = hypothesis.geometry(best.whitening(), new double[0][]);
        Mixture weights = Projections.weights(geometry.inequalities(), Projections.DRAWS, Simulation.DEFAULT);
        return free - geometry.equalities() - weights.reversed().mix(k -> k);
    }
}
