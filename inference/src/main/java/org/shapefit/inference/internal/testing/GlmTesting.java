package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.glm.internal.spi.TermView;
import org.shapefit.inference.internal.mixture.Mixture;
import org.shapefit.inference.internal.shape.ShapeTest;

/** Runs the tests of one hypothesis about a GLM, by its {@link TestPlan}. */
public final class GlmTesting {
    /** A residual this small beside the responses' spread is zero but for the fit's own accuracy. */
    private static final double ON_FIT = 1e-8;

    /** With three degrees of freedom for each function of the largest space, no curve can take much of a variance. */
    private static final int ENOUGH_DEGREES = 3 * ShapeTest.LARGEST;

    /** A p-value above this is nobody's evidence, so it misleads none by being too small. */
    private static final double SUGGESTIVE = 0.1;

    private final Findings findings;
    private final TestPlan plan;
    private final Effort effort;

    /** The fit on the plan's basis. */
    private final FitView fit;

    private GlmTesting(FitView given, int term, Function<FitView, List<Restriction>> statements, Effort effort) {
        this.effort = effort;
        findings = Findings.of(given.doubts());
        plan = TestPlan.of(given, term, statements, effort, findings);
        fit = plan.basis().fit();
    }

    /** Tests a term's shape or variance, or for a term with neither that it has no effect. */
    public static Findings ofTerm(FitView given, String name, Effort effort) {
        int index = given.model().find(name);
        if (given.term(index).effect().isRandom()) {
            return VarianceTesting.test(given, index, name, effort);
        }
        GlmTesting test = new GlmTesting(given, index, any -> List.of(), effort);
        TermView term = test.fit.term(index);
        return term.shape().isEmpty()
                ? test.run(term::noEffect, new Claim(term.effect().label() + " has no effect", ""), index)
                : test.run(term::shape, term.effect().claim(), index);
    }

    /** Does the same for rows that are not in memory. A type B that needs them comes from the fit to a sample. */
    public static Findings ofTerm(FitView whole, Supplier<FitView> sample, String name, Effort effort) {
        Checks.require(
                effort.samples() == 0,
                "a simulated null needs all the rows in memory, and these " + whole.count() + " are too many");
        Findings findings = ofTerm(whole, name, effort);
        if (!findings.has(Findings.Kind.A)
                || findings.has(Findings.Kind.B)
                || whole.term(whole.model().find(name)).effect().isRandom()) {
            return findings;
        }
        try {
            FitView part = sample.get();
            Findings local = ofTerm(part, name, effort);
            findings.verdicts()
                    .compute(Findings.Kind.B, (kind, none) -> local.verdicts().get(kind));
            findings.notes()
                    .add("Type B took a random sample of " + part.count() + " of the " + whole.count()
                            + " rows, so it may miss a departure that all would show.");
            local.warnings().stream()
                    .filter(warning -> !whole.warnings().contains(warning))
                    .forEach(warning -> findings.warnings().add("In the sample: " + warning));
        } catch (IllegalArgumentException | SolverException fault) {
            findings.warnings()
                    .add("There is no type B test, since it failed on a sample of the rows: " + fault.getMessage());
        }
        return findings;
    }

    /** Tests a monotone term's order among its first few values alone. */
    public static Findings ofFirstSteps(FitView given, int index, int steps, Effort effort) {
        GlmTesting test = new GlmTesting(given, -1, own -> own.term(index).shape(), effort);
        TermView term = test.fit.term(index);
        return test.run(() -> term.shape().subList(0, steps), term.effect().claim(), index);
    }

    /** Tests some statements. */
    public static Findings of(FitView given, Constraint statement, Effort effort) {
        GlmTesting test = new GlmTesting(given, -1, own -> Access.get().resolve(own, statement), effort);
        return test.run(() -> Access.get().resolve(test.fit, statement), Hypothesis.claim(statement.toString()), -1);
    }

    /** Tests some constraints, beside all the model's own but the shape of one term. */
    private Findings run(Supplier<List<Restriction>> tested, Claim claim, int term) {
        List<Restriction> others = fit.restrictions(t -> t != term);
        boolean simulated = plan.reference() == TestPlan.Reference.SIMULATED;
        if (!others.stream().allMatch(Restriction::isEquality)) {
            findings.notes()
                    .add("The model's other inequalities were "
                            + (simulated ? "kept in every fit." : "freed in every fit, as the mixture law needs."));
        }
        if (plan.reference() != TestPlan.Reference.LARGE_TERM) {
            onRows(tested.get(), claim, simulated ? others : Lists.filter(others, Restriction::isEquality));
            return findings;
        }
        LargeTerm.test(fit, term, effort.simulation(), findings);
        if (!findings.has(Findings.Kind.B)) {
            testShape(plan.given().term(term).curves(), Double.POSITIVE_INFINITY);
        }
        return findings;
    }

    /** Tests a hypothesis that is written out as rows on the coefficients, with some other constraints in force. */
    private void onRows(List<Restriction> tested, Claim claim, List<Restriction> kept) {
        Hypothesis hypothesis = hypothesis(tested, claim);
        Refit free = fit.best().afresh(kept);
        double[][] equalities = Hypothesis.dense(Restriction.equalities(kept), free);
        boolean byDistance =
                plan.reference() == TestPlan.Reference.WALD || plan.reference() == TestPlan.Reference.SANDWICH;
        NestedFits fits = byDistance ? new NestedFits(free, free, free) : NestedFits.of(free, hypothesis, kept);
        warnOf(free);
        Hypothesis.Geometry atNull = hypothesis.geometry(fits.tight().whitening(), equalities);
        MixtureLaws laws = fits.laws(hypothesis, atNull.background());
        SparseRow weakest = fit.hasVariances() || fit.robustness().sandwich()
                ? DegreesBudget.weakest(free.sampling(), Lists.filter(tested, row -> free.determines(row.row())))
                : null;
        double degrees =
                weakest == null ? Double.POSITIVE_INFINITY : free.sampling().degrees(weakest);
        if (DegreesBudget.isSpent(degrees)) {
            findings.warnings()
                    .add(
                            "The terms leave at most one degree of freedom for the variance that this test rests on, so its p-value cannot be trusted. It needs more groups than coefficients that differ between them, or a longer series.");
        }
        Checks.require(
                laws.degrees() > 0
                        || (atNull.inequalities().length > 0
                                && laws.form() == MixtureLaws.Form.NORMAL
                                && !fit.hasVariances()),
                "the unrestricted model fits every row, so there is no dispersion to test with");
        List<ShapedCurve> curves = plan.term() >= 0 && (plan.isReplaced() || laws.degrees() <= 0)
                ? plan.given().term(plan.term()).curves()
                : List.of();
        // Type B's weights are those at the free fit, unless they are the null's too or will not be used.
        Supplier<Hypothesis.Geometry> atFree =
                () -> !curves.isEmpty() || free.law().isLeastSquares()
                        ? atNull
                        : hypothesis.geometry(free.whitening(), equalities);
        findings.verdicts()
                .putAll(
                        switch (plan.reference()) {
                            case WALD ->
                                WaldTesting.of(
                                        free, MixtureLaws.Form.WALD, hypothesis, atNull, degrees, effort::weights);
                            case SANDWICH ->
                                WaldTesting.of(
                                        free, MixtureLaws.Form.SANDWICH, hypothesis, atNull, degrees, effort::weights);
                            case SIMULATED ->
                                laws.verdicts(fits.deviances(), atNull, () -> atNull, rows -> Mixture.exact(1));
                            default ->
                                (weakest == null ? laws : fits.withVariances(laws, weakest))
                                        .verdicts(fits.deviances(), atNull, atFree, effort::weights);
                        });
        if (!curves.isEmpty() || (plan.isReplaced() && (fit.local().isEmpty() || misfits(free)))) {
            findings.verdicts().remove(Findings.Kind.B);
        }
        if (plan.reference() == TestPlan.Reference.SIMULATED) {
            new SimulatedNull(fit, hypothesis, kept, atNull.background()).apply(fits, effort, findings);
        }
        if (findings.has(Findings.Kind.A) && !plan.isReplaced() && laws.degrees() >= 1) {
            SamplingLaw sampling = free.sampling();
            StrictTest.of(
                            hypothesis,
                            free.beta(),
                            row -> sampling.standardError(SparseRow.of(row))
                                    * Math.sqrt(sampling.understatement(SparseRow.of(row))),
                            row -> sampling.degrees(SparseRow.of(row)))
                    .ifPresent(verdict -> findings.verdicts().put(Findings.Kind.C, verdict));
        }
        if (findings.has(Findings.Kind.A) && fit.local().isPresent()) {
            testShape(curves, degrees);
            if (!findings.has(Findings.Kind.B)) {
                String cause = curves.isEmpty() && plan.isReplaced()
                        ? "the small basis that it needs fits this term poorly, and that misfit would pass for evidence against the shape."
                        : "the unrestricted model fits every " + (fit.hasVariances() ? "independent unit" : "row")
                                + ", so it gives no estimate of the variance.";
                findings.warnings().add("There is no type B test: " + cause);
            }
        }
    }

    private Hypothesis hypothesis(List<Restriction> tested, Claim claim) {
        Hypothesis.checkSize(tested.size(), fit.best().beta().length);
        Checks.require(fit.best().rank() < fit.count() || terms().noneMatch(TermView::needsShape), Hypothesis.ALIASED);
        // The curves of a factor's levels share their range, of which a level's rows may cover only a part.
        List<Restriction> known = Lists.filter(tested, restriction -> fit.best().determines(restriction.row()));
        boolean partly = !known.isEmpty()
                && known.size() < tested.size()
                && terms().anyMatch(term -> term.effect().parts() > 1 && term.isIn(tested));
        if (partly) {
            findings.notes().add("Stretches on which a level has no rows were left out of the hypothesis.");
        }
        return Hypothesis.of(partly ? known : tested, fit.best(), claim);
    }

    private Stream<TermView> terms() {
        return IntStream.range(0, fit.model().terms().size()).mapToObj(fit::term);
    }

    /** Warns of a free fit that the plan's law does not suit. */
    private void warnOf(Refit free) {
        if (free.isSeparated() && plan.reference() != TestPlan.Reference.SIMULATED) {
            String remedy = plan.reference() == TestPlan.Reference.SANDWICH ? "." : "; prefer a simulated null.";
            findings.warnings().add("The unrestricted fit is separated, so the large-sample laws may be poor" + remedy);
        }
        if (free.law().isLoss()
                && plan.reference() != TestPlan.Reference.SIMULATED
                && fit.local().isPresent()) {
            // A quantile's Wald test rests on the errors' density, which responses that pile up on the fit do not have.
            FittedData data = fit.local().orElseThrow().data();
            double[] residuals = Vectors.minus(data.responses(), free.etas(data.rows(), null));
            double[] on = Vectors.of(
                    residuals.length, i -> Math.abs(residuals[i]) <= ON_FIT * free.unit() ? data.counts()[i] : 0);
            if (Vectors.sum(on) > free.rank() + Math.sqrt((double) fit.count())) {
                findings.warnings()
                        .add("The fit passes through " + (long) Vectors.sum(on)
                                + " tied responses, so the Wald test may be poor; prefer a family for discrete data.");
            }
        }
    }

    /** Says whether the user's own fit, which has the shape, has a lower AIC than the free fit on the small basis. */
    private boolean misfits(Refit free) {
        FitView given = plan.given();
        double own = given.best().deviance();
        double random = terms().filter(term -> term.effect().isRandom())
                .mapToDouble(TermView::degrees)
                .sum();
        double dispersion = free.law().isLoss() ? own / given.count() : given.dispersion();
        return own + 2 * dispersion * given.edf() < free.deviance() + 2 * dispersion * (free.rank() + random)
                && own < free.deviance();
    }

    /** Each level's curve is tested alone, and the least p-value is multiplied by their number (Bonferroni). */
    private void testShape(List<ShapedCurve> curves, double degrees) {
        if (curves.isEmpty()) {
            return;
        }
        // An unsmoothed fit follows the noise, so its working weights would not do. Nor would a smoothed one's
        // variances that rest on few units, since its curve may have taken their noise.
        DegreesBudget budget = degrees < ENOUGH_DEGREES && fit.hasVariances()
                ? plan.basis().forShape(plan.given(), plan.term(), ShapeTest.LARGEST)
                : null;
        if (budget != null && DegreesBudget.isSpent(budget.left())) {
            return;
        }
        FitView smooth = budget != null
                ? budget.fit()
                : plan.given().smoothed(plan.basis().sizes()::containsKey);
        int largest = budget == null
                ? ShapeTest.LARGEST
                : (int) Objects.requireNonNull(budget.sizes().get(plan.term())).functions();
        double left = budget == null ? degrees : budget.left();
        List<Effect> beside =
                new ArrayList<>((budget == null ? fit : smooth).model().terms());
        beside.remove(plan.term());
        beside.removeIf(Effect::isRandom);
        List<ShapeTest.Result> results = curves.stream()
                .filter(curve -> curve.shape() != null)
                .map(curve -> new ShapeTest(smooth, curve, curves, beside, largest))
                .filter(ShapeTest::isPossible)
                .map(test -> test.run(left, effort.simulation()))
                .toList();
        int count = results.size();
        for (ShapeTest.Result least :
                results.stream().min(Comparator.comparingDouble(ShapeTest.Result::pValue)).stream()
                        .toList()) {
            String law =
                    (least.sizes().size() > 1 ? "the least p on " + Spelling.list(least.sizes()) + " functions, " : "")
                            + "simulated under a flat curve" + (count > 1 ? ", times the " + count + " levels" : "");
            String name = "distance from the shape on " + least.functions() + " functions";
            String claim = plan.given().term(plan.term()).effect().claim().text();
            double p = Math.min(1, count * least.pValue());
            Verdict verdict = new Verdict(
                    claim, MixtureLaws.ANYTHING, name, least.statistic(), law, p, count * least.error(), null);
            findings.verdicts().put(Findings.Kind.B, verdict);
            if (budget != null
                    && p <= SUGGESTIVE
                    && fit.local().flatMap(LocalFit::errorCovariance).isPresent()) {
                findings.warnings()
                        .add(
                                "The series is short for errors so correlated, whose wandering can pass for a bend, so type B's p-value may be as little as half of what it should be. A longer series, or several, would settle it.");
            }
        }
    }
}
