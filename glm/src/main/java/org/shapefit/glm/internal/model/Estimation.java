package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.OwnSpec;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.glm.internal.working.Penalty;
import org.shapefit.glm.internal.working.Problem;

/** Takes a model from its terms to an estimate. */
final class Estimation {
    private Estimation() {}

    /** Fits the model, with each default basis as large as the data ask for. */
    static Estimate settled(ModelSpec spec, Rows rows, List<String> warnings) {
        Estimate first = estimate(spec, rows, warnings);
        // What rows of one cluster share would pass for detail in a curve.
        return spec.robustness().clusters() != null
                ? first
                : BasisSize.settle(first, terms -> estimate(replaced(spec, terms), rows, new ArrayList<>()), warnings);
    }

    /** Builds the terms as they are written and fits them, adding any warnings to the list. */
    static Estimate estimate(ModelSpec spec, Rows rows, List<String> warnings) {
        Outcome outcome = spec.outcome();
        Responses responses = outcome.of(rows);
        Design design = Design.of(spec, rows, warnings);
        List<Restriction> restrictions = design.restrictions(term -> true, spec.constraints());
        double[][] covariance = spec.covariance();
        Problem problem = new Problem(
                design,
                rows,
                outcome,
                responses,
                covariance == null ? null : Cholesky.require("covariance", covariance));
        return Fitter.fit(problem, restrictions, borrowedLambdas(spec, problem)).expected();
    }

    /**
     * Without its constraints, a large unpenalised curve would fit nearly every row and leave REML nothing to judge the
     * other terms by. Their smoothing then comes from the model in which that curve is smoothed too.
     */
    private static double @Nullable [] borrowedLambdas(ModelSpec spec, Problem problem) {
        List<BuiltTerm> terms = problem.design().terms();
        IntPredicate large = t -> !terms.get(t).basis().isParametric()
                && !terms.get(t).isPenalised()
                && !terms.get(t).restrictions().isEmpty()
                && Chain.needsShape(terms.get(t).basis().size(), problem.count())
                && !terms.get(t).spec().smoothed().equals(terms.get(t).spec());
        if (IntStream.range(0, terms.size()).noneMatch(large)
                || problem.penalties().stream().noneMatch(Penalty::isAutomatic)) {
            return null;
        }
        ModelSpec smoothed = replaced(
                spec,
                IntStream.range(0, terms.size())
                        .mapToObj(t -> large.test(t)
                                ? terms.get(t).spec().smoothed()
                                : terms.get(t).spec())
                        .toList());
        Estimate other = estimate(
                smoothed.withOptions(spec.extrapolation(), List.of(), spec.covariance()),
                problem.rows(),
                new ArrayList<>());
        List<Penalty> all = other.problem().penalties();
        double[] lambdas = IntStream.range(0, all.size())
                .filter(a -> !large.test(all.get(a).term()))
                .mapToDouble(a -> other.smoothness().lambdas()[a])
                .toArray();
        return lambdas.length == problem.penalties().size() ? lambdas : null;
    }

    /** Returns the model with each built term's place taken by another. */
    static ModelSpec replaced(ModelSpec spec, List<TermSpec> terms) {
        return spec.withFormula(spec.formula()
                .withTerms(terms.stream()
                        .filter(term -> !(term instanceof Intercept || term instanceof OwnSpec))
                        .toList()));
    }
}
