package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Times;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.groups.GroupCovariance;
import org.shapefit.glm.internal.groups.Marginal;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;

/** An estimate, as other modules refit it. */
final class Refitted implements Refit {
    /** The columns that other data bring. No user's column can have these names. */
    private static final String RESPONSE = "\0\0response";

    private static final String WEIGHT = "\0\0weight";
    private static final String COUNT = "\0\0count";

    private final ModelSpec spec;
    private final Estimate estimate;
    private @Nullable Separation separation;
    private @Nullable Double logLikelihood;
    private @Nullable SamplingLaw sampling;

    Refitted(ModelSpec spec, Estimate estimate) {
        this.spec = spec;
        this.estimate = estimate;
    }

    @Override
    public Distribution law() {
        return estimate.law();
    }

    @Override
    public double[] beta() {
        return estimate.beta();
    }

    @Override
    public double deviance() {
        return estimate.deviance();
    }

    /** A Tweedie's takes a dozen passes, so it is kept. */
    @Override
    public synchronized double logLikelihood() {
        logLikelihood = logLikelihood == null ? new RandomEffects(estimate).logLikelihood() : logLikelihood;
        return logLikelihood;
    }

    @Override
    public double objective() {
        return estimate.objective();
    }

    @Override
    public double scatter() {
        return estimate.information().scatter();
    }

    @Override
    public boolean isSeparated() {
        return estimate.separated();
    }

    @Override
    public boolean isOnBound() {
        return estimate.bounds().binding().stream()
                .anyMatch(i -> !estimate.bounds().restrictions().get(i).isEquality());
    }

    @Override
    public Moments moments() {
        return estimate.likelihood().responses().moments();
    }

    @Override
    public double unit() {
        return estimate.likelihood().unit();
    }

    @Override
    public double[] degreesOfFreedom() {
        return estimate.degreesOfFreedom();
    }

    @Override
    public int rank() {
        return estimate.problem().rank() - estimate.problem().randomEffects();
    }

    @Override
    public boolean determines(SparseRow row) {
        return Vectors.largest(estimate.problem().aliasing().effects(row)) == 0;
    }

    @Override
    public UnaryOperator<double[]> whitening() {
        Estimate expected = estimate.expected();
        Posterior posterior = expected.posterior(expected.information().model(), List.of());
        return row -> posterior.whiten(SparseRow.of(row));
    }

    @Override
    public synchronized SamplingLaw sampling() {
        spec.shrinkage().checkInference();
        if (sampling != null) {
            return sampling;
        }
        Estimate expected = estimate.expected();
        double degrees = estimate.likelihood().count() - Vectors.sum(expected.degreesOfFreedom());
        Checks.require(
                degrees >= 1 || law().hasKnownDispersion(),
                "the model fits every row, so it leaves nothing to estimate its errors from");
        sampling = new Sampling(expected, spec.robustness(), degrees);
        return sampling;
    }

    @Override
    public ModelView displaced() {
        // Unequal lengths, so that no contrast of two lost levels stays as it was.
        double[] lengths = new SplittableRandom(0)
                .doubles(estimate.problem().aliasing().count(), 1, 2)
                .toArray();
        double[] change = estimate.problem().aliasing().change(lengths, beta().length);
        return model(estimate.at(Vectors.step(beta(), unit(), change)), Double.NaN);
    }

    @Override
    public double[] etas(Frame rows, @Nullable RandomGenerator random) {
        return estimate.predictor()
                .evaluate(rows, random == null ? beta() : new RandomEffects(estimate).redrawn(random));
    }

    @Override
    public Refit withoutVariance(int term, int effect) {
        return new Refitted(spec, new RandomEffects(estimate).without(term, effect));
    }

    @Override
    public double varianceRatio(int term, int effect) {
        return new RandomEffects(estimate).ratio(term, effect);
    }

    @Override
    public DoubleUnaryOperator deviationProfile(int term, int effect) {
        return new RandomEffects(estimate).profile(term, effect);
    }

    @Override
    public double deviationUnit(int term, int effect) {
        double[] named = Objects.requireNonNull(
                        estimate.predictor().randomEffects().get(term))
                .named(effect);
        GroupCovariance own = estimate.groups().terms().get(estimate.groups().position(term));
        return Math.sqrt(estimate.smoothness().dispersion())
                * Vectors.norm(Matrices.combine(named, own.whitening(), named.length));
    }

    @Override
    public OptionalDouble integratedScale() {
        return estimate.marginal().map(own -> OptionalDouble.of(own.scale())).orElse(OptionalDouble.empty());
    }

    @Override
    public ModelView model() {
        return model(estimate, Double.NaN);
    }

    private synchronized Separation separation() {
        separation = separation == null ? Separation.of(estimate) : separation;
        return separation;
    }

    FittedModel model(Estimate at, double dispersion) {
        FittedModel model = FittedModel.forPrediction(spec, at, separation(), dispersion);
        return model.linearPredictor().isUnsmoothed()
                ? new MeanInterpolation(spec, at, separation()).applyTo(model)
                : model;
    }

    @Override
    public Refit under(List<Restriction> restrictions) {
        spec.shrinkage().checkInference();
        return new Refitted(spec, Fitter.refit(estimate, restrictions));
    }

    @Override
    public Refit afresh(List<Restriction> restrictions) {
        spec.shrinkage().checkInference();
        return new Refitted(
                spec,
                Fitter.mode(
                        estimate.problem(), restrictions, estimate.smoothness().lambdas(), estimate.groups()));
    }

    @Override
    public Refit on(FittedData data, List<Restriction> restrictions) {
        spec.shrinkage().checkInference();
        Times times = data.times();
        Outcome outcome = new Outcome(
                times == null ? new Expression.Name(RESPONSE) : new GivenTimes(times.entries() != null),
                null,
                new Weighting(WEIGHT, null, COUNT, false),
                spec.law());
        Frame rows = (times == null
                        ? data.rows().with(RESPONSE, new Column.Numbers(data.responses()))
                        : GivenTimes.add(data.rows(), times))
                .with(WEIGHT, new Column.Numbers(data.weights()))
                .with(COUNT, new Column.Numbers(data.counts()));
        Responses responses = outcome.of(new LocalRows(outcome.informative(rows)));
        Likelihood own = estimate.likelihood();
        boolean same = own.rows() instanceof LocalRows local
                && local.frame().equals(data.rows())
                && Arrays.equals(
                        data.totalWeights(),
                        own.responses().outcome().read(local.frame()).weights());
        Problem problem = same
                ? estimate.problem().inSameRows(responses)
                : estimate.problem().with(responses, own.errors());
        return new Refitted(
                spec, Fitter.fit(problem, restrictions, estimate.smoothness().lambdas(), problem.groups()));
    }

    @Override
    public int cost() {
        return estimate.marginal().map(Marginal::cost).orElse(1);
    }
}
