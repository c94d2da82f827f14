package org.shapefit.glm.internal.covariance;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.system.Penalty;
import org.shapefit.glm.internal.system.Posterior;

/** The score test of a step in penalised coefficients. It needs no pass over the rows. */
public final class Strain {
    /** A smaller share of a step's penalty is the rounding in the difference that gives it. */
    private static final double ROUNDING = 1e-12;

    private Strain() {}

    /** Returns, for each penalty, the largest χ² of a step in its coefficients, in the fit without inequalities. */
    public static double[] of(Sampling sampling) {
        Posterior posterior = sampling.unbiasedPosterior();
        Covariance covariance = posterior.covariance(1);
        double[] beta = Vectors.step(sampling.estimate.beta(), 1, posterior.step());
        List<Penalty> penalties = sampling.estimate.problem().penalties();
        return Vectors.of(
                penalties.size(),
                a -> largest(penalties.get(a), posterior.strengths()[a], beta, covariance) / sampling.dispersion);
    }

    /**
     * Returns the most that the penalised deviance would fall if one step d in the coefficients went unpenalised. With
     * penalty S and posterior covariance V, that is (d'Sβ)² / (d'Sd − d'SVSd).
     */
    private static double largest(Penalty penalty, double strength, double[] beta, Covariance covariance) {
        int size = penalty.end() - penalty.first();
        double[][] matrix = new double[size][size];
        for (SparseRow row : SparseRow.shifted(penalty.root(), -penalty.first())) {
            for (int k = 0; k < row.size(); k++) {
                row.addTo(matrix[row.index()[k]], strength * row.value()[k]);
            }
        }
        double largest = 0;
        // Sd, for the step that is 1 from coefficient k on.
        double[] gradient = new double[size];
        for (int k = size - 1; k > 0; k--) {
            Vectors.addScaled(gradient, 1, matrix[k]);
            SparseRow row = SparseRow.of(gradient).shifted(penalty.first());
            double ofStep = Arrays.stream(gradient, k, size).sum();
            double variance = ofStep - covariance.variance(row);
            largest = variance > ROUNDING * ofStep ? Math.max(largest, Math.pow(row.dot(beta), 2) / variance) : largest;
        }
        return largest;
    }
}
