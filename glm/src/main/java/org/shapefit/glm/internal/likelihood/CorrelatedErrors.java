package org.shapefit.glm.internal.likelihood;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.linalg.Whitener;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/** Working models for correlated Gaussian errors, by whitening (Meyer 2013, 4.4). X'WX is constant, so it is kept. */
final class CorrelatedErrors {
    private final Whitener covariance;
    private final Frame rows;
    private final Predictor predictor;
    private final double[] responses;
    private final CrossProducts products;
    private final double totalWeight;

    CorrelatedErrors(
            ErrorStructure errors, Frame rows, Predictor predictor, Outcome outcome, CrossProducts.Kind storage) {
        covariance = errors.covariance().orElseThrow();
        this.rows = rows;
        this.predictor = predictor;
        responses = outcome.read(rows).y();
        products = errors.products(rows, predictor, storage);
        products.finish();
        totalWeight = Math.pow(Vectors.norm(covariance.forward(Vectors.filled(rows.size(), 1))), 2);
    }

    /** Returns the weight that the rows together give to a mean. */
    double totalWeight() {
        return totalWeight;
    }

    /** Returns the whitened sums at β, with what else a pass over independent rows has found there. */
    WorkingModel whiten(WorkingModel independent, double[] beta) {
        double[] residuals = Vectors.minus(responses, predictor.evaluate(rows, beta));
        double[] weighed = covariance.solve(residuals);
        double[] score = new double[beta.length];
        for (int from = 0; from < weighed.length; from += Rows.BLOCK) {
            int to = Math.min(weighed.length, from + Rows.BLOCK);
            predictor.design(rows.slice(from, to)).addTransposed(Arrays.copyOfRange(weighed, from, to), score);
        }
        double squares = Math.pow(Vectors.norm(covariance.forward(residuals)), 2);
        WorkingModel model = independent.with(products, score);
        model.rounding *= model.deviance > 0 ? squares / model.deviance : 0;
        model.objective = squares;
        model.deviance = squares;
        model.pearson = squares;
        model.weight = totalWeight;
        return model;
    }
}
