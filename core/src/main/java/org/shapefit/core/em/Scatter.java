package org.shapefit.core.em;

import java.util.List;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;

/** The weight, mean and covariance of some vectors: all that a normal likelihood needs of them. */
record Scatter(double weight, double[] mean, double[][] covariance) {
    static Scatter of(double[][] rows, double[] weights) {
        double total = Vectors.sum(weights);
        double[] mean = Matrices.combine(Vectors.scaled(1 / total, weights), rows, rows[0].length);
        return new Scatter(
                total,
                mean,
                Matrices.gram(Matrices.of(
                        rows.length,
                        i -> Vectors.scaled(Math.sqrt(weights[i] / total), Vectors.minus(rows[i], mean)))));
    }

    /** Returns the scatter of several sets together. */
    static Scatter pooled(List<Scatter> parts) {
        Scatter between = of(
                parts.stream().map(Scatter::mean).toArray(double[][]::new),
                Vectors.of(parts.size(), k -> parts.get(k).weight));
        double[][] covariance = between.covariance;
        for (Scatter part : parts) {
            covariance = Matrices.step(covariance, part.weight / between.weight, part.covariance);
        }
        return new Scatter(between.weight, between.mean, covariance);
    }

    /** Returns the mean of (x − centre)(x − centre)'. */
    double[][] about(double[] centre) {
        return Matrices.step(covariance, 1, Matrices.gram(new double[][] {Vectors.minus(mean, centre)}));
    }

    /** Returns the log-likelihood of N(centre, Σ), given Σ's factor. */
    double logLikelihood(double[] centre, Cholesky factor) {
        return -weight
                * (mean.length * Normal.LOG_ROOT_TWO_PI
                        + (factor.logDeterminant() + Matrices.traceOfProduct(factor.inverse(), about(centre))) / 2);
    }

    /** Returns the log-likelihood's gradient in the centre. */
    double[] meanScore(double[] centre, Cholesky factor) {
        return Vectors.scaled(weight, factor.solve(Vectors.minus(mean, centre)));
    }

    /** Returns G such that the log-likelihood changes by tr(G dΣ). */
    double[][] covarianceScore(double[] centre, Cholesky factor) {
        double[][] inverse = factor.inverse();
        return Matrices.scaled(weight / 2, Matrices.step(Matrices.sandwich(inverse, about(centre)), -1, inverse));
    }
}
