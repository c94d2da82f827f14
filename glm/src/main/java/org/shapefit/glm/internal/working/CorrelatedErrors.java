package org.shapefit.glm.internal.working;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.terms.Predictor;

/** Working models for Gaussian errors with a given covariance, by whitening (Meyer 2013, 4.4). It holds the rows. */
final class CorrelatedErrors {
    private final Cholesky covariance;
    private final SparseDesign design;
    private final double[] target;
    private final double[][] whitened;
    private final double[][] gram;

    CorrelatedErrors(Cholesky covariance, Frame rows, Predictor predictor, Outcome outcome) {
        this.covariance = covariance;
        design = predictor.design(rows);
        target = Vectors.minus(outcome.read(rows).y(), predictor.offset(rows));
        whitened =
                covariance.forward(Matrices.of(rows.size(), i -> design.row(i).dense(predictor.size())));
        gram = Matrices.gram(whitened);
    }

    /** Returns the weight that the rows together give to a mean. */
    double totalWeight() {
        return Math.pow(Vectors.norm(covariance.forward(Vectors.filled(target.length, 1))), 2);
    }

    /** Puts the whitened sums in the place of those of independent rows. */
    WorkingModel whiten(WorkingModel model, double[] beta) {
        double[] residuals =
                covariance.forward(Vectors.minus(target, design.addProduct(beta, new double[target.length])));
        Arrays.setAll(model.denseGram(), j -> gram[j].clone());
        System.arraycopy(Matrices.combine(residuals, whitened, beta.length), 0, model.score, 0, beta.length);
        double squares = Vectors.dot(residuals, residuals);
        model.rounding *= model.deviance > 0 ? squares / model.deviance : 0;
        model.objective = squares;
        model.deviance = squares;
        model.pearson = squares;
        model.weight = totalWeight();
        return model.finish();
    }
}
