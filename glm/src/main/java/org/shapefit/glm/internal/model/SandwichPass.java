package org.shapefit.glm.internal.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.probability.ClusterSums;
import org.shapefit.core.internal.probability.Sandwich;
import org.shapefit.glm.internal.covariance.Posterior;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.WorkingRows;
import org.shapefit.glm.internal.working.Problem;
import org.shapefit.glm.internal.working.RowWorker;

/**
 * Sums the middle of a sandwich. The residuals are those one step on, without the inequalities, so that a wrong one is
 * not taken for noise.
 *
 * @param fitted the law of the fit, which for a loss is not that of its errors
 * @param separation as {@link Estimate} has it, or NaN
 * @param clusters the column whose values group the rows; without one, each row stands alone
 */
record SandwichPass(
        RowWorker worker,
        Law fitted,
        double separation,
        double[][] bread,
        double[] step,
        double dispersion,
        @Nullable String clusters)
        implements Pass<SandwichPass.Sum> {
    /** The finished clusters, and the last one, which the next block may continue. */
    static final class Sum implements Serializable {
        private static final long serialVersionUID = 1L;
        final Sandwich sandwich;
        long units;
        private @Nullable Serializable openKey;
        private @Nullable ClusterSums open;

        private Sum(int size) {
            sandwich = new Sandwich(size);
        }
    }

    static Sum run(Estimate estimate, Law law, Posterior posterior, double dispersion, @Nullable String clusters) {
        Problem problem = estimate.problem();
        SandwichPass pass = new SandwichPass(
                problem.workingRows(estimate.beta(), law),
                estimate.law(),
                estimate.separation().orElse(Double.NaN),
                posterior.inverse(),
                posterior.step(),
                dispersion,
                clusters);
        return pass.closed(
                clusters == null
                        ? problem.rows().aggregate(pass)
                        : problem.rows().aggregateByCluster(clusters, pass));
    }

    @Override
    public Sum empty() {
        return new Sum(bread.length);
    }

    @Override
    public Sum add(Sum sum, Frame block) {
        WorkingRows rows = worker.apply(block).after(step);
        if (clusters == null) {
            for (int row = 0; row < block.size(); row++) {
                rows.select(new int[] {row}).addTo(sum.sandwich, bread, dispersion);
            }
            sum.units += block.size();
        } else {
            addClusters(sum, rows, block, clusters);
        }
        if (!Double.isNaN(separation)) {
            addSeparated(sum.sandwich, rows, block);
        }
        return sum;
    }

    private void addClusters(Sum sum, WorkingRows rows, Frame block, String column) {
        for (int[] members : block.groups(column)) {
            Serializable key = block.column(column).key(members[0]);
            if (!key.equals(sum.openKey)) {
                closed(sum).units++;
            }
            WorkingRows own = rows.select(members);
            if (sum.open == null && members[members.length - 1] < block.size() - 1) {
                own.addTo(sum.sandwich, bread, dispersion);
            } else {
                ClusterSums part = ClusterSums.of(own.design(), own.weights(), own.scores());
                sum.open = sum.open == null ? part : sum.open.plus(part);
                sum.openKey = key;
            }
        }
    }

    /** Perfectly fitted rows have no residuals, which must not pass for certainty. */
    private void addSeparated(Sandwich sandwich, WorkingRows rows, Frame block) {
        Observations observed = worker.outcome().read(block);
        double[] eta = worker.predictor().evaluate(block, worker.beta());
        for (int i = 0; i < eta.length; i++) {
            if (fitted.isAtLimit(observed.y()[i], observed.weights()[i], eta[i], worker.typical(), separation)) {
                sandwich.addVariance(rows.design()[i], dispersion * rows.weights()[i]);
            }
        }
    }

    private Sum closed(Sum sum) {
        if (sum.open != null) {
            sum.sandwich.addCluster(sum.open, bread, dispersion);
            sum.open = null;
            sum.openKey = null;
        }
        return sum;
    }

    @Override
    public Sum merge(Sum first, Sum second) {
        closed(first).sandwich.plus(closed(second).sandwich);
        first.units += second.units;
        return first;
    }
}
