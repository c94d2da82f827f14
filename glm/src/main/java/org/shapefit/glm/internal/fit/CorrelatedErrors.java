package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.SparseDesign;

/** Summaries for Gaussian errors with a given covariance, by whitening (Meyer 2013, 4.4). It holds the rows. */
public final class CorrelatedErrors {
    private final Cholesky covariance;
    private final SparseDesign design;
    private final double[] target;
    private final double[][] whitened;
    private final double[][] gram;

    CorrelatedErrors(Cholesky covariance, Frame rows, Predictor predictor, Response response) {
        this.covariance = covariance;
        design = predictor.design(rows);
        target = Vectors.minus(response.values(rows), predictor.offset(rows));
        whitened =
                covariance.forward(Matrices.of(rows.size(), i -> design.row(i).dense(predictor.size())));
        gram = Matrices.gram(whitened);
    }

    /** Returns the factor of the covariance. */
    public Cholesky covariance() {
        return covariance;
    }

    /** Returns the weight that the rows together give to a mean. */
    double totalWeight() {
        return Math.pow(Vectors.norm(covariance.forward(Vectors.filled(target.length, 1))), 2);
    }

    Summary at(double[] beta) {
        double[] residuals =
                covariance.forward(Vectors.minus(target, design.addProduct(beta, new double[target.length])));
        Summary summary = new Summary(beta.length);
        Arrays.setAll(summary.gram, j -> gram[j].clone());
        Vectors.addScaled(summary.score, 1, Matrices.combine(residuals, whitened, beta.length));
        summary.deviance = Vectors.dot(residuals, residuals);
        summary.pearson = summary.deviance;
        summary.weight = totalWeight();
        return summary;
    }
}
