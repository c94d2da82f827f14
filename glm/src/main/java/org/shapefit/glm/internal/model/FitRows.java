package org.shapefit.glm.internal.model;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.LocalFit;
import org.shapefit.glm.internal.spi.WorkingRows;

/** A fit's rows in memory, which may include some of weight 0. */
public record FitRows(Fit fit, Frame rows) implements LocalFit {
    /** A function of one observation. */
    @FunctionalInterface
    public interface OfOne {
        /** Returns the value, given the rows, one's position and its linear predictor. */
        double of(Observations observed, int row, double eta);
    }

    /** Returns a function of one observation in each row. Any set's baseline is in its linear predictor. */
    public double[] each(OfOne function) {
        return each(function, true);
    }

    /** Returns each row's prediction. */
    public double[] fitted() {
        return each((y, weight, eta) -> fit.model().law().mean(eta), false);
    }

    private double[] each(OfOne function, boolean withBaseline) {
        double[] eta = fit.model().predictor().evaluate(rows, fit.model().beta());
        Observations observed = fit.spec
                .withResponse(fit.spec.law(), fit.spec.weighting().withCounts(null))
                .outcome()
                .read(rows);
        if (withBaseline && fit.model().law().isPartial()) {
            Observations counted = fit.spec.outcome().read(rows);
            Vectors.addScaled(
                    eta,
                    1,
                    fit.spec
                            .law()
                            .comparisons(rows, counted)
                            .orElseThrow()
                            .at(eta.clone())
                            .baseline());
        }
        Parallel.ranges(eta.length, Parallel.CHUNK, (from, to) -> {
            for (int i = from; i < to; i++) {
                eta[i] = function.of(observed, i, eta[i]);
            }
        });
        return eta;
    }

    @Override
    public FittedData data() {
        Observations observed = fit.spec.outcome().read(rows);
        return new FittedData(
                rows,
                observed.y(),
                Vectors.of(rows.size(), observed::weightOfOne),
                observed.counts(),
                observed.times());
    }

    @Override
    public String responseLabel() {
        return fit.spec.formula().response().label();
    }

    @Override
    public boolean hasTrials() {
        return fit.spec.outcome().second() != null;
    }

    @Override
    public double[] devianceResiduals() {
        Law law = fit.model().law();
        return each((observed, i, eta) -> {
            double weight = observed.weights()[i];
            return weight == 0
                    ? 0
                    : law.side(observed, i, eta) * Math.sqrt(Math.max(0, weight * law.deviance(observed, i, eta)));
        });
    }

    @Override
    public Optional<Whitener> errorCovariance() {
        return fit.estimate().likelihood().errors().covariance();
    }

    @Override
    public WorkingRows workingRows() {
        Estimate estimate = fit.estimate();
        Linearisation model = estimate.likelihood().linearised(estimate.beta(), estimate.lawOfErrors());
        WorkingRows own = model.workingRows(model.at(rows));
        Linearisation.InSets sets = model.sets();
        if (sets != null) {
            return WithinSets.of(sets.shares(), own);
        }
        if (!estimate.law().isLoss()) {
            return own;
        }
        double[] prior = data().totalWeights();
        return new WorkingRows(
                own.design(),
                Vectors.scaled(Vectors.sum(own.weights()) / Vectors.sum(prior), prior),
                own.scores(),
                own.counts());
    }

    @Override
    public Optional<UnaryOperator<double[]>> precision(WorkingRows working) {
        return fit.hasVariances() || !fit.estimate().likelihood().isByRows()
                ? Optional.of(new RandomEffects(fit.sampling == null ? fit.estimate() : fit.sampling.unbiased())
                        .precision(working))
                : Optional.empty();
    }

    @Override
    public WorkingRows contributions(WorkingRows working, int size) {
        Estimate estimate = fit.estimate();
        Linearisation.InSets sets = estimate.likelihood()
                .linearised(estimate.beta(), estimate.law())
                .sets();
        return sets == null
                ? working
                : sets.shares()
                        .contributions(row -> working.design()[row], size)
                        .apply(Vectors.which(working.count(), row -> true));
    }

    @Override
    public double[] survivalErrors(Frame others, double time) {
        return new SetChecks(fit).survivalErrors(others, time);
    }
}
