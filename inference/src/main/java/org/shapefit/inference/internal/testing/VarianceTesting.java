package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.resampling.Resampler;
import org.shapefit.inference.internal.resampling.Scheme;
import org.shapefit.inference.internal.simulation.Replicates;

/**
 * The test that a random term, or one of its effects, has no variance, by the restricted or the integrated likelihood's
 * ratio.
 */
final class VarianceTesting {
    /** A smaller ratio is the tolerance of the search for λ. */
    private static final double NO_RATIO = 1e-5;

    private VarianceTesting() {}

    private static double statistic(Refit fit, int term, int effect) {
        double ratio = fit.varianceRatio(term, effect);
        return ratio > NO_RATIO ? ratio : 0;
    }

    /**
     * Zero is the edge of a variance's range. With d parameters set to zero, the law is an equal mixture of χ² on d − 1
     * and on d degrees of freedom for one effect (Stram and Lee, 1994), and for a whole term of several it is no
     * heavier (Perlman, 1969). With few groups that is a little cautious. Samples can be simulated instead.
     */
    static Findings test(FitView given, int term, String asked, Effort effort) {
        FitView fit = given.smoothed(t -> given.term(t).needsShape());
        List<String> warnings = new ArrayList<>(given.doubts());
        Effect tested = fit.model().terms().get(term);
        List<String> keys = tested.effectKeys();
        int effect = keys.size() > 1 && asked.contains("|")
                ? Lists.map(keys, key -> key.replace(" ", "")).indexOf(asked.replace(" ", ""))
                : -1;
        Claim claim = effect < 0
                ? tested.claim()
                : new Claim(
                        "the variance of " + keys.get(effect) + " is positive",
                        "the variance of " + keys.get(effect) + " is zero");
        double[] weights = new double[(effect < 0 ? keys.size() * (keys.size() + 1) / 2 : keys.size()) + 1];
        Arrays.fill(weights, weights.length - 2, weights.length, 0.5);
        double statistic = statistic(fit.best(), term, effect);
        String name = fit.best().integratedScale().isPresent() ? "likelihood ratio" : "restricted likelihood ratio";
        IntToDoubleFunction tail = k -> Tails.chiSquare(statistic, k);
        Verdict verdict = Verdict.mixed(claim, name, statistic, "chi-bar-square", Mixture.exact(weights), tail);
        if (effort.samples() > 0) {
            Function<RandomGenerator, Refit> source = new Resampler(fit, fit.restrictions(any -> true))
                    .about(fit.best().withoutVariance(term, effect), Scheme.PARAMETRIC, 1);
            Function<SplittableRandom, double[]> draw =
                    random -> new double[] {statistic(source.apply(random), term, effect)};
            double[][] draws = Replicates.run(effort.simulation(), effort.samples(), draw, warnings);
            verdict = verdict.simulated(
                    Arrays.stream(draws).filter(own -> own[0] >= statistic).count(), draws.length);
        }
        return new Findings(Map.of(Findings.Kind.A, verdict), List.of(), warnings);
    }
}
