package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.covariance.Strain;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.spi.Departures;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Finds where a fit's curves jump. The search needs a pass over the rows, so it is made only for curves whose
 * coefficients strain against the penalty as a jump would make them.
 */
final class Jumps {
    /** The strain that leads to a search. A jump that the search can find at all seldom gives less. */
    private static final double STRAINED = 4;

    /** On more rows than this a pass is dear, and needs twice the strain, which few smooth curves give. */
    private static final int MANY_ROWS = 20_000;

    private Jumps() {}

    /**
     * Returns the jumps that a fit's residuals show.
     *
     * @param inflation the factor by which dependence between the rows may raise the variance of their mean
     */
    static List<Departures.Jump> of(Estimate estimate, Sampling sampling, boolean robust, double inflation) {
        List<Predictor.Placed> curves = Lists.filter(estimate.predictor().parts(), Jumps::mayJump);
        if (curves.isEmpty()) {
            return List.of();
        }
        double[] strains = Strain.of(sampling);
        double least = (estimate.likelihood().count() > MANY_ROWS ? 2 : 1) * STRAINED * inflation;
        // A curve without a penalty shows no strain, and is always searched.
        List<Predictor.Placed> strained = Lists.filter(
                curves,
                curve -> Arrays.stream(estimate.problem()
                                .penalties(own -> own.term() == curve.term() && own.part() == curve.index()))
                        .allMatch(a -> strains[a] > least));
        List<Departures.Jump> jumps = search(estimate, strained, inflation, true);
        if (jumps.isEmpty() || !robust) {
            return jumps;
        }
        // A few heavy rows pass for a jump if their weights are not precisions, which robust errors do not assume.
        List<Departures.Jump> unweighted = search(estimate, strained, inflation, false);
        return Lists.filter(jumps, jump -> unweighted.stream().anyMatch(other -> other.column() == jump.column()));
    }

    private static List<Departures.Jump> search(
            Estimate estimate, List<Predictor.Placed> curves, double inflation, boolean weighted) {
        List<PartialResiduals> residuals =
                curves.isEmpty() ? List.of() : PartialResiduals.of(estimate, curves, inflation, weighted);
        List<Departures.Jump> jumps = new ArrayList<>();
        for (int k = 0; k < curves.size(); k++) {
            for (double place : StepSearch.find(residuals.get(k))) {
                jumps.add(new Departures.Jump(curves.get(k).first(), place));
            }
        }
        return List.copyOf(jumps);
    }

    /** An unsmoothed curve can follow a jump, and one that is convex or concave throughout cannot have one. */
    private static boolean mayJump(Predictor.Placed curve) {
        Shape shape = curve.spec().curveShape();
        return curve.part().basis() instanceof CurveBasis
                && !curve.spec().isUnsmoothed()
                && (shape == null
                        || shape.curvature() == 0
                        || curve.spec().shapedStretch().isPresent());
    }
}
