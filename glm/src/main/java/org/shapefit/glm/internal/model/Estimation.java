package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Dependence;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Autocorrelation;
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
import org.shapefit.glm.internal.working.SerialErrors;
import org.shapefit.glm.internal.working.Series;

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
        Problem problem = new Problem(design, rows, outcome, responses, errors(spec.dependence(), rows, outcome));
        for (Penalty penalty : problem.penalties()) {
            Checks.require(
                    !penalty.random()
                            || spec.law().hasKnownDispersion()
                            || penalty.rank() < problem.count()
                            || design.terms()
                                            .get(penalty.term())
                                            .spec()
                                            .variables()
                                            .size()
                                    > design.terms()
                                            .get(penalty.term())
                                            .spec()
                                            .subjects()
                                            .size(),
                    design.terms().get(penalty.term()).spec().label()
                            + " has a group for every row, so its variance cannot be told from that of the errors");
        }
        return borrowing(spec, problem, restrictions)
                .orElseGet(() -> Autocorrelation.fit(problem, restrictions, null))
                .expected();
    }

    /** A serial correlation starts at 0. */
    private static @Nullable Whitener errors(Dependence dependence, Rows rows, Outcome outcome) {
        if (dependence.time() != null) {
            Frame frame = ((LocalRows) rows).frame();
            return new SerialErrors(
                    Series.of(frame, dependence.time(), dependence.asked().clusters()),
                    outcome.read(frame).weights(),
                    0);
        }
        return dependence.covariance() == null ? null : Cholesky.require("covariance", dependence.covariance());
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
                && Chain.needsShape(terms.get(t).basis().size(), problem.count())
                && !terms.get(t).spec().smoothed().equals(terms.get(t).spec());
        if (IntStream.range(0, terms.size()).noneMatch(large)
                || (spec.dependence().time() == null
                        && problem.penalties().stream().noneMatch(Penalty::isAutomatic))) {
            return Optional.empty();
        }
        ModelSpec smoothed = replaced(
                spec,
                IntStream.range(0, terms.size())
                        .mapToObj(t -> large.test(t)
                                ? terms.get(t).spec().smoothed()
                                : terms.get(t).spec())
                        .toList());
        Estimate other =
                estimate(smoothed.withOptions(spec.extrapolation(), List.of()), problem.rows(), new ArrayList<>());
        List<Penalty> all = other.problem().penalties();
        double[] lambdas = IntStream.range(0, all.size())
                .filter(a -> !large.test(all.get(a).term()))
                .mapToDouble(a -> other.smoothness().lambdas()[a])
                .toArray();
        return Optional.of(Fitter.fit(
                other.problem().errorCovariance() instanceof SerialErrors serial ? problem.withErrors(serial) : problem,
                restrictions,
                lambdas.length == problem.penalties().size() ? lambdas : null));
    }

    /** Returns the model with each built term's place taken by another. */
    static ModelSpec replaced(ModelSpec spec, List<TermSpec> terms) {
        return spec.withFormula(spec.formula()
                .withTerms(terms.stream()
                        .filter(term -> !(term instanceof Intercept || term instanceof OwnSpec))
                        .toList()));
    }
}
