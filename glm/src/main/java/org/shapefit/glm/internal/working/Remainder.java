package org.shapefit.glm.internal.working;

import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The pass for the opening model's X'WX, in which the rows that are fitted perfectly keep only a share of their weight.
 */
record Remainder(
        Predictor predictor, Outcome outcome, Law law, NullModel base, double[] beta, double hidden, double share)
        implements WorkingModel.Source {
    @Override
    public WorkingModel add(WorkingModel model, Frame block) {
        SparseDesign design = predictor.design(block);
        Observations rows = outcome.read(block);
        double[] eta = design.addProduct(beta, predictor.offset(block));
        double[] weights = Vectors.scaled(base.information(), rows.weights());
        for (int i = 0; i < eta.length; i++) {
            weights[i] *= law.isAtLimit(rows.y()[i], rows.weights()[i], eta[i], base.information(), hidden) ? share : 1;
        }
        model.products.add(design, weights, new double[eta.length]);
        OwnCoefficients.hold(predictor, model, Vectors.sum(weights));
        model.weight += Vectors.sum(weights);
        return model;
    }
}
