package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.resampling.Resampler;
import org.shapefit.inference.internal.resampling.Scheme;
import org.shapefit.inference.internal.simulation.Replicates;
import org.shapefit.inference.internal.simulation.Simulation;

/** The three fits of a test on a GLM, and their comparison by the mixture laws or by a simulated null. */
public final class GlmTesting {
    /** The samples simulated for a loss, which has no mixture law. */
    private static final int NULL_DRAWS = 999;

    private final FitView fit;
    private final Hypothesis hypothesis;
    private final List<String> notes;
    private final List<Restriction> others;
    private final int nullDraws;

    /** The fits with every inequality tight, under the hypothesis, and free. */
    private record Fits(Refit tight, Refit held, Refit free) {
        MixtureLaws.Deviances deviances() {
            return new MixtureLaws.Deviances(tight.deviance(), held.deviance(), free.deviance());
        }
    }

    private GlmTesting(
            FitView fit,
            List<Restriction> tested,
            Claim claim,
            List<Restriction> others,
            int nullDraws,
            List<String> notes) {
        this.fit = fit;
        this.notes = notes;
        hypothesis = Hypothesis.of(
                dense(tested),
                Vectors.of(tested.size(), i -> tested.get(i).lower()),
                Vectors.of(tested.size(), i -> tested.get(i).upper()),
                claim.text(),
                claim.tight());
        this.nullDraws = nullDraws == 0 && fit.model().law().isLoss() ? NULL_DRAWS : nullDraws;
        this.others = others.stream()
                .filter(other -> this.nullDraws > 0 || other.isEquality())
                .toList();
        if (!others.stream().allMatch(Restriction::isEquality)) {
            notes.add(
                    this.nullDraws > 0
                            ? "The model's other inequalities were kept in every fit."
                            : "The model's other inequalities were freed in every fit, as the mixture law needs; a simulated null keeps them.");
        }
        Checks.require(
                tested.stream().allMatch(restriction -> fit.best().determines(restriction.row())),
                "the hypothesis involves aliased coefficients, which the data cannot tell apart; remove a term or use fewer knots");
    }

    private double[][] dense(List<Restriction> restrictions) {
        return Matrices.of(
                restrictions.size(),
                i -> restrictions.get(i).row().dense(fit.best().beta().length));
    }

    /** Prepares the test of a term's shape, or for a term with none that it has no effect. */
    public static GlmTesting ofTerm(FitView given, String name, int nullDraws) {
        List<String> notes = new ArrayList<>();
        int index = given.model().find(name);
        FitView fit = SmallBasis.refit(given, term -> term == index, notes);
        Effect term = fit.model().terms().get(index);
        List<Restriction> shape = fit.shapeOf(index);
        return shape.isEmpty()
                ? new GlmTesting(
                        fit,
                        fit.noEffect(index),
                        new Claim(term.label() + " has no effect", ""),
                        fit.restrictionsBeside(index),
                        nullDraws,
                        notes)
                : new GlmTesting(fit, shape, term.claim(), fit.restrictionsBeside(index), nullDraws, notes);
    }

    /** Prepares the test of some statements. */
    public static GlmTesting of(FitView given, Constraint statement, int nullDraws) {
        List<String> notes = new ArrayList<>();
        FitView fit = SmallBasis.refit(given, term -> false, notes);
        return new GlmTesting(
                fit,
                Access.get().resolve(fit, statement),
                Hypothesis.claim(statement.toString()),
                fit.restrictions(),
                nullDraws,
                notes);
    }

    private List<Restriction> with(double[] lower, double[] upper) {
        return Stream.concat(
                        others.stream(),
                        IntStream.range(0, lower.length)
                                .mapToObj(i -> Restriction.of(
                                        SparseRow.of(hypothesis.rows()[i]), lower[i], upper[i], hypothesis.text())))
                .toList();
    }

    private Fits fits(Refit free) {
        Refit held = free.under(with(hypothesis.lower(), hypothesis.upper()));
        try {
            return new Fits(
                    hypothesis.hasInequalities() ? held.under(with(hypothesis.bounds(), hypothesis.bounds())) : held,
                    held,
                    free);
        } catch (InfeasibleException apart) {
            throw Hypothesis.noApex();
        }
    }

    private Hypothesis.Geometry geometry(Refit at) {
        return hypothesis.geometry(
                at.whitening(),
                dense(others.stream().filter(Restriction::isEquality).toList()));
    }

    private MixtureLaws laws(Refit free, int background) {
        Distribution law = free.law();
        Moments moments = free.moments();
        double degrees = moments.count() - (free.rank() - background);
        double scatter = law.isLoss() ? free.deviance() : free.scatter();
        double exact = law.isLeastSquares()
                ? moments.weight() * Math.pow(1e-13 * (free.unit() + Math.abs(moments.mean())), 2)
                : law.isLoss() ? 1e-9 * scatter : 1e-12;
        return law.hasKnownDispersion()
                ? new MixtureLaws(hypothesis, 1, Double.POSITIVE_INFINITY, false, 1e-9)
                : new MixtureLaws(hypothesis, scatter / degrees, degrees, law.isLeastSquares() || law.isLoss(), exact);
    }

    /** Runs the tests, with this many projections for weights that have no formula. */
    public Findings run(int draws, Simulation simulation) {
        Fits fits = fits(fit.best().afresh(others));
        List<String> warnings = new ArrayList<>(fit.warnings());
        if (fits.free.isSeparated()) {
            warnings.add("The unrestricted fit is separated, so the large-sample laws may be poor"
                    + (nullDraws > 0 ? "." : "; prefer a simulated null."));
        }
        Hypothesis.Geometry atNull = geometry(fits.tight);
        MixtureLaws laws = laws(fits.free, atNull.background());
        if (laws.degrees() <= 0) {
            Checks.require(
                    atNull.inequalities().length > 0 && laws.gaussian(),
                    "the unrestricted model fits every row, so there is no dispersion to test with");
            warnings.add(
                    "There is no type B test: the unrestricted model fits every row, so it gives no estimate of the variance.");
        }
        Map<Findings.Kind, Verdict> verdicts = laws.verdicts(
                fits.deviances(),
                atNull,
                () -> nullDraws > 0 || fits.free.law().isLeastSquares() ? atNull : geometry(fits.free),
                rows -> nullDraws > 0 ? Mixture.exact(1) : Projections.weights(rows, draws, simulation));
        if (nullDraws > 0) {
            simulate(fits, atNull.background(), verdicts, simulation, warnings);
        }
        return new Findings(verdicts, notes, warnings);
    }

    private double[] statistics(Fits fits, int background) {
        MixtureLaws laws = laws(fits.free, background);
        return new double[] {laws.statisticA(fits.deviances()), laws.statisticB(fits.deviances())};
    }

    /** Replaces the p-values by the shares of samples from fit 0, the least favourable null, that are as extreme. */
    private void simulate(
            Fits fits,
            int background,
            Map<Findings.Kind, Verdict> verdicts,
            Simulation simulation,
            List<String> warnings) {
        Function<RandomGenerator, Refit> source = new Resampler(fit, others)
                .about(fits.tight, fit.model().law().isLoss() ? Scheme.RESIDUAL : Scheme.PARAMETRIC, 1);
        double[][] samples = Replicates.run(
                simulation, nullDraws, random -> statistics(fits(source.apply(random)), background), warnings);
        double[] observed = statistics(fits, background);
        verdicts.replaceAll((kind, verdict) -> {
            int which = kind == Findings.Kind.A ? 0 : 1;
            double p = (1.0
                            + (double) Arrays.stream(samples)
                                    .filter(sample -> sample[which] >= observed[which] * (1 - 1e-9))
                                    .count())
                    / (1 + samples.length);
            return new Verdict(
                    verdict.nullHypothesis(),
                    verdict.alternative(),
                    verdict.statistic(),
                    p,
                    Math.sqrt(p * (1 - p) / samples.length),
                    null);
        });
        notes.add("The p-values come from " + samples.length + " samples simulated under the null hypothesis.");
    }
}
