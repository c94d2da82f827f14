package org.shapefit.inference.internal.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.inference.internal.mixture.LevelProbabilities;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Tests of a term with too many coefficients to write its hypothesis as a matrix. The null model is the one without the
 * term. That serves a factor, and for least squares an unsmoothed monotone curve that stands alone, whose mixing
 * weights are the level probabilities of the simple order (Bartholomew, 1959).
 */
final class LargeTerm {
    private LargeTerm() {}

    /** Says whether a term is large, and can be tested in this way. */
    static boolean suits(FitView fit, int term) {
        List<Effect> terms = fit.model().terms();
        if (term < 0
                || terms.get(term).beta().length <= Projections.MOST_SIMULATED + 1
                || !fit.userRestrictions().isEmpty()
                || fit.robustness().sandwich()
                || fit.errorCovariance() != null
                || fit.hasVariances()
                || fit.model().law().isLoss()
                || !fit.canDrop(term)) {
            return false;
        }
        return fit.shapeOf(term).isEmpty()
                || (terms.size() == 2
                        && terms.get(term).isUnsmoothed()
                        && fit.model().law().isLeastSquares()
                        && isOneOrder(fit.shapedCurves(term)));
    }

    /** Adds the verdicts, given a fit without penalties. There is no type B if the free curve fits every row. */
    static void test(FitView fit, int term, Simulation simulation, Findings findings) {
        Refit free = fit.best().afresh(List.of());
        Refit without = fit.without(term).best().afresh(List.of());
        boolean shaped = !fit.shapeOf(term).isEmpty();
        Claim claim = fit.model().terms().get(term).claim();
        NestedFits fits = new NestedFits(without, shaped ? fit.best() : without, free);
        MixtureLaws laws =
                fits.laws(new Hypothesis(new double[0][], new double[0], new int[0], claim.text(), claim.tight()), 0);
        Checks.require(
                shaped || laws.degrees() > 0,
                "the unrestricted model fits every row, so there is no dispersion to test with");
        Hypothesis.Geometry geometry =
                new Hypothesis.Geometry(new double[shaped ? 1 : 0][], shaped ? 0 : free.rank() - without.rank(), 0);
        findings.verdicts()
                .putAll(laws.verdicts(
                        fits.deviances(),
                        geometry,
                        () -> geometry,
                        rows -> LevelProbabilities.of(weightsByValue(fit, term), simulation)));
    }

    private static double[] weightsByValue(FitView fit, int term) {
        double[] x = fit.shapedCurves(term).get(0).x();
        double[] values =
                Arrays.stream(x).map(value -> value + 0.0).sorted().distinct().toArray();
        double[] weights = fit.weights();
        double[] sums = new double[values.length];
        for (int i = 0; i < x.length; i++) {
            sums[Vectors.floorIndex(values, x[i])] += weights[i];
        }
        return sums;
    }

    private static boolean isOneOrder(List<ShapedCurve> curves) {
        return curves.size() == 1
                && Objects.requireNonNull(curves.get(0).shape()).curvature() == 0
                && Arrays.stream(curves.get(0).multipliers()).allMatch(multiplier -> multiplier == 1);
    }
}
