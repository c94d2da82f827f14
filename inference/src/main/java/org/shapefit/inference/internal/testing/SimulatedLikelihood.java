package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.simulation.Replicates;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Tests a hypothesis about a likelihood by the parametric bootstrap (McLachlan, 1987).
 *
 * @param geometry of the hypothesis within the model's own equalities
 * @param sample draws data from the observed fit with every inequality tight, and searches them as the observed data
 *     were searched, since a ratio depends on which of several maxima is found
 */
record SimulatedLikelihood(
        MixtureLaws laws, Hypothesis.Geometry geometry, Function<RandomGenerator, LikelihoodFits> sample) {
    /** By default there are this many samples, and the second round only for a small p-value. */
    private static final List<Integer> ROUNDS = List.of(99, 300);

    /** With this many of the first round as extreme as the data, the p-value is far from any usual level. */
    private static final int ENOUGH = 15;

    /** Two ratios that differ by less than this are tied, as discrete data make them, but for the fits' error. */
    private static final double TIED = 1e-6;

    Findings test(LikelihoodFits observed, Effort effort, List<String> notes) {
        Simulation simulation = effort.simulation();
        double[] ratios = ratios(observed);
        Map<Findings.Kind, Verdict> verdicts =
                laws.verdicts(observed.deviances(), geometry, () -> geometry, rows -> Mixture.exact(1));
        List<String> warnings = new ArrayList<>();
        List<double[]> samples = new ArrayList<>();
        for (int count : effort.samples() > 0 ? List.of(effort.samples()) : ROUNDS) {
            if (verdicts.keySet().stream().anyMatch(kind -> extreme(kind, samples, ratios) < ENOUGH)) {
                Simulation round = simulation.withSeed(simulation.seed() + samples.size());
                samples.addAll(List.of(Replicates.run(round, count, random -> ratios(sample.apply(random)), warnings)));
            }
        }
        verdicts.replaceAll((kind, verdict) -> verdict.simulated(extreme(kind, samples, ratios), samples.size()));
        return new Findings(verdicts, notes, warnings);
    }

    private double[] ratios(LikelihoodFits fits) {
        return new double[] {laws.statisticA(fits.deviances()), laws.statisticB(fits.deviances())};
    }

    private static long extreme(Findings.Kind kind, List<double[]> samples, double[] observed) {
        int at = kind == Findings.Kind.A ? 0 : 1;
        return Lists.filter(samples, ratios -> ratios[at] >= observed[at] - TIED)
                .size();
    }
}
