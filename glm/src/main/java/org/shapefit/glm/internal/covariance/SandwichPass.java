package org.shapefit.glm.internal.covariance;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.probability.ClusterSums;
import org.shapefit.core.internal.probability.Sandwich;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.WorkingRows;

/**
 * Sums the middle of a sandwich. The residuals are those one step on, without the inequalities, so that a wrong one is
 * not taken for noise.
 *
 * @param separation as {@link Estimate} has it, or NaN
 * @param clusters the column whose values group the rows; without one, each row stands alone
 */
record SandwichPass(
        Linearisation fit,
        double separation,
        double[][] bread,
        double[] step,
        double dispersion,
        @Nullable String clusters)
        implements Pass<SandwichPass.Sum> {
    /** The finished clusters, and the last one, which the next block may continue. */
    static final class Sum implements Serializable {
        final Sandwich sandwich;
        long units;
        private @Nullable Serializable openKey;
        private @Nullable ClusterSums open;

        private Sum(int size) {
            sandwich = new Sandwich(size);
        }
    }

    static Sum run(
            Estimate estimate, Law law, double[][] bread, double[] step, double dispersion, @Nullable String clusters) {
        Rows rows = estimate.likelihood().rows();
        SandwichPass pass = new SandwichPass(
                estimate.likelihood().linearised(estimate.beta(), law),
                estimate.separation().orElse(Double.NaN),
                bread,
                step,
                dispersion,
                clusters);
        return pass.closed(clusters == null ? rows.aggregate(pass) : rows.aggregateByCluster(clusters, pass));
    }

    @Override
    public Sum empty() {
        return new Sum(bread.length);
    }

    @Override
    public Sum add(Sum sum, Frame block) {
        Linearisation.Fitted fitted = fit.at(block);
        WorkingRows before = fit.contributions(block, fitted);
        WorkingRows rows = before.after(step);
        for (int row = 0; row < block.size(); row++) {
            if (clusters == null) {
                rows.select(new int[] {row}).addTo(sum.sandwich, false, bread, dispersion);
                sum.units += (long) rows.counts()[row];
            }
            if (before.scores()[row] == 0) {
                double weight = fitted.observed().weights()[row];
                sum.sandwich.addVariance(
                        rows.design()[row], fit.law().cornerVariance() * weight * weight / rows.counts()[row]);
            }
            // Perfectly fitted rows have no residuals, which must not pass for certainty.
            if (!Double.isNaN(separation) && fit.isAtLimit(fitted, row, separation)) {
                sum.sandwich.addVariance(rows.design()[row], dispersion * rows.weights()[row]);
            }
        }
        if (clusters != null) {
            addClusters(sum, rows, block, clusters);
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
                own.addTo(sum.sandwich, true, bread, dispersion);
            } else {
                ClusterSums part = ClusterSums.of(own.design(), own.weights(), own.scores());
                sum.open = sum.open == null ? part : sum.open.plus(part);
                sum.openKey = key;
            }
        }
    }

    private Sum closed(Sum sum) {
        if (sum.open != null) {
            sum.sandwich.addClusters(1, sum.open, bread, dispersion);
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
