package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.covariance.ClusteredSmoothing;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.design.Shrinkage;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.fit.IntegratedFit;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.groups.GroupPrior;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.response.ExponentialFamily;
import org.shapefit.glm.internal.response.Fitting;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OwnSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/** Takes a model from its terms to an estimate. */
final class Estimation {
    private Estimation() {}

    /** Fits the model, with each default basis as large as the data ask for. */
    static Estimate settled(ModelSpec spec, Rows rows, List<String> warnings, Problem.Guess guess) {
        return spec.shrinkage().isOfSlopes()
                ? PenaltyPath.fit(spec, grown(spec.withShrinkage(PenaltyPath.light(spec, rows)), rows, warnings, guess))
                : grown(spec, rows, warnings, guess);
    }

    private static Estimate grown(ModelSpec spec, Rows rows, List<String> warnings, Problem.Guess guess) {
        Estimate first = estimate(spec, rows, warnings, guess);
        // What rows of one cluster share would pass for detail in a curve.
        return spec.dependence().isClustered()
                ? ClusteredSmoothing.of(first, spec.robustness())
                : BasisSize.settle(
                        first,
                        (terms, smaller) -> estimate(
                                replaced(spec, terms),
                                rows,
                                new ArrayList<>(),
                                new Problem.Guess(smaller.smoothness().lambdas(), true)),
                        warnings);
    }

    /** Builds the terms as they are written and fits them, adding any warnings to the list. */
    static Estimate estimate(ModelSpec spec, Rows rows, List<String> warnings) {
        return estimate(spec, rows, warnings, Problem.Guess.NONE);
    }

    private static Estimate estimate(ModelSpec spec, Rows rows, List<String> warnings, Problem.Guess guess) {
        Progress.begin(guess.ofTheseRows() ? "growing the bases" : "building the terms");
        Responses responses = spec.outcome().of(rows);
        Design design = Design.of(spec, rows, warnings);
        List<Restriction> restrictions = design.restrictions(term -> true, spec.constraints());
        Progress.begin("summing the rows");
        Problem problem = new Problem(
                design,
                responses,
                ErrorStructure.of(spec.dependence(), rows, responses.outcome()),
                spec.shrinkage(),
                guess);
        checkFirth(problem);
        GroupPrior groups = GroupChecks.estimable(problem, warnings);
        return IntegratedFit.orWithoutIntegral(
                problem,
                own -> borrowing(spec, own, restrictions)
                        .orElseGet(() -> Fitter.fit(own, restrictions, own.givenLambdas(), groups))
                        .expected());
    }

    /**
     * Fits, roughly, a model of the same rows whose terms are much like another fit's. Those that are not new keep that
     * fit's λ.
     */
    static Estimate like(Estimate other, ModelSpec spec, Predicate<TermSpec> isNew) {
        Likelihood earlier = other.likelihood();
        Design design = Design.of(spec, earlier.rows(), new ArrayList<>());
        Problem problem =
                new Problem(design, earlier.responses(), earlier.errors(), spec.shrinkage(), Problem.Guess.NONE);
        PrimitiveIterator.OfDouble known =
                Arrays.stream(other.smoothness().lambdas()).iterator();
        double[] lambdas = problem.penalties().stream()
                .mapToDouble(penalty ->
                        isNew.test(design.terms().get(penalty.term()).spec()) ? penalty.given() : known.nextDouble())
                .toArray();
        List<Restriction> restrictions = design.restrictions(term -> true, spec.constraints());
        return Fitter.rough(problem, restrictions, lambdas, problem.groups().like(other.groups()), null);
    }

    /** Firth's penalty adds half an event to each free value, which would swamp values that have a row or two. */
    private static void checkFirth(Problem problem) {
        for (BuiltTerm term : problem.design().terms()) {
            Checks.require(
                    problem.shrinkage().kind() != Shrinkage.Kind.FIRTH
                            || !term.spec().isUnsmoothed()
                            || (problem.fewestKnots().isEmpty()
                                    && !Chain.needsShape(term.basis().size(), (long) problem.likelihood()
                                            .responses()
                                            .sum((y, weight, second) -> Math.max(1, second)))),
                    "Firth's penalty adds half an event at each value of the unsmoothed term "
                            + term.spec().label()
                            + ", which has too few rows at each for that; smooth it, or give it bins");
        }
    }

    /**
     * Returns the deviance with only the intercept and any offsets, under the fitted size, scale or ρ; without an
     * intercept, with the offsets alone.
     */
    static double nullDeviance(ModelSpec spec, Estimate estimate) {
        Likelihood likelihood = estimate.likelihood();
        Law law = estimate.law();
        Moments moments = likelihood.responses().moments();
        boolean correlated = !likelihood.isByRows();
        Fitting.OfFit deviance = (y, eta) -> law.deviance(y, eta);
        if (!spec.formula().intercept() || law.isPartial()) {
            double[] zeros = new double[estimate.beta().length];
            return !law.ownNames().isEmpty()
                    ? Double.NaN
                    : correlated
                            ? likelihood.expected(zeros, law).deviance()
                            : moments.weight() * likelihood.mean(zeros, deviance);
        }
        if (law instanceof ExponentialFamily
                && !correlated
                && spec.formula().offsets().isEmpty()) {
            double eta = law.link().apply(moments.mean());
            return moments.least() == moments.greatest()
                    ? 0
                    : likelihood.responses().sum((y, weight, second) -> weight * law.deviance(y, eta));
        }
        ModelSpec plain = replaced(spec, List.of())
                .withOptions(spec.extrapolation(), List.of())
                .withResponse(law.ownNames().isEmpty() ? law.withLink(law.link()) : spec.law(), spec.weighting());
        Responses responses = new Responses(plain.outcome(), likelihood.rows(), moments);
        Estimate constant = Fitter.mode(
                new Problem(
                        Design.of(plain, likelihood.rows(), new ArrayList<>()),
                        responses,
                        likelihood.errors(),
                        Shrinkage.NONE,
                        Problem.Guess.NONE),
                List.of(),
                new double[0],
                GroupPrior.NONE);
        return law.isLoss()
                ? moments.weight() * constant.likelihood().mean(constant.beta(), deviance)
                : constant.deviance();
    }

    /**
     * Without its constraints, a large unpenalised curve would fit nearly every row and leave REML nothing to judge the
     * other terms by. Their smoothing, and any ρ, then come from the model in which that curve is smoothed too.
     */
    private static Optional<Estimate> borrowing(ModelSpec spec, Problem problem, List<Restriction> restrictions) {
        List<BuiltTerm> terms = problem.design().terms();
        IntPredicate large = t -> !terms.get(t).basis().isParametric()
                && !terms.get(t).isPenalised()
                && !terms.get(t).restrictions().isEmpty()
                && Chain.needsShape(
                        terms.get(t).basis().size(), problem.likelihood().count())
                && !terms.get(t).spec().smoothed().equals(terms.get(t).spec());
        if (IntStream.range(0, terms.size()).noneMatch(large)
                || problem.likelihood().errors().parameters().size()
                                + problem.penalties(Penalty::isAutomatic).length
                                + problem.randomEffects()
                        == 0) {
            return Optional.empty();
        }
        List<TermSpec> specs = problem.design().predictor().terms();
        ModelSpec smoothed = replaced(
                spec, Lists.of(specs.size(), t -> large.test(t) ? specs.get(t).smoothed() : specs.get(t)));
        Estimate other = estimate(
                smoothed.withOptions(spec.extrapolation(), List.of()),
                problem.likelihood().rows(),
                new ArrayList<>());
        double[] lambdas = Vectors.select(
                other.smoothness().lambdas(), other.problem().penalties(penalty -> !large.test(penalty.term())));
        ErrorStructure errors = other.likelihood().errors();
        return Optional.of(Fitter.mode(
                errors.parameters().isEmpty()
                        ? problem
                        : problem.with(problem.likelihood().responses(), errors),
                restrictions,
                lambdas.length == problem.penalties().size() ? lambdas : problem.givenLambdas(),
                problem.groups().like(other.groups())));
    }

    /** Returns the model with each built term's place taken by another. */
    static ModelSpec replaced(ModelSpec spec, List<TermSpec> terms) {
        return spec.withFormula(spec.formula()
                .withTerms(Lists.filter(terms, term -> !(term instanceof Intercept || term instanceof OwnSpec))));
    }

    /** Returns the model of {@link Fit#withGroupMeans}. */
    static ModelSpec withGroupMeans(ModelSpec spec, Estimate estimate, List<String> columns) {
        List<TermSpec> terms = new ArrayList<>(Lists.filter(
                estimate.design().predictor().terms(),
                term -> term.isRandom()
                        || term.variables().stream()
                                .filter(variable -> !(variable instanceof Missing))
                                .flatMap(Expression::columns)
                                .noneMatch(columns.get(0)::equals)));
        columns.stream()
                .map(column -> LinearSpec.of(new Expression.Name(column), true))
                .reduce(LinearSpec::times)
                .ifPresent(terms::add);
        // The groups' means take the place of the intercept and of the terms in these columns, with their constraints.
        Design design = estimate.design();
        List<TermSpec> old = design.predictor().terms();
        int[] replaced = Vectors.which(
                old.size(),
                t -> (design.hasIntercept()
                                ? t == 0
                                : design.terms().get(t).basis().spansConstant())
                        || old.get(t).variables().stream()
                                .flatMap(Expression::columns)
                                .anyMatch(columns::contains));
        List<LinearForm.Comparison> constraints = Lists.filter(spec.constraints(), statement -> {
            List<Restriction> rows = design.restrictions(none -> false, List.of(statement));
            return Arrays.stream(replaced).noneMatch(t -> design.involves(rows, t));
        });
        return replaced(spec, terms)
                .withOptions(spec.extrapolation(), constraints)
                .withShrinkage(Shrinkage.NONE);
    }

    /** Fits a model of the same rows whose penalised terms are all among another fit's, with that fit's λ. */
    static Estimate withSameSmoothing(Estimate other, ModelSpec spec) {
        Likelihood earlier = other.likelihood();
        Design design = Design.of(spec, earlier.rows(), new ArrayList<>());
        Problem problem =
                new Problem(design, earlier.responses(), earlier.errors(), spec.shrinkage(), Problem.Guess.NONE);
        List<TermSpec> before = other.design().predictor().terms();
        int[] kept = other.problem().penalties(own -> spec.formula().terms().contains(before.get(own.term())));
        return Fitter.fit(
                        problem,
                        design.restrictions(term -> true, spec.constraints()),
                        Vectors.select(other.smoothness().lambdas(), kept),
                        problem.groups())
                .expected();
    }
}
