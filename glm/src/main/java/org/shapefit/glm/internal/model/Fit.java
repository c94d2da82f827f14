package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.parallel.Progress;
import org.shapefit.glm.internal.covariance.BandCovariance;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.covariance.Undersmoothing;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.spi.Departures;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.glm.internal.spi.TermView;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;

/** A finished fit, from any source of rows. */
public final class Fit implements FitView {
    final ModelSpec spec;
    final Selection selection;

    /** Each basis column's effective degrees of freedom. */
    final double[] degrees;

    final Separation separation;
    final @Nullable Sampling sampling;

    /** The model on the fitted basis. The one for predictions has more knots next to a dose with no events. */
    final FittedModel onDesign;

    private final Estimate estimate;
    private final Refitted best;
    private final MeanInterpolation interpolation;
    private final FittedModel model;
    private final List<String> warnings;
    private @Nullable Double nullDeviance;
    private @Nullable Fit undersmoothed;

    private Fit(Selection selection, Estimate estimate, List<String> earlierWarnings) {
        this(selection.spec(), selection, estimate, earlierWarnings);
    }

    private Fit(ModelSpec asked, Selection selection, Estimate estimate, List<String> earlierWarnings) {
        this.selection = selection;
        spec = selection.spec();
        this.estimate = estimate;
        Progress.begin("finding the standard errors");
        best = new Refitted(spec, estimate);
        degrees = estimate.degreesOfFreedom();
        separation = Separation.of(estimate);
        sampling = Double.isFinite(dispersion()) && !spec.shrinkage().isOfSlopes()
                ? new Sampling(estimate, spec.robustness(), residualDegrees())
                : null;
        interpolation = new MeanInterpolation(spec, estimate, separation);
        onDesign = FittedModel.of(spec, estimate, separation, dispersion(), new Lazy<>(this::uncertainty));
        model = interpolation
                .applyTo(onDesign)
                .with(new Lazy<>(() -> Optional.of(FitRecords.of(asked, estimate, model().formula(), warnings()))));
        List<String> ofFit = Lists.concat(earlierWarnings, FitWarnings.of(estimate, separation, degrees));
        warnings = Lists.union(ofFit, sampling == null ? List.of() : sampling.warnings());
    }

    private Optional<Uncertainty> uncertainty() {
        Progress.begin("preparing the bands");
        List<Restriction> own = restrictions(term -> false);
        return Optional.ofNullable(sampling)
                .filter(errors -> estimate.problem().fewestKnots().isEmpty())
                .map(errors -> BandCovariance.of(
                        errors, dispersion(), restrictions(term -> design().involves(own, term)), departures(errors)));
    }

    private Departures departures(Sampling errors) {
        double independent = independentRows(errors);
        return new Departures(
                estimate.problem().aliasing().unsettled(estimate.bounds().restrictions(), estimate.beta().length),
                Jumps.of(estimate, errors, spec.robustness().sandwich(), (double) count() / independent),
                ErrorLaw.of(estimate, independent, residualDegrees() / (double) count()));
    }

    /** Returns how many independent rows these are worth at least: the clusters, or as many as give as good a mean. */
    private double independentRows(Sampling errors) {
        Likelihood likelihood = estimate.likelihood();
        double share = likelihood
                .errors()
                .covariance()
                .map(own -> own.meanVariance()
                        * likelihood.base().totalWeight()
                        / likelihood.responses().moments().weight())
                .orElse(1.0);
        return Math.min((double) errors.units(), share * (double) count());
    }

    /** Fits a model, whose warnings follow those of its rows. */
    public static Fit of(ModelSpec given, Rows rows, List<String> earlier) {
        return of(given, given, rows, earlier);
    }

    /** Also takes the model as the user asked for it, before any terms for gaps were added. */
    public static Fit of(ModelSpec asked, ModelSpec given, Rows rows, List<String> earlier) {
        List<String> warnings = new ArrayList<>(earlier);
        Selection chosen = Selection.of(given, rows, warnings);
        return new Fit(asked, chosen, Estimation.settled(chosen.spec(), rows, warnings, Problem.Guess.NONE), warnings);
    }

    /** Fits other terms to the same rows. */
    Fit withTerms(List<TermSpec> terms) {
        return of(Estimation.replaced(spec, terms), estimate.likelihood().rows(), List.of());
    }

    /** Returns the terms as they were built. */
    public Design design() {
        return estimate.design();
    }

    /** Returns where the fit ended. */
    public Estimate estimate() {
        return estimate;
    }

    /** Returns the null model's deviance, which is found when it is first asked for. */
    public synchronized double nullDeviance() {
        try {
            nullDeviance = nullDeviance == null ? Estimation.nullDeviance(spec, estimate) : nullDeviance;
        } catch (SolverException noMaximum) {
            // Without the terms, such times may leave the scale no estimate, which is no fault of this fit.
            if (estimate.law().hasOnlyRightCensoring()) {
                throw noMaximum;
            }
            Parallel.checkInterrupt();
            nullDeviance = Double.NaN;
        }
        return nullDeviance;
    }

    /** Returns the observations less the effective degrees of freedom. */
    public double residualDegrees() {
        return (double) count() - edf();
    }

    /** Returns the λ of one part of a term, if it has a penalty. */
    public OptionalDouble lambda(Predictor.Placed part) {
        int[] found = estimate.problem().penalties(own -> own.term() == part.term() && own.part() == part.index());
        return Arrays.stream(Vectors.select(estimate.smoothness().lambdas(), found))
                .findFirst();
    }

    @Override
    public FittedModel model() {
        return model;
    }

    @Override
    public Refit best() {
        return best;
    }

    @Override
    public TermView term(int index) {
        return new FitTerm(this, index);
    }

    @Override
    public Optional<LocalFit> local() {
        return estimate.likelihood().rows() instanceof LocalRows rows
                ? Optional.of(new FitRows(this, rows.frame()))
                : Optional.empty();
    }

    @Override
    public FitSummary summary() {
        return new FitSummary(this);
    }

    @Override
    public long count() {
        return estimate.likelihood().count();
    }

    @Override
    public double events() {
        return estimate.law().events(best.moments());
    }

    @Override
    public double edf() {
        return Vectors.sum(degrees);
    }

    @Override
    public double parameters() {
        double ofGroups = estimate.groups().terms().stream()
                .mapToDouble(
                        own -> Arrays.stream(degrees, own.first(), own.end()).sum())
                .sum();
        return edf()
                - ofGroups
                + estimate.groups().entries().size()
                + estimate.law().ownParameters()
                + estimate.likelihood().errors().parameters().size();
    }

    @Override
    public double dispersion() {
        return estimate.dispersion(residualDegrees());
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public List<String> doubts() {
        return Lists.concat(warnings, selection.caveats());
    }

    /** Returns sentences on how to read the fit. */
    public List<String> notes() {
        return Stream.of(
                        new Interpretation(this).notes(),
                        ShrinkageNotes.of(spec, estimate),
                        Overlaps.notes(estimate.problem()),
                        selection.interactions().notes(),
                        selection.caveats())
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the interactions that the data chose. */
    public List<Interactions.Pair> pairs() {
        return selection.interactions().pairs();
    }

    @Override
    public boolean hasVariances() {
        return estimate.problem().randomEffects()
                        + estimate.likelihood().errors().parameters().size()
                > 0;
    }

    @Override
    public Robustness robustness() {
        return spec.robustness();
    }

    @Override
    public SamplingLaw sampling() {
        return sampling != null ? sampling : best.sampling();
    }

    @Override
    public List<Restriction> restrictions(IntPredicate shapes) {
        return design().restrictions(shapes, spec.constraints());
    }

    @Override
    public Optional<Linear> predictorAt(Frame row, String column, boolean asPredicted) {
        AverageRow rows = asPredicted
                ? new AverageRow(this, model.predictor(), interpolation::onDesign)
                : new AverageRow(this, design().predictor(), own -> own);
        return rows.at(row, column);
    }

    @Override
    public void checkInference() {
        spec.shrinkage().checkInference();
    }

    @Override
    public synchronized FitView undersmoothed() {
        checkInference();
        if (undersmoothed == null) {
            undersmoothed = Undersmoothing.forProfile(estimate)
                    .map(lighter -> new Fit(selection, lighter, List.of()))
                    .orElse(this);
        }
        return undersmoothed;
    }

    @Override
    public FitView unpenalised(Map<Integer, Size> sizes) {
        checkInference();
        Rows rows = estimate.likelihood().rows();
        List<TermSpec> terms = new ArrayList<>(design().predictor().terms());
        sizes.forEach((t, size) -> terms.set(t, terms.get(t).unpenalised(rows, size)));
        ModelSpec plain = Estimation.replaced(spec, terms);
        return sizes.isEmpty()
                ? this
                : new Fit(Selection.none(plain), Estimation.estimate(plain, rows, new ArrayList<>()), List.of());
    }

    @Override
    public FitView withGroupMeans(List<String> columns) {
        ModelSpec means = Estimation.withGroupMeans(spec, estimate, columns);
        return new Fit(Selection.none(means), Estimation.withSameSmoothing(estimate, means), List.of());
    }

    @Override
    public FitView freed() {
        checkInference();
        List<Restriction> equalities = Lists.filter(restrictions(any -> true), Restriction::isEquality);
        Estimate free = Fitter.mode(
                estimate.problem(), equalities, estimate.smoothness().lambdas(), estimate.groups());
        return new Fit(selection, free.expected(), List.of());
    }

    @Override
    public FitView smoothed(IntPredicate chosen) {
        List<TermSpec> given = design().predictor().terms();
        List<TermSpec> terms = Lists.of(
                given.size(),
                t -> chosen.test(t) && given.get(t).isUnsmoothed()
                        ? given.get(t).smoothed()
                        : given.get(t));
        return terms.equals(given) ? this : withTerms(terms);
    }
}
