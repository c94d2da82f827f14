package org.shapefit.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Design;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.fit.Problem;
import org.shapefit.glm.internal.fit.Resolver;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Restriction;

/** The three fits of a test on a GLM, and their comparison by the mixture laws or by a simulated null. */
final class GlmTesting {
    private final Fit fit;
    private final Design design;
    private final Hypothesis hypothesis;
    private final List<String> notes;
    private final List<Restriction> others;
    private final int nullDraws;

    /** The fits with every inequality tight, under the hypothesis, and free. */
    private record Fits(Problem problem, Estimate tight, Estimate held, Estimate free) {}

    private GlmTesting(
            Fit fit,
            List<Restriction> tested,
            String text,
            String tight,
            List<Restriction> others,
            int nullDraws,
            List<String> notes) {
        this.fit = fit;
        this.notes = notes;
        design = fit.problem().design();
        int size = design.predictor().size();
        hypothesis = Hypothesis.of(
                Matrices.of(tested.size(), i -> tested.get(i).row().dense(size)),
                Vectors.of(tested.size(), i -> tested.get(i).lower()),
                Vectors.of(tested.size(), i -> tested.get(i).upper()),
                text,
                tight);
        this.nullDraws =
                nullDraws == 0 && fit.estimate().family().loss() != null ? ConstrainedTest.NULL_DRAWS : nullDraws;
        this.others = others.stream()
                .filter(other -> this.nullDraws > 0 || other.lower() == other.upper())
                .toList();
        if (others.stream().anyMatch(other -> other.lower() != other.upper())) {
            notes.add(
                    this.nullDraws > 0
                            ? "The model's other inequalities were kept in every fit."
                            : "The model's other inequalities were freed in every fit, as the mixture law needs; a simulated null keeps them.");
        }
        Checks.require(
                fit.problem().redundant(free(hypothesis.rows())).length
                        == fit.problem().aliased().length,
                "the hypothesis involves aliased coefficients, which the data cannot tell apart; remove a term or use fewer knots");
    }

    static GlmTesting ofTerm(Fit given, String name, int nullDraws) {
        List<String> notes = new ArrayList<>();
        int index = given.model().predictor().find(name);
        Fit fit = SmallBasis.refit(given, given.model().predictor().labels().get(index), notes);
        Design design = fit.problem().design();
        BuiltTerm term = design.terms().get(index);
        List<Restriction> own = design.restrictions(index);
        List<Restriction> others = Stream.concat(
                        IntStream.range(0, design.terms().size())
                                .filter(t -> t != index)
                                .mapToObj(design::restrictions)
                                .flatMap(List::stream),
                        new Resolver(design).restrictions(fit.spec().constraints()).stream())
                .toList();
        String variables =
                term.basis().variables().stream().map(Expression::label).collect(Collectors.joining(" and "));
        if (own.isEmpty()) {
            List<Restriction> zeros = term.coefficients().keySet().stream()
                    .map(c ->
                            Restriction.of(Objects.requireNonNull(design.named().get(c)), 0, 0, c + " = 0"))
                    .toList();
            return new GlmTesting(fit, zeros, term.label() + " has no effect", "", others, nullDraws, notes);
        }
        String shape = term.label().substring(0, term.label().indexOf('('));
        String effect = "the effect of " + variables + " is ";
        return new GlmTesting(
                fit,
                own,
                effect
                        + (shape.equals("tree") || shape.equals("umbrella")
                                ? "in " + shape + " order"
                                : shape.replace("_", " and ")),
                effect + (shape.equals("convex") || shape.equals("concave") ? "a straight line" : "flat"),
                others,
                nullDraws,
                notes);
    }

    static GlmTesting of(Fit given, Constraint statement, int nullDraws) {
        List<String> notes = new ArrayList<>();
        Fit fit = SmallBasis.refit(given, statement.toString(), notes);
        List<LinearForm.Comparison> comparisons = Access.get().comparisons(statement);
        Design design = fit.problem().design();
        return new GlmTesting(
                fit,
                new Resolver(design).restrictions(comparisons),
                statement.toString(),
                statement.toString().replaceAll(" [<>]= ", " = "),
                Fit.restrictions(fit.spec(), design),
                nullDraws,
                notes);
    }

    private double[][] free(double[][] rows) {
        return Matrices.of(rows.length, i -> design.toFree(SparseRow.of(rows[i])));
    }

    private List<Restriction> with(double[] lower, double[] upper) {
        return Stream.concat(
                        others.stream(),
                        IntStream.range(0, lower.length)
                                .mapToObj(i -> Restriction.of(
                                        SparseRow.of(hypothesis.rows()[i]), lower[i], upper[i], hypothesis.text())))
                .toList();
    }

    private Fits fits(Problem problem) {
        Estimate free = Fitter.fit(problem, fit.spec().family(), others, null);
        Estimate held = Fitter.refit(problem, free, with(hypothesis.lower(), hypothesis.upper()));
        try {
            return new Fits(
                    problem,
                    hypothesis.hasInequalities()
                            ? Fitter.refit(problem, held, with(hypothesis.bounds(), hypothesis.bounds()))
                            : held,
                    held,
                    free);
        } catch (InfeasibleException apart) {
            throw Hypothesis.noApex();
        }
    }

    private Hypothesis.Geometry geometry(Problem problem, Estimate at) {
        Estimate expected = Fitter.expected(problem, at);
        Cholesky information = problem.aliased().length > 0
                ? expected.information()
                : Cholesky.skipping(expected.model().gram(), 0);
        int size = design.predictor().size();
        return hypothesis.geometry(
                row -> information.forward(design.toFree(SparseRow.of(row))),
                others.stream()
                        .filter(r -> r.lower() == r.upper())
                        .map(r -> r.row().dense(size))
                        .toArray(double[][]::new));
    }

    private MixtureLaws laws(Fits fits, int background) {
        Likelihood family = fits.free.family();
        Problem problem = fits.problem;
        double degrees = problem.moments().count() - (design.freeSize() - problem.aliased().length - background);
        double scatter =
                family.loss() == null ? fits.free.scatter() : fits.free.model().deviance();
        double exact = family.isLinear()
                ? problem.moments().weight()
                        * Math.pow(
                                1e-13
                                        * (problem.etaScale()
                                                + Math.abs(problem.moments().mean())),
                                2)
                : family.loss() == null ? 1e-12 : 1e-9 * scatter;
        return family.hasKnownDispersion()
                ? new MixtureLaws(hypothesis, 1, Double.POSITIVE_INFINITY, false, 1e-9)
                : new MixtureLaws(
                        hypothesis, scatter / degrees, degrees, family.isLinear() || family.loss() != null, exact);
    }

    TestReport run(int draws, Simulation simulation) {
        Fits fits = fits(fit.problem());
        List<String> warnings = new ArrayList<>(fit.warnings());
        if (fits.free.separated()) {
            warnings.add("The unrestricted fit is separated, so the large-sample laws may be poor"
                    + (nullDraws > 0 ? "." : "; prefer a simulated null."));
        }
        Hypothesis.Geometry geometry = geometry(fits.problem, fits.tight);
        MixtureLaws laws = laws(fits, geometry.background());
        boolean ordered = geometry.inequalities().length > 0;
        boolean saturated = laws.degrees() <= 0;
        Checks.require(
                !saturated || (ordered && laws.gaussian()),
                "the unrestricted model fits every row, so there is no dispersion to test with");
        if (saturated) {
            warnings.add(
                    "There is no type B test: the unrestricted model fits every row, so it gives no estimate of the variance.");
        }
        double d0 = fits.tight.model().deviance();
        double d1 = fits.held.model().deviance();
        double d2 = fits.free.model().deviance();
        Map<TestReport.Kind, TestResult> results = new EnumMap<>(TestReport.Kind.class);
        if (!ordered) {
            results.put(TestReport.Kind.EQUALITY, laws.equality(d1, d2, geometry.equalities()));
        } else {
            MixingWeights atNull = nullDraws > 0
                    ? MixingWeights.of(1)
                    : MixingWeights.ofRows(geometry.inequalities(), draws, simulation);
            results.put(TestReport.Kind.A, laws.typeA(d0, d1, atNull, geometry.equalities()));
            if (!saturated) {
                boolean same = nullDraws > 0 || fit.estimate().family().isLinear();
                results.put(
                        TestReport.Kind.B,
                        laws.typeB(
                                d1,
                                d2,
                                same
                                        ? atNull
                                        : MixingWeights.ofRows(
                                                geometry(fits.problem, fits.free)
                                                        .inequalities(),
                                                draws,
                                                simulation),
                                geometry.equalities()));
            }
        }
        if (nullDraws > 0) {
            simulate(fits, geometry.background(), results, simulation, warnings);
        }
        return new TestReport(results, notes, warnings);
    }

    private double[] statistics(Fits fits, int background) {
        MixtureLaws laws = laws(fits, background);
        return new double[] {
            laws.statisticA(fits.tight.model().deviance(), fits.held.model().deviance()),
            laws.statisticB(fits.held.model().deviance(), fits.free.model().deviance())
        };
    }

    /** Replaces the p-values by the shares of samples from fit 0, the least favourable null, that are as extreme. */
    private void simulate(
            Fits fits,
            int background,
            Map<TestReport.Kind, TestResult> results,
            Simulation simulation,
            List<String> warnings) {
        Resampler resampler = new Resampler(fit);
        Function<RandomGenerator, Problem> source = resampler.about(
                fits.tight, fit.estimate().family().loss() == null ? Scheme.PARAMETRIC : Scheme.RESIDUAL);
        double[][] samples = Replicates.run(
                simulation, nullDraws, random -> statistics(fits(source.apply(random)), background), warnings);
        double[] observed = statistics(fits, background);
        results.replaceAll((kind, result) -> {
            int which = kind == TestReport.Kind.A ? 0 : 1;
            double p = (1.0
                            + (double) Arrays.stream(samples)
                                    .filter(sample -> sample[which] >= observed[which] * (1 - 1e-9))
                                    .count())
                    / (1 + samples.length);
            return new TestResult(
                    result.nullHypothesis(),
                    result.alternative(),
                    result.statistic(),
                    p,
                    Math.sqrt(p * (1 - p) / samples.length),
                    null);
        });
        notes.add("The p-values come from " + samples.length + " samples simulated under the null hypothesis.");
    }
}
