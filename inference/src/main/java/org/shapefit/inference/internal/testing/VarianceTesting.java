package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.resampling.Resampler;
import org.shapefit.inference.internal.resampling.Scheme;
import org.shapefit.inference.internal.simulation.Replicates;

/** The test that a random effect's variance is zero, by the restricted likelihood ratio. */
final class VarianceTesting {
    /** A smaller ratio is the tolerance of the search for λ. */
    private static final double NO_RATIO = 1e-5;

    private VarianceTesting() {}

    private static double statistic(Refit fit, int term) {
        double ratio = fit.varianceRatio(term);
        return ratio > NO_RATIO ? ratio : 0;
    }

    /**
     * Zero is the edge of a variance's range, so the law is an equal mixture of χ²₀ and χ²₁ (Self and Liang, 1987),
     * which with few groups is a little cautious. Samples can be simulated instead.
     */
    static Findings test(FitView given, int term, Effort effort) {
        FitView fit = given.smoothed(t -> given.term(t).needsShape());
        List<String> warnings = new ArrayList<>(given.warnings());
        Claim claim = fit.model().terms().get(term).claim();
        double statistic = statistic(fit.best(), term);
        String name = "restricted likelihood ratio";
        IntToDoubleFunction tail = k -> Tails.chiSquare(statistic, k);
        Verdict verdict = Verdict.mixed(claim, name, statistic, "chi-bar-square", Mixture.exact(0.5, 0.5), tail);
        if (effort.samples() > 0) {
            Function<RandomGenerator, Refit> source = new Resampler(fit, fit.restrictions(any -> true))
                    .about(fit.best().withoutVariance(term), Scheme.PARAMETRIC, 1);
            Function<SplittableRandom, double[]> draw = random -> new double[] {statistic(source.apply(random), term)};
            double[][] draws = Replicates.run(effort.simulation(), effort.samples(), draw, warnings);
            verdict = verdict.simulated(
                    Arrays.stream(draws).filter(own -> own[0] >= statistic).count(), draws.length);
        }
        return new Findings(Map.of(Findings.Kind.A, verdict), List.of(), warnings);
    }
}
