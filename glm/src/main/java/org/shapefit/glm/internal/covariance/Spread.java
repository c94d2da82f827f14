package org.shapefit.glm.internal.covariance;

import java.io.Serializable;
import java.util.List;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.system.Posterior;

/**
 * How the size of a loss's residuals changes over the rows. A quantile is estimated the less well where the responses
 * are the more spread out, so with one density for all rows its errors are wrong wherever they fan out.
 *
 * <p>The errors are taken to have one shape and a scale that varies (Koenker and Zhao, 1994). The root of a residual's
 * size, which is nearly normal and which one wild row hardly moves, is smoothed on the model's own terms.
 *
 * @param fit the model, under the law of its errors
 * @param slopes the coefficients of that root, as a share of its mean, less 1
 * @param pValue of the test that they are all 0
 */
record Spread(Linearisation fit, double[] slopes, double pValue) implements Serializable {
    /** A straight line through the roots may pass 0, so none is taken below this share of their mean. */
    private static final double LEAST_ROOT = 0.25;

    /** Makes one pass. */
    static Spread of(Estimate estimate, Law law) {
        Likelihood likelihood = estimate.likelihood();
        Linearisation fit = likelihood.linearised(estimate.beta(), law);
        int size = estimate.beta().length;
        double[] sums = likelihood.rows().aggregate(roots(fit));
        double weight = likelihood.responses().moments().weight();
        double mean = sums[2 * size] / weight;
        // Weights that are not precisions raise the variance of a weighted mean.
        double variance = (sums[2 * size + 1] / weight - mean * mean) * sums[2 * size + 2] / weight;
        SparseRow score = SparseRow.of(Vectors.of(size, j -> sums[j] - mean * sums[size + j]));
        Posterior smoother = smoother(estimate);
        double unit = likelihood.base().information();
        double explained = unit * Math.pow(smoother.standardError(score), 2);
        double degrees = Math.max(1, Vectors.sum(smoother.degreesOfFreedom()) - 1);
        double[] slopes = smoother.covariance(unit / mean)
                .with(SparseRow.rows(size, SparseRow::unit))
                .apply(score);
        boolean varies = variance > 0 && mean * mean > likelihood.base().rounding();
        return new Spread(fit, slopes, varies ? Tails.chiSquare(explained / variance, degrees) : 1);
    }

    /** Returns least squares on the model's terms, smoothed as much as the fit is. */
    private static Posterior smoother(Estimate estimate) {
        WorkingModel opening = estimate.likelihood().opening();
        double share = opening.weight() / estimate.information().model().weight();
        return estimate.posterior(opening, List.of())
                .with(Vectors.scaled(share, estimate.smoothness().strengths()));
    }

    /** Sums X'wu, X'w, wu, wu² and w² for each observation, where u is the root of a residual's size. */
    private static Pass<double[]> roots(Linearisation fit) {
        int size = fit.beta().length;
        return Pass.sums(2 * size + 3, (sums, block) -> {
            Linearisation.Fitted rows = fit.at(block);
            double[] weights = rows.observed().weights();
            double[] roots = Vectors.of(
                    block.size(), i -> Math.sqrt(Math.abs(rows.observed().y()[i] - rows.eta()[i])));
            double[] weighted = Vectors.product(weights, roots);
            rows.design().addTransposed(weighted, sums);
            rows.design().shifted(size).addTransposed(weights, sums);
            sums[2 * size] += Vectors.sum(weighted);
            sums[2 * size + 1] += Vectors.dot(weighted, roots);
            sums[2 * size + 2] += Vectors.dot(weights, Vectors.of(block.size(), rows.observed()::weightOfOne));
        });
    }

    /** Returns each row's scale, as a multiple of the typical one. */
    private double[] scales(Linearisation.Fitted rows) {
        double[] roots = rows.design().addProduct(slopes, Vectors.filled(rows.eta().length, 1));
        return Vectors.map(roots, root -> Math.pow(Math.max(LEAST_ROOT, root), 2));
    }

    /** Returns the working model in which each row's density is that of all the scaled residuals over its own scale. */
    WorkingModel information(Likelihood likelihood) {
        Pass.OfBlock<Double> kernels = block -> {
            Linearisation.Fitted rows = fit.at(block);
            double[] y = rows.observed().y();
            double[] scales = scales(rows);
            double[] eta = Vectors.of(y.length, i -> y[i] - (y[i] - rows.eta()[i]) / scales[i]);
            return Vectors.sum(fit.working(new Linearisation.Fitted(rows.design(), rows.observed(), eta))
                    .weights());
        };
        double density = likelihood.rows().aggregate(Pass.sum(kernels))
                / likelihood.responses().moments().weight();
        return likelihood.reweighted(fit, rows -> Vectors.map(scales(rows), scale -> density / scale));
    }
}
