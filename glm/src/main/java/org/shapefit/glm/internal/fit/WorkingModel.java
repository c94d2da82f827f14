package org.shapefit.glm.internal.fit;

import java.util.List;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The deviance near the present θ: deviance − 2 score'δ + δ' gram δ. */
public record WorkingModel(
        double[][] gram, double[] score, double deviance, double pearson, double weight, List<Summary.Stray> strays) {
    /** Returns the model with the deviance and score of another point. */
    WorkingModel moved(double[] newScore, double newDeviance) {
        return new WorkingModel(gram, newScore, newDeviance, pearson, weight, strays);
    }

    boolean isFinite() {
        return strays.isEmpty()
                && Double.isFinite(deviance + Vectors.largest(score) + Vectors.largest(Matrices.diagonal(gram)));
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
