package org.shapefit.glm.internal.working;

import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The pass for a least-squares fit to the link of each response, which needs no coefficients to start from. Its weights
 * are the prior weights times a constant, so its X'WX also shows aliasing.
 *
 * @param side if given, only the rows whose x'side is positive count
 */
record Opening(
        Predictor predictor, Outcome outcome, double[] beta, double mean, double information, double @Nullable [] side)
        implements WorkingModel.Source {
    @Override
    public WorkingModel add(WorkingModel model, Frame block) {
        SparseDesign design = predictor.design(block);
        Observations rows = outcome.read(block);
        double[] eta = design.addProduct(beta, predictor.offset(block));
        double[] weights = Vectors.scaled(information, rows.weights());
        double[] scores = new double[eta.length];
        double[] sides = side == null ? null : design.addProduct(side, new double[eta.length]);
        DoubleBinaryOperator starts = outcome.law().startingEtas(mean);
        for (int i = 0; i < eta.length; i++) {
            weights[i] = sides == null || sides[i] > 0 ? weights[i] : 0;
            double residual = starts.applyAsDouble(rows.y()[i], rows.weights()[i]) - eta[i];
            scores[i] = weights[i] * residual;
            model.pearson += scores[i] * residual;
        }
        model.products.add(design, weights, scores);
        OwnCoefficients.hold(predictor, model, Vectors.sum(weights));
        model.weight += Vectors.sum(weights);
        return model;
    }
}
