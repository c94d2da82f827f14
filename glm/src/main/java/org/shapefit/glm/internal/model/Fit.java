package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.covariance.BandCovariance;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.glm.internal.working.Penalty;
import org.shapefit.glm.internal.working.Problem;

/** A finished fit, from any source of rows. */
public final class Fit implements FitView {
    /** With fewer residual degrees of freedom than this, the fit follows every row and gives no dispersion. */
    private static final double NO_DEGREES = 1e-6;

    private final ModelSpec spec;
    private final Problem problem;
    private final Estimate estimate;
    private final double[] degrees;
    private final double dispersion;
    private final double logLikelihood;
    private final Bridging bridging;
    private final FittedModel model;
    private final List<String> warnings;

    private Fit(ModelSpec spec, Estimate estimate, List<String> earlierWarnings) {
        this.spec = spec;
        this.estimate = estimate;
        problem = estimate.problem();
        Law law = estimate.law();
        degrees = estimate.degreesOfFreedom();
        double residualDegrees = problem.count() - Vectors.sum(degrees);
        dispersion = law.hasKnownDispersion()
                ? 1
                : residualDegrees > NO_DEGREES ? estimate.information().scatter() / residualDegrees : Double.NaN;
        Cholesky errors = problem.errorCovariance();
        logLikelihood = law.logLikelihood(problem.responses(), estimate.deviance())
                - (errors == null ? 0 : errors.logDeterminant() / 2);
        Uncertainty uncertainty =
                problem.design().predictor().size() > Uncertainty.MOST_COEFFICIENTS || !Double.isFinite(dispersion)
                        ? null
                        : BandCovariance.of(
                                estimate.posterior(estimate.bounds().equalities()),
                                IntStream.range(0, problem.penalties().size())
                                        .filter(a -> problem.penalties().get(a).isAutomatic())
                                        .toArray(),
                                dispersion,
                                law.hasKnownDispersion() ? Double.POSITIVE_INFINITY : residualDegrees);
        Separation separation = Separation.of(estimate);
        bridging = new Bridging(spec, estimate, separation);
        model = bridging.applyTo(FittedModel.of(spec, estimate, uncertainty));
        warnings = Stream.concat(earlierWarnings.stream(), FitWarnings.of(estimate, separation).stream())
                .distinct()
                .toList();
    }

    /** Fits a model. */
    public static Fit of(ModelSpec spec, Rows rows) {
        Outcome outcome = spec.outcome();
        Responses responses = outcome.of(rows);
        List<String> warnings = new ArrayList<>();
        Design design = Design.of(spec, rows, warnings);
        List<Restriction> restrictions = design.restrictions(term -> true, spec.constraints());
        double[][] covariance = spec.covariance();
        Problem problem = new Problem(
                design,
                rows,
                outcome,
                responses,
                covariance == null ? null : Cholesky.require("covariance", covariance));
        return new Fit(
                spec,
                Fitter.fit(problem, restrictions, borrowedLambdas(spec, problem))
                        .expected(),
                warnings);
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
                && terms.get(t).basis().size() > Math.max(4, problem.count() / 4)
                && !terms.get(t).spec().smoothed().equals(terms.get(t).spec());
        if (IntStream.range(0, terms.size()).noneMatch(large)
                || problem.penalties().stream().noneMatch(Penalty::isAutomatic)) {
            return null;
        }
        ModelSpec smoothed = replaced(
                spec,
                terms,
                t -> large.test(t)
                        ? terms.get(t).spec().smoothed()
                        : terms.get(t).spec());
        Estimate other =
                of(smoothed.withOptions(spec.extrapolation(), List.of(), spec.covariance()), problem.rows()).estimate;
        List<Penalty> all = other.problem().penalties();
        double[] lambdas = IntStream.range(0, all.size())
                .filter(a -> !large.test(all.get(a).term()))
                .mapToDouble(a -> other.smoothness().lambdas()[a])
                .toArray();
        return lambdas.length == problem.penalties().size() ? lambdas : null;
    }

    /** Returns the model with each built term's place taken by another. */
    private static ModelSpec replaced(ModelSpec spec, List<BuiltTerm> terms, IntFunction<TermSpec> term) {
        return spec.withFormula(spec.formula()
                .withTerms(IntStream.range(spec.formula().intercept() ? 1 : 0, terms.size())
                        .mapToObj(term)
                        .toList()));
    }

    /** Returns the terms as they were built. */
    public Design design() {
        return problem.design();
    }

    /** Returns where the fit ended. */
    public Estimate estimate() {
        return estimate;
    }

    /** Returns one term's effective degrees of freedom. */
    double degrees(int term) {
        return degrees[term];
    }

    /** Returns the λ of a term's penalty, if it has one. */
    public OptionalDouble lambda(int term) {
        return IntStream.range(0, problem.penalties().size())
                .filter(a -> problem.penalties().get(a).term() == term)
                .mapToDouble(a -> estimate.smoothness().lambdas()[a])
                .findFirst();
    }

    /** Describes the constraints that bind, joining neighbours along a curve into stretches. */
    public List<String> binding() {
        return FitSummary.binding(estimate.bounds());
    }

    /** A function of one row. */
    @FunctionalInterface
    public interface RowFunction {
        /** Returns the value, given the response, the weight and the linear predictor. */
        double of(double y, double weight, double eta);
    }

    /** Returns a function of each of some complete rows. */
    public double[] byRow(Frame rows, RowFunction function) {
        double[] eta = model.predictor().evaluate(rows, model.beta());
        Observations observed = problem.outcome().read(rows);
        Parallel.ranges(eta.length, Parallel.CHUNK, (from, to) -> {
            for (int i = from; i < to; i++) {
                eta[i] = function.of(observed.y()[i], observed.weights()[i], eta[i]);
            }
        });
        return eta;
    }

    @Override
    public double[] devianceResiduals(Frame rows) {
        Law law = model.law();
        return byRow(
                rows,
                (y, weight, eta) -> weight == 0
                        ? 0
                        : Math.signum(y - law.mean(eta)) * Math.sqrt(Math.max(0, weight * law.deviance(y, eta))));
    }

    @Override
    public FittedModel model() {
        return model;
    }

    @Override
    public Refit best() {
        return new Refitted(spec, estimate);
    }

    @Override
    public String description() {
        return spec.formula()
                + spec.constraints().stream()
                        .map(constraint -> "; " + constraint)
                        .collect(Collectors.joining());
    }

    @Override
    public Moments moments() {
        return problem.responses().moments();
    }

    @Override
    public double edf() {
        return Vectors.sum(degrees);
    }

    @Override
    public double dispersion() {
        return dispersion;
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String summary(long rows, long dropped) {
        return FitSummary.of(this, rows, dropped);
    }

    @Override
    public Map<String, List<List<String>>> tables() {
        return FitSummary.tables(this);
    }

    @Override
    public Frame rows() {
        return ((LocalRows) problem.rows()).frame();
    }

    @Override
    public double[] responses() {
        return problem.outcome().read(rows()).y();
    }

    @Override
    public double[] weights() {
        return problem.outcome().read(rows()).weights();
    }

    @Override
    public String responseLabel() {
        return problem.outcome().variable().label();
    }

    @Override
    public boolean hasTrials() {
        return problem.outcome().second() != null && model.law().takesTrials();
    }

    @Override
    public @Nullable Cholesky errorCovariance() {
        return problem.errorCovariance();
    }

    @Override
    public List<Restriction> restrictions() {
        return restrictionsBeside(-1);
    }

    @Override
    public List<Restriction> shapeOf(int term) {
        return design().restrictions(term);
    }

    @Override
    public List<Restriction> restrictionsBeside(int term) {
        return design().restrictions(t -> t != term, spec.constraints());
    }

    @Override
    public List<Restriction> noEffect(int term) {
        return design().terms().get(term).coefficients().keySet().stream()
                .map(name -> Restriction.of(design().named(name), 0, 0, name + " = 0"))
                .toList();
    }

    @Override
    public Linear predictorAt(Frame row) {
        return new Linear(
                bridging.onDesign(model.predictor().design(row).row(0)),
                model.predictor().offset(row)[0]);
    }

    @Override
    public int[] penalisedTerms() {
        return problem.penalties().stream().mapToInt(Penalty::term).distinct().toArray();
    }

    @Override
    public FitView unpenalised(IntToLongFunction functions, List<String> notes) {
        List<BuiltTerm> terms = design().terms();
        List<TermSpec> specs = new ArrayList<>(design().predictor().terms());
        for (int t : penalisedTerms()) {
            specs.set(t, specs.get(t).unpenalised(terms.get(t).basis(), functions.applyAsLong(t)));
            notes.add("The penalised term " + specs.get(t).label() + " was taken as "
                    + specs.get(t).text() + ".");
        }
        return problem.penalties().isEmpty() ? this : of(replaced(spec, terms, specs::get), problem.rows());
    }
}
