package org.shapefit.glm.internal.fit;

import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.Vectors;

/** The deviance near the present θ: deviance − 2 score'δ + δ' gram δ. */
public record WorkingModel(double[][] gram, double[] score, double deviance, double pearson) {
    boolean isFinite() {
        return Double.isFinite(deviance + Vectors.largest(score) + Vectors.largest(Matrices.diagonal(gram)));
    }

    /** Returns δ' gram δ. */
    double curvature(double[] step) {
        return Math.max(0, Vectors.dot(step, Matrices.times(gram, step)));
    }

    /** Returns the gram matrix plus a diagonal. */
    public double[][] plus(double[] diagonal) {
        double[][] sum = Matrices.copy(gram);
        for (int j = 0; j < sum.length; j++) {
            sum[j][j] += diagonal[j];
        }
        return sum;
    }
}
