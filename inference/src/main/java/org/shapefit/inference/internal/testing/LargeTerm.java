package org.shapefit.inference.internal.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.glm.internal.spi.TermView;
import org.shapefit.inference.internal.mixture.LevelProbabilities;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.isotonic.internal.Sample;

/**
 * Tests of a term with too many coefficients to write its hypothesis as a matrix. The null model is the one without the
 * term. That serves a factor, and for least squares an unsmoothed monotone curve that stands alone, whose mixing
 * weights are the level probabilities of the simple order (Bartholomew, 1959).
 */
final class LargeTerm {
    private LargeTerm() {}

    /** Says whether a term is large, and can be tested in this way. */
    static boolean suits(FitView fit, int term) {
        TermView own = fit.term(term);
        if (own.effect().beta().length <= Projections.MOST_SIMULATED + 1
                || !fit.restrictions(none -> false).isEmpty()
                || fit.robustness().sandwich()
                || fit.local().flatMap(LocalFit::errorCovariance).isPresent()
                || fit.hasVariances()
                || own.dropped().isEmpty()) {
            return false;
        }
        return own.shape().isEmpty()
                || (fit.model().terms().size() == 2
                        && own.effect().isUnsmoothed()
                        && fit.model().law().isLeastSquares()
                        && isOneOrder(own.curves()));
    }

    /** Adds the verdicts, given a fit without penalties. There is no type B if the free curve fits every row. */
    static void test(FitView fit, int term, Simulation simulation, Findings findings) {
        Refit free = fit.best().afresh(List.of());
        Refit without = fit.term(term).dropped().orElseThrow().get().best().afresh(List.of());
        boolean shaped = !fit.term(term).shape().isEmpty();
        Claim claim = fit.model().terms().get(term).claim();
        NestedFits fits = new NestedFits(without, shaped ? fit.best() : without, free);
        MixtureLaws laws =
                fits.laws(new Hypothesis(new double[0][], new double[0], new int[0], claim.text(), claim.tight()), 0);
        Checks.require(
                shaped || laws.degrees() > 0,
                "the unrestricted model fits every row, so there is no dispersion to test with");
        Hypothesis.Geometry geometry =
                new Hypothesis.Geometry(new double[shaped ? 1 : 0][], shaped ? 0 : free.rank() - without.rank(), 0);
        Function<double[][], Mixture> weigh = rows -> LevelProbabilities.of(weightsByValue(fit, term), simulation);
        findings.verdicts().putAll(laws.verdicts(deviances(fits), geometry, () -> geometry, weigh));
    }

    /** Each of these fits estimates a negative binomial's size anew, and deviances at two sizes cannot be compared. */
    private static MixtureLaws.Deviances deviances(NestedFits fits) {
        Distribution law = fits.free().law();
        return law.hasKnownDispersion() && law.ownParameters() > 0
                ? new MixtureLaws.Deviances(
                        -2 * fits.tight().logLikelihood(),
                        -2 * fits.held().logLikelihood(),
                        -2 * fits.free().logLikelihood())
                : fits.deviances();
    }

    private static double[] weightsByValue(FitView fit, int term) {
        double[] x = fit.term(term).curves().get(0).x();
        return Sample.of(x, x, fit.local().orElseThrow().data().totalWeights())
                .withoutTies()
                .weights();
    }

    private static boolean isOneOrder(List<ShapedCurve> curves) {
        return curves.size() == 1
                && Objects.requireNonNull(curves.get(0).shape()).curvature() == 0
                && Arrays.stream(curves.get(0).multipliers()).allMatch(multiplier -> multiplier == 1);
    }
}
