package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.inference.internal.resampling.Resampler;
import org.shapefit.inference.internal.resampling.Scheme;
import org.shapefit.inference.internal.simulation.Replicates;
import org.shapefit.inference.internal.simulation.Simulation;

/** Takes p-values from samples of the fit with every inequality tight, which is the least favourable null. */
record SimulatedNull(FitView fit, Hypothesis hypothesis, List<Restriction> others, int background) {
    /** By default the samples come in rounds of these sizes (Besag and Clifford, 1991). */
    private static final List<Integer> ROUNDS = List.of(99, 300, 600);

    /** The samples of all those rounds. */
    static final int USUAL_SAMPLES = ROUNDS.stream().mapToInt(Integer::intValue).sum();

    /** The rounds stop once this many samples are as extreme as the data. */
    private static final int ENOUGH = 20;

    /** Discrete data give ties, which rounding must not break. */
    private static final double TIED = 1e-9;

    /** Replaces the verdicts' p-values. */
    void apply(NestedFits fits, Effort effort, Findings findings) {
        Map<Findings.Kind, Verdict> verdicts = findings.verdicts();
        Distribution law = fit.model().law();
        // Type A alone needs the free fit only for a dispersion or a size, and that fit is the slow one.
        boolean free = !verdicts.keySet().equals(Set.of(Findings.Kind.A))
                || !law.hasKnownDispersion()
                || law.ownParameters() > 0;
        Function<RandomGenerator, Refit> source = new Resampler(fit, free ? others : hypothesis.with(others, false))
                .about(
                        fits.tight(),
                        !law.isLoss() ? Scheme.PARAMETRIC : fit.sampling().isSandwich() ? Scheme.WILD : Scheme.RESIDUAL,
                        1);
        double[] observed = statistics(fits);
        List<double[]> samples = new ArrayList<>();
        ToLongFunction<Findings.Kind> extreme = kind -> {
            int which = kind == Findings.Kind.A ? 0 : 1;
            return samples.stream()
                    .filter(sample -> sample[which] >= observed[which] * (1 - TIED))
                    .count();
        };
        List<Integer> rounds = effort.samples() > 0 ? List.of(effort.samples()) : ROUNDS;
        Simulation simulation = effort.simulation();
        for (int round = 0;
                round < rounds.size()
                        && verdicts.keySet().stream().anyMatch(kind -> extreme.applyAsLong(kind) < ENOUGH);
                round++) {
            samples.addAll(Arrays.asList(Replicates.run(
                    simulation.withSeed(simulation.seed() + round),
                    rounds.get(round),
                    random -> statistics(NestedFits.of(source.apply(random), hypothesis, others)),
                    findings.warnings())));
        }
        verdicts.replaceAll((kind, verdict) -> verdict.simulated(extreme.applyAsLong(kind), samples.size()));
    }

    private double[] statistics(NestedFits fits) {
        MixtureLaws laws = fits.laws(hypothesis, background);
        return new double[] {laws.statisticA(fits.deviances()), laws.statisticB(fits.deviances())};
    }
}
