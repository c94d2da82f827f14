package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.covariance.Posterior;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.fit.Autocorrelation;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Responses;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.glm.internal.working.Point;
import org.shapefit.glm.internal.working.Problem;

/** An estimate, as other modules refit it. */
record Refitted(ModelSpec spec, Estimate estimate) implements Refit {
    /** No user's column can have these names. */
    private static final String RESPONSE = "\0response";

    private static final String WEIGHT = "\0weight";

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

    @Override
    public double logLikelihood() {
        Responses responses = estimate.problem().responses();
        Whitener errors = estimate.problem().errorCovariance();
        // The weights are in the errors' covariance, and the law counts them too.
        return estimate.law().logLikelihood(responses, deviance())
                - (errors == null
                        ? 0
                        : (errors.logDeterminant() + responses.sum((y, weight, second) -> Math.log(weight))) / 2);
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
        return estimate.problem().responses().moments();
    }

    @Override
    public double unit() {
        return estimate.problem().outcome().law().hasUnitlessLink()
                ? 1
                : estimate.problem().base().spread();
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
        Posterior posterior = estimate.expected().posterior(List.of());
        return row -> posterior.whiten(SparseRow.of(row));
    }

    @Override
    public SamplingLaw sampling() {
        Estimate expected = estimate.expected();
        double degrees = estimate.problem().count() - Vectors.sum(expected.degreesOfFreedom());
        Checks.require(
                degrees >= 1 || law().hasKnownDispersion(),
                "the model fits every row, so it leaves nothing to estimate its errors from");
        return Errors.of(expected, spec.robustness(), law().hasKnownDispersion() ? 1 : scatter() / degrees, degrees)
                .sampling();
    }

    @Override
    public ModelView displaced() {
        // Unequal lengths, so that no contrast of two lost levels stays as it was.
        double[] lengths = new SplittableRandom(0)
                .doubles(estimate.problem().aliasing().count(), 1, 2)
                .toArray();
        Point moved = new Point(
                Vectors.step(beta(), unit(), estimate.problem().aliasing().change(lengths, beta().length)),
                estimate.point().roughness());
        return new Refitted(
                        spec,
                        new Estimate(
                                estimate.problem(),
                                moved,
                                estimate.law(),
                                estimate.smoothness(),
                                estimate.information(),
                                deviance(),
                                estimate.bounds(),
                                estimate.separation()))
                .model();
    }

    @Override
    public double[] means(Frame rows) {
        return Arrays.stream(etas(rows, null)).map(estimate.law()::mean).toArray();
    }

    @Override
    public double[] etas(Frame rows, @Nullable RandomGenerator random) {
        return estimate.problem()
                .design()
                .predictor()
                .evaluate(rows, random == null ? beta() : new RandomEffects(estimate).redrawn(random));
    }

    @Override
    public Refit withoutVariance(int term) {
        return new Refitted(spec, new RandomEffects(estimate).without(term));
    }

    @Override
    public double varianceRatio(int term) {
        return new RandomEffects(estimate).ratio(term);
    }

    @Override
    public ModelView model() {
        FittedModel model = FittedModel.of(spec, estimate, null);
        return model.linearPredictor().isUnsmoothed()
                ? new Bridging(spec, estimate, Separation.of(estimate)).applyTo(model)
                : model;
    }

    @Override
    public Refit under(List<Restriction> restrictions) {
        return new Refitted(spec, Fitter.refit(estimate, restrictions));
    }

    @Override
    public Refit afresh(List<Restriction> restrictions) {
        return new Refitted(
                spec,
                Fitter.fit(
                        estimate.problem(), restrictions, estimate.smoothness().lambdas()));
    }

    @Override
    public Refit on(double[] responses, double[] weights, List<Restriction> restrictions) {
        Outcome outcome = new Outcome(new Expression.Name(RESPONSE), null, WEIGHT, spec.law());
        Frame rows = ((LocalRows) estimate.problem().rows())
                .frame()
                .with(RESPONSE, new Column.Numbers(responses))
                .with(WEIGHT, new Column.Numbers(weights));
        Problem problem = estimate.problem().on(new LocalRows(outcome.informative(rows)), outcome);
        return new Refitted(
                spec, Autocorrelation.fit(problem, restrictions, new RandomEffects(estimate).openLambdas()));
    }
}
