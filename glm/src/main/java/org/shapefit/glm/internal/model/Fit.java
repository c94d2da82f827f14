package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.Part;
import org.shapefit.glm.internal.covariance.BandCovariance;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Completion;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.spi.ShapedCurve;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.glm.internal.working.Penalty;
import org.shapefit.glm.internal.working.Problem;
import org.shapefit.glm.internal.working.SerialErrors;

/** A finished fit, from any source of rows. */
public final class Fit implements FitView {
    /** With fewer residual degrees of freedom than this, the fit follows every row and gives no dispersion. */
    private static final double NO_DEGREES = 1e-6;

    private final ModelSpec spec;
    private final Problem problem;
    private final Estimate estimate;
    private final double[] degrees;
    private final double dispersion;
    private @Nullable Double logLikelihood;
    private @Nullable Double nullDeviance;
    private final @Nullable Sampling sampling;
    private final long units;
    private final List<String> unbounded;
    private final Bridging bridging;
    private final FittedModel model;
    private final List<String> warnings;

    Fit(ModelSpec spec, Estimate estimate, List<String> earlierWarnings) {
        this.spec = spec;
        this.estimate = estimate;
        problem = estimate.problem();
        Law law = estimate.law();
        degrees = estimate.degreesOfFreedom();
        double residualDegrees = problem.count() - Vectors.sum(degrees);
        dispersion = law.hasKnownDispersion()
                ? 1
                : residualDegrees > NO_DEGREES ? estimate.information().scatter() / residualDegrees : Double.NaN;
        Whitener errors = problem.errorCovariance();

        Separation separation = Separation.of(estimate);
        unbounded = separation.unbounded();
        List<String> doubts = new ArrayList<>();
        Uncertainty uncertainty = null;
        if (Double.isFinite(dispersion)) {
            Errors found = Errors.of(estimate, spec.robustness(), dispersion, residualDegrees);
            sampling = found.sampling();
            units = found.units();
            doubts.addAll(found.warnings());
            if (!spec.robustness().sandwich()) {
                VarianceCheck.of(estimate, sampling.posterior(), residualDegrees)
                        .ifPresent(doubts::add);
            }
            if (problem.fewestKnots().isEmpty()) {
                // A given covariance is known up to a factor only, which the dispersion undoes.
                double rowVariance = dispersion * (errors == null ? 1 : errors.meanVariance());
                uncertainty = BandCovariance.of(
                        sampling,
                        IntStream.range(0, problem.penalties().size())
                                .filter(a -> problem.penalties().get(a).isAutomatic()
                                        && !problem.penalties().get(a).random())
                                .toArray(),
                        rowVariance,
                        sampling.degrees(populationMean()));
            }
        } else {
            sampling = null;
            units = problem.count();
        }
        bridging = new Bridging(spec, estimate, separation);
        model = bridging.applyTo(FittedModel.of(spec, estimate, uncertainty));
        warnings = Stream.of(earlierWarnings, FitWarnings.of(estimate, separation), doubts)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /**
     * Returns the mean of η over the rows without their random effects, which of all a band's values rests most on the
     * variances.
     */
    SparseRow populationMean() {
        double[] means = problem.columnMeans();
        problem.penalties().stream()
                .filter(Penalty::random)
                .forEach(own -> Arrays.fill(means, own.first(), own.end(), 0));
        return SparseRow.of(means);
    }

    /** Returns the null model's deviance, which is found when it is first asked for. */
    public synchronized double nullDeviance() {
        if (nullDeviance == null) {
            nullDeviance = new Reading(this).nullDeviance(spec);
        }
        return nullDeviance;
    }

    @Override
    public double parameters() {
        return edf() + model.law().ownParameters() + (serialErrors().isPresent() ? 1 : 0);
    }

    @Override
    public List<String> steps(int term) {
        return new Reading(this).steps(design().terms().get(term));
    }

    @Override
    public boolean isMonotone(int term) {
        TermSpec own = design().predictor().terms().get(term);
        Shape shape = own.curveShape();
        return shape != null && shape.curvature() == 0 && own.shapedStretch().isEmpty();
    }

    @Override
    public Optional<Linear> averagePredictorAt(Frame row, String column) {
        return new AverageRow(this, bridging).at(row, column);
    }

    /** Returns the serial errors, if the model has them. */
    public Optional<SerialErrors> serialErrors() {
        return problem.errorCovariance() instanceof SerialErrors serial ? Optional.of(serial) : Optional.empty();
    }

    @Override
    public boolean hasVariances() {
        return problem.randomEffects() > 0 || serialErrors().isPresent();
    }

    @Override
    public Optional<UnaryOperator<double[]>> precision(WorkingRows rows) {
        return problem.randomEffects() > 0 || errorCovariance() != null
                ? Optional.of(new RandomEffects(estimate).precision(rows))
                : Optional.empty();
    }

    /** Fits a model. */
    public static Fit of(ModelSpec given, Rows rows) {
        return of(given, rows, List.of());
    }

    /** Fits a model, whose warnings follow those of its rows. */
    public static Fit of(ModelSpec given, Rows rows, List<String> earlier) {
        List<String> warnings = new ArrayList<>(earlier);
        ModelSpec spec = Completion.of(given, rows, warnings);
        Estimate settled = Estimation.settled(spec, rows, warnings);
        return new Fit(spec, settled, warnings);
    }

    /** Returns the terms as they were built. */
    public Design design() {
        return problem.design();
    }

    /** Returns where the fit ended. */
    public Estimate estimate() {
        return estimate;
    }

    @Override
    public double degrees(int term) {
        return Arrays.stream(
                        degrees,
                        design().predictor().first(term),
                        design().predictor().first(term + 1))
                .sum();
    }

    /** Returns the effective degrees of freedom of one part of a term. */
    double degrees(int term, Part part) {
        int first = design().predictor().first(term) + part.first();
        return Arrays.stream(degrees, first, first + part.basis().size()).sum();
    }

    /** Returns the λ of one part of a term, if it has a penalty. */
    public OptionalDouble lambda(int term, int part) {
        return IntStream.range(0, problem.penalties().size())
                .filter(a -> problem.penalties().get(a).term() == term
                        && problem.penalties().get(a).part() == part
                        && !problem.penalties().get(a).random())
                .mapToDouble(a -> estimate.smoothness().lambdas()[a])
                .findFirst();
    }

    /** Describes the constraints that bind, joining neighbours along a curve into stretches. */
    public List<String> binding() {
        return FitSummary.binding(estimate.bounds(), design().predictor());
    }

    @Override
    public Map<String, Double> standardErrors() {
        ToDoubleFunction<String> error = standardError();
        Map<String, Double> errors = new LinkedHashMap<>();
        design().named().keySet().forEach(name -> errors.put(name, error.applyAsDouble(name)));
        return Collections.unmodifiableMap(errors);
    }

    ToDoubleFunction<String> standardError() {
        return Coefficients.standardError(estimate, sampling, unbounded);
    }

    /** Returns the named coefficients that a binding inequality involves. */
    public List<String> coefficientsOnBound() {
        return Coefficients.onBound(estimate);
    }

    @Override
    public List<String> parametricCoefficients() {
        return design().terms().stream()
                .filter(term -> term.basis().isParametric() || term.spec().isUnsmoothed())
                .flatMap(design()::names)
                .toList();
    }

    @Override
    public Robustness robustness() {
        return spec.robustness();
    }

    @Override
    public SamplingLaw sampling() {
        if (sampling == null) {
            throw new IllegalArgumentException(
                    "the model fits every row, so it leaves nothing to estimate its errors from");
        }
        return sampling;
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
                (y, weight, eta) ->
                        weight == 0 ? 0 : law.side(y, eta) * Math.sqrt(Math.max(0, weight * law.deviance(y, eta))));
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

    /** A Tweedie's takes a dozen passes, so it is found only when asked for. */
    @Override
    public synchronized double logLikelihood() {
        if (logLikelihood == null) {
            logLikelihood = best().logLikelihood();
        }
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
    public long units() {
        return units;
    }

    @Override
    public boolean isLocal() {
        return problem.rows() instanceof LocalRows;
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
    public @Nullable Whitener errorCovariance() {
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
        return problem.penalties().stream()
                .filter(penalty -> !penalty.random())
                .mapToInt(Penalty::term)
                .distinct()
                .toArray();
    }

    @Override
    public FitView unpenalised(Map<Integer, Size> sizes, List<String> replacements) {
        return sizes.isEmpty() ? this : new Variants(spec, problem).unpenalised(sizes, replacements);
    }

    @Override
    public FitView smoothed(Set<Integer> chosen) {
        return new Variants(spec, problem).smoothed(chosen).orElse(this);
    }

    @Override
    public List<ShapedCurve> shapedCurves(int term) {
        return isLocal() ? Pieces.of(design().terms().get(term), rows()) : List.of();
    }

    @Override
    public WorkingRows workingRows() {
        WorkingRows rows =
                problem.workingRows(estimate.beta(), Errors.lawOf(estimate)).apply(rows());
        if (!estimate.law().isLoss()) {
            return rows;
        }
        double[] prior = weights();
        return new WorkingRows(
                rows.design(),
                Vectors.scaled(Vectors.sum(rows.weights()) / Vectors.sum(prior), prior),
                rows.scores(),
                rows.count());
    }

    @Override
    public List<Restriction> userRestrictions() {
        return design().restrictions(t -> false, spec.constraints());
    }

    @Override
    public boolean involves(List<Restriction> restrictions, int term) {
        int first = design().predictor().first(term);
        int end = design().predictor().first(term + 1);
        return restrictions.stream()
                .flatMapToInt(restriction -> Arrays.stream(restriction.row().index()))
                .anyMatch(column -> column >= first && column < end);
    }

    @Override
    public boolean needsShape(int term) {
        return problem.fewestKnots().containsKey(term);
    }

    @Override
    public boolean canDrop(int term) {
        return new Variants(spec, problem).canDrop(term);
    }

    @Override
    public FitView without(int term) {
        return new Variants(spec, problem).without(term);
    }
}
