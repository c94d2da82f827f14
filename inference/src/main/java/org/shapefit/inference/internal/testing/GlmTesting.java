package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.mixture.Projections;
import org.shapefit.inference.internal.shape.ShapeTest;
import org.shapefit.inference.internal.simulation.Simulation;

/** Chooses and runs the tests of one hypothesis about a GLM. */
public final class GlmTesting {
    /**
     * The large-sample laws want this many events for each parameter (Peduzzi and others, 1996), or the root of their
     * number if that is more, since each adds its own small bias to a deviance.
     */
    private static final int EVENTS_PER_PARAMETER = 10;

    /** They treat a negative binomial's size as known, which wants this many rows for each parameter. */
    private static final int ROWS_FOR_A_SIZE = 30;

    /** Beyond this product of rows and parameters, a simulated null would take minutes, so it is not the default. */
    private static final long MOST_SIMULATED = 20_000;

    /** A residual this small beside the responses' spread is zero but for the fit's own accuracy. */
    private static final double ON_FIT = 1e-8;

    private static final String FREED =
            "The model's other inequalities were freed in every fit, as the mixture law needs.";

    private final FitView given;
    private final FitView fit;
    private final Function<FitView, Question> ask;
    private final int nullDraws;
    private final Findings findings;

    /** The term under test, or −1. */
    private final int term;

    /** Whether that term gave way to a small basis, whose misfit must not count against its shape. */
    private final boolean replaced;

    /** The terms that gave way. */
    private final Set<Integer> pooled;

    private GlmTesting(
            FitView given, int term, List<Restriction> statements, int nullDraws, Function<FitView, Question> ask) {
        this.given = given;
        this.ask = ask;
        this.term = term;
        this.nullDraws = nullDraws;
        findings =
                new Findings(new EnumMap<>(Findings.Kind.class), new ArrayList<>(), new ArrayList<>(given.warnings()));
        Checks.require(
                nullDraws == 0 || !given.robustness().sandwich(),
                "a simulated null draws independent errors of one law, so it cannot go with robust or clustered errors");
        SmallBasis small = SmallBasis.of(given, term, statements, findings.notes());
        fit = small.fit();
        pooled = small.replaced();
        replaced = pooled.contains(term);
    }

    private Hypothesis hypothesis(Question question) {
        Hypothesis.checkSize(question.tested.size(), fit.best().beta().length);
        Checks.require(
                fit.best().rank() < fit.moments().count()
                        || IntStream.range(0, fit.model().terms().size()).noneMatch(fit::needsShape),
                Hypothesis.ALIASED);
        return Hypothesis.of(withinData(question.tested), fit.best(), question.claim);
    }

    /** The curves of a factor's levels share their range, of which a level's rows may cover only a part. */
    private List<Restriction> withinData(List<Restriction> tested) {
        List<Restriction> known = tested.stream()
                .filter(restriction -> fit.best().determines(restriction.row()))
                .toList();
        List<Effect> terms = fit.model().terms();
        if (known.isEmpty()
                || known.size() == tested.size()
                || IntStream.range(0, terms.size())
                        .noneMatch(t -> terms.get(t).parts() > 1 && fit.involves(tested, t))) {
            return tested;
        }
        findings.notes().add("Stretches on which a level has no rows were left out of the hypothesis.");
        return known;
    }

    /** The constraints under test, what they claim, and the model's other constraints. */
    private record Question(List<Restriction> tested, Claim claim, List<Restriction> others) {}

    /** Tests a term's shape or variance, or for a term with neither that it has no effect. */
    public static Findings ofTerm(FitView given, String name, int nullDraws, int draws, Simulation simulation) {
        int index = given.model().find(name);
        return given.model().terms().get(index).isRandom()
                ? VarianceTesting.test(given, index, nullDraws, simulation)
                : ofTerm(given, index, nullDraws).run(draws, simulation);
    }

    /**
     * Tests a term of a fit whose rows are not in memory. A type B that needs the rows comes from the fit to a sample
     * of them.
     */
    public static Findings ofTerm(
            FitView whole, Supplier<FitView> sample, String name, int nullDraws, int draws, Simulation simulation) {
        Checks.require(
                nullDraws == 0,
                "a simulated null needs all the rows in memory, and these "
                        + whole.moments().count() + " are too many");
        Findings findings = ofTerm(whole, name, 0, draws, simulation);
        if (!findings.verdicts().containsKey(Findings.Kind.A)
                || findings.verdicts().containsKey(Findings.Kind.B)
                || whole.model().terms().get(whole.model().find(name)).isRandom()) {
            return findings;
        }
        try {
            FitView part = sample.get();
            Findings local = ofTerm(part, name, 0, draws, simulation);
            Optional.ofNullable(local.verdicts().get(Findings.Kind.B))
                    .ifPresent(verdict -> findings.verdicts().put(Findings.Kind.B, verdict));
            findings.notes()
                    .add("Type B took a random sample of " + part.moments().count() + " of the "
                            + whole.moments().count() + " rows, so it may miss a departure that all would show.");
            local.warnings().stream()
                    .filter(warning -> !whole.warnings().contains(warning))
                    .forEach(warning -> findings.warnings().add("In the sample: " + warning));
        } catch (IllegalArgumentException | SolverException fault) {
            findings.warnings()
                    .add("There is no type B test, since it failed on a sample of the rows: " + fault.getMessage());
        }
        return findings;
    }

    private static GlmTesting ofTerm(FitView given, int index, int nullDraws) {
        return new GlmTesting(given, index, List.of(), nullDraws, fit -> {
            Effect term = fit.model().terms().get(index);
            List<Restriction> shape = fit.shapeOf(index);
            return shape.isEmpty()
                    ? new Question(
                            fit.noEffect(index),
                            new Claim(term.label() + " has no effect", ""),
                            fit.restrictionsBeside(index))
                    : new Question(shape, term.claim(), fit.restrictionsBeside(index));
        });
    }

    /** Prepares the test of a monotone term's order among its first few values alone. */
    public static GlmTesting ofFirstSteps(FitView given, int term, int steps, int nullDraws) {
        return new GlmTesting(
                given,
                -1,
                given.shapeOf(term),
                nullDraws,
                fit -> new Question(
                        fit.shapeOf(term).subList(0, steps),
                        fit.model().terms().get(term).claim(),
                        fit.restrictionsBeside(term)));
    }

    /** Prepares the test of some statements. */
    public static GlmTesting of(FitView given, Constraint statement, int nullDraws) {
        return new GlmTesting(
                given,
                -1,
                Access.get().resolve(given, statement),
                nullDraws,
                fit -> new Question(
                        Access.get().resolve(fit, statement),
                        Hypothesis.claim(statement.toString()),
                        fit.restrictions()));
    }

    private double[][] dense(List<Restriction> restrictions) {
        return Matrices.of(
                restrictions.size(),
                i -> restrictions.get(i).row().dense(fit.best().beta().length));
    }

    /** Runs the tests, with this many projections for weights that have no formula. */
    public Findings run(int draws, Simulation simulation) {
        boolean simulated = !fit.robustness().sandwich() && needsSimulation();
        if (!simulated && LargeTerm.suits(fit, term)) {
            if (!fit.restrictionsBeside(term).isEmpty()) {
                findings.notes().add(FREED);
            }
            LargeTerm.test(fit, term, simulation, findings);
            if (!findings.verdicts().containsKey(Findings.Kind.B)) {
                testShape(given.shapedCurves(term), Double.POSITIVE_INFINITY, simulation);
            }
        } else {
            runOnRows(draws, simulated, simulation);
        }
        return findings;
    }

    /** Tests a hypothesis that is written out as rows on the coefficients. */
    private void runOnRows(int draws, boolean simulated, Simulation simulation) {
        Question question = ask.apply(fit);
        Hypothesis hypothesis = hypothesis(question);
        List<Restriction> others = question.others;
        List<Restriction> equalities =
                others.stream().filter(Restriction::isEquality).toList();
        Function<Refit, Hypothesis.Geometry> geometry = at -> hypothesis.geometry(at.whitening(), dense(equalities));
        boolean robust = fit.robustness().sandwich();
        boolean wald = robust || (!simulated && fit.model().law().isLoss());
        if (others.size() > equalities.size()) {
            findings.notes().add(simulated ? "The model's other inequalities were kept in every fit." : FREED);
        }
        List<Restriction> kept = simulated ? others : equalities;
        Refit free = fit.best().afresh(kept);
        NestedFits fits = wald ? new NestedFits(free, free, free) : NestedFits.of(free, hypothesis, kept);
        if (wald && free.law().isLoss() && fit.isLocal()) {
            warnOfTies(free);
        }
        if (fits.free().isSeparated() && !simulated) {
            findings.warnings()
                    .add("The unrestricted fit is separated, so the large-sample laws may be poor"
                            + (robust ? "." : "; prefer a simulated null."));
        }
        Hypothesis.Geometry atNull = geometry.apply(fits.tight());
        MixtureLaws laws = fits.laws(hypothesis, atNull.background());
        double degrees = fit.hasVariances()
                ? question.tested.stream()
                        .mapToDouble(row -> fit.sampling().degrees(row.row()))
                        .min()
                        .orElseThrow()
                : Double.POSITIVE_INFINITY;
        laws = fit.hasVariances() && !simulated ? laws.on(degrees) : laws;
        List<ShapedCurve> curves =
                term >= 0 && (replaced || laws.degrees() <= 0) ? given.shapedCurves(term) : List.of();
        Checks.require(
                laws.degrees() > 0 || (atNull.inequalities().length > 0 && laws.form() == MixtureLaws.Form.NORMAL),
                "the unrestricted model fits every row, so there is no dispersion to test with");
        Function<double[][], Mixture> weigh =
                rows -> simulated ? Mixture.exact(1) : Projections.weights(rows, draws, simulation);
        boolean atNullServes =
                simulated || !curves.isEmpty() || fits.free().law().isLeastSquares();
        findings.verdicts()
                .putAll(
                        wald
                                ? WaldTesting.of(
                                        free,
                                        robust ? MixtureLaws.Form.SANDWICH : MixtureLaws.Form.WALD,
                                        hypothesis,
                                        atNull,
                                        weigh)
                                : laws.verdicts(
                                        fits.deviances(),
                                        atNull,
                                        () -> atNullServes ? atNull : geometry.apply(fits.free()),
                                        weigh));
        boolean shaped = findings.verdicts().containsKey(Findings.Kind.A);
        if (!curves.isEmpty() || (replaced && (!fit.isLocal() || misfits(fits.free())))) {
            findings.verdicts().remove(Findings.Kind.B);
        }
        if (simulated) {
            new SimulatedNull(fit, hypothesis, kept, atNull.background()).apply(fits, nullDraws, simulation, findings);
        }
        if (shaped && !replaced && laws.degrees() >= 1) {
            SamplingLaw sampling = free.sampling();
            StrictTest.of(
                            hypothesis,
                            free.beta(),
                            row -> sampling.standardError(SparseRow.of(row)),
                            row -> sampling.degrees(SparseRow.of(row)))
                    .ifPresent(verdict -> findings.verdicts().put(Findings.Kind.C, verdict));
        }
        if (shaped && fit.isLocal()) {
            testShape(curves, degrees, simulation);
            if (!findings.verdicts().containsKey(Findings.Kind.B)) {
                findings.warnings()
                        .add(
                                "There is no type B test: "
                                        + (curves.isEmpty() && replaced
                                                ? "the small basis that it needs fits this term poorly, and that misfit would pass for evidence against the shape."
                                                : "the unrestricted model fits every row, so it gives no estimate of the variance."));
            }
        }
    }

    /** Says whether the null is to be simulated, and warns where it should be and cannot. */
    private boolean needsSimulation() {
        Distribution law = fit.model().law();
        int parameters = fit.best().rank();
        long rows = fit.moments().count();
        if (nullDraws > 0 || law.isLoss()) {
            return nullDraws > 0 || rows * parameters <= MOST_SIMULATED;
        }
        boolean fewEvents =
                law.events(fit.moments()) < Math.max(EVENTS_PER_PARAMETER, Math.sqrt(parameters)) * parameters;
        boolean roughSize =
                law.hasKnownDispersion() && law.ownParameters() > 0 && rows < (long) ROWS_FOR_A_SIZE * parameters;
        if (!fewEvents && !roughSize) {
            return false;
        }
        String cause = fewEvents
                ? "There are few events for " + Spelling.count(parameters, "parameter")
                : "The negative binomial's size comes from few rows";
        boolean drawable = fit.isLocal() && Arrays.stream(fit.weights()).allMatch(law::canDraw);
        if (drawable && rows * parameters <= MOST_SIMULATED) {
            findings.notes().add(cause + ", so the null was simulated.");
            return true;
        }
        findings.warnings()
                .add(cause + ", so the large-sample laws may be poor"
                        + (drawable ? "; prefer a simulated null." : "."));
        return false;
    }

    /** A quantile's Wald test rests on the errors' density, which responses that pile up on the fit do not have. */
    private void warnOfTies(Refit free) {
        double[] residuals = Vectors.minus(fit.responses(), free.means(fit.rows()));
        long on = Arrays.stream(residuals)
                .filter(residual -> Math.abs(residual) <= ON_FIT * free.unit())
                .count();
        if (on > free.rank() + Math.sqrt(residuals.length)) {
            findings.warnings()
                    .add("The fit passes through " + on
                            + " tied responses, so the Wald test may be poor; prefer a family for discrete data.");
        }
    }

    /** Says whether the user's own fit, which has the shape, has a lower AIC than the free fit on the small basis. */
    private boolean misfits(Refit free) {
        double own = given.best().deviance();
        double random = IntStream.range(0, fit.model().terms().size())
                .filter(t -> fit.model().terms().get(t).isRandom())
                .mapToDouble(fit::degrees)
                .sum();
        double dispersion = free.law().isLoss() ? own / given.moments().count() : given.dispersion();
        return own + 2 * dispersion * given.edf() < free.deviance() + 2 * dispersion * (free.rank() + random)
                && own < free.deviance();
    }

    /**
     * Several levels' curves are tested one by one, and the least p-value is multiplied by their number (Bonferroni).
     */
    private void testShape(List<ShapedCurve> curves, double degrees, Simulation simulation) {
        if (curves.isEmpty()) {
            return;
        }
        List<Effect> beside = new ArrayList<>(fit.model().terms());
        beside.remove(term);
        beside.removeIf(Effect::isRandom);
        // An unsmoothed fit follows the noise, so its working weights would not do.
        FitView smooth = given.smoothed(pooled);
        List<ShapeTest.Result> results = curves.stream()
                .filter(curve -> curve.shape() != null)
                .map(curve -> new ShapeTest(smooth, curve, curves, beside))
                .filter(ShapeTest::isPossible)
                .map(test -> test.run(degrees, simulation))
                .toList();
        int count = results.size();
        results.stream()
                .min(Comparator.comparingDouble(ShapeTest.Result::pValue))
                .ifPresent(result -> findings.verdicts()
                        .put(
                                Findings.Kind.B,
                                new Verdict(
                                        given.model().terms().get(term).claim().text(),
                                        MixtureLaws.ANYTHING,
                                        "distance from the shape on " + result.functions() + " functions",
                                        result.statistic(),
                                        (result.sizes().size() > 1
                                                        ? "the least p on " + Spelling.list(result.sizes())
                                                                + " functions, "
                                                        : "")
                                                + "simulated under a flat curve"
                                                + (count > 1 ? ", times the " + count + " levels" : ""),
                                        Math.min(1, count * result.pValue()),
                                        count * result.error(),
                                        null)));
    }
}
