package org.shapefit.core.internal.probability;

import java.io.Serializable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The middle of a sandwich covariance, with each cluster's score taken as if that cluster had been left out of the fit.
 * That is HC3 for single rows (MacKinnon and White, 1985) and the cluster jackknife, CR3, for groups (Bell and
 * McCaffrey, 2002).
 *
 * <p>A direction that one cluster alone determines has no residual to judge it by. It keeps its model-based variance,
 * and is counted.
 */
public final class Sandwich implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A leverage this near 1 is 1 but for the rounding in the inverse of the information. */
    private static final double ALL_LEVERAGE = 1e-8;

    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double SINGULAR = 1e-13;

    private final double[][] meat;
    private final HeavyUnits heavy;
    private long lone;

    /** Starts an empty sum on this many coefficients. */
    public Sandwich(int size) {
        meat = new double[size][size];
        heavy = new HeavyUnits(size);
    }

    private void addRow(
            double copies, SparseRow row, double weight, double score, double[][] bread, double dispersion) {
        double leverage = 0;
        for (int k = 0; k < row.size(); k++) {
            leverage += weight * row.value()[k] * row.dot(bread[row.index()[k]]);
        }
        boolean alone = leverage > 1 - ALL_LEVERAGE;
        lone += alone ? 1 : 0;
        if (!alone) {
            heavy.addRows(copies, row, weight, leverage);
        }
        addVariance(row, copies * (alone ? dispersion * weight : Math.pow(score / (1 - leverage), 2)));
    }

    /** Adds a row whose score has a given variance. */
    public void addVariance(SparseRow row, double variance) {
        for (int k = 0; k < row.size(); k++) {
            row.addTo(meat[row.index()[k]], variance * row.value()[k]);
        }
    }

    /**
     * Adds a number of clusters that each have these rows.
     *
     * @param bread the inverse of the information, at unit dispersion
     */
    public void addClusters(
            double copies, SparseRow[] rows, double[] weights, double[] scores, double[][] bread, double dispersion) {
        if (rows.length == 1) {
            addRow(copies, rows[0], weights[0], scores[0], bread, dispersion);
        } else {
            addClusters(copies, ClusterSums.of(rows, weights, scores), bread, dispersion);
        }
    }

    /** Adds a number of clusters that each have these sums. The work is on the columns that they touch. */
    public void addClusters(double copies, ClusterSums cluster, double[][] bread, double dispersion) {
        int[] touched = cluster.touched();
        int size = touched.length;
        double[][] information = cluster.information();
        double[] score = cluster.score();
        // With bread = C'C and the cluster's information A, its leverages are the eigenvalues of CAC'.
        double[][] root =
                Cholesky.skipping(Matrices.select(bread, touched), SINGULAR).upper();
        double[][] rootTimesInformation = Matrices.times(root, information);
        double[][] leverage = Matrices.times(rootTimesInformation, Matrices.transpose(root));
        double[][] inflation = Cholesky.skipping(
                        Matrices.step(Matrices.scaled(1 + ALL_LEVERAGE, Matrices.identity(size)), -1, leverage), 0)
                .inverse();
        // This projects on the directions of leverage 1, and is negligible on the others.
        double[][] alone = Matrices.scaled(ALL_LEVERAGE, inflation);
        double[] left = Matrices.times(inflation, Matrices.times(root, score));
        double[] adjusted = Vectors.step(
                score,
                1,
                Matrices.combine(Vectors.minus(left, Matrices.times(alone, left)), rootTimesInformation, size));
        double[][] part = Matrices.gram(new double[][] {adjusted});
        long directions = Math.round(Vectors.sum(Matrices.diagonal(alone)));
        if (directions == 0) {
            heavy.addClusters(copies, cluster, Vectors.sum(Matrices.diagonal(leverage)));
        } else {
            lone += directions;
            part = Matrices.step(part, dispersion, Matrices.gram(Matrices.times(alone, rootTimesInformation)));
        }
        for (int k = 0; k < size; k++) {
            new SparseRow(touched, part[k]).addTo(meat[touched[k]], copies);
        }
    }

    /** Adds another sum to this one, and returns this. */
    public Sandwich plus(Sandwich other) {
        for (int j = 0; j < meat.length; j++) {
            Vectors.addScaled(meat[j], 1, other.meat[j]);
        }
        heavy.add(other.heavy);
        lone += other.lone;
        return this;
    }

    /** Returns the estimated covariance of the score. */
    public double[][] meat() {
        return meat;
    }

    /** Returns how many directions kept their model-based variance. */
    public long lone() {
        return lone;
    }

    /** Returns the units that weigh most, of those whose residuals are used in every direction. */
    public HeavyUnits heavy() {
        return heavy;
    }
}
