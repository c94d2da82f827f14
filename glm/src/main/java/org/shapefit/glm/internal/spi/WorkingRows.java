package org.shapefit.glm.internal.spi;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Sandwich;

/**
 * Some rows as weighted least squares sees them near an estimate.
 *
 * @param design each row's basis functions
 * @param weights the expected information in each row, at unit dispersion
 * @param scores each weight times the row's working residual
 * @param counts how many observations each row of data stands for. Under a law with coefficients of its own, the rows
 *     of data are followed by a second working row for each
 */
public record WorkingRows(SparseRow[] design, double[] weights, double[] scores, double[] counts) {
    /** Returns the number of rows of data. */
    public int count() {
        return counts.length;
    }
    /** Returns the number of working rows. */
    public int size() {
        return weights.length;
    }

    /** Returns the rows as they are after a step in the coefficients, by the linear model. */
    public WorkingRows after(double[] step) {
        return new WorkingRows(
                design, weights, Vectors.of(size(), i -> scores[i] - weights[i] * design[i].dot(step)), counts);
    }

    /** Returns the working rows of some rows of data. */
    public WorkingRows select(int[] rows) {
        int[] members = size() == count()
                ? rows
                : IntStream.concat(Arrays.stream(rows), Arrays.stream(rows).map(row -> row + count()))
                        .toArray();
        return new WorkingRows(
                Arrays.stream(members).mapToObj(i -> design[i]).toArray(SparseRow[]::new),
                Vectors.select(weights, members),
                Vectors.select(scores, members),
                Vectors.select(counts, rows));
    }

    /** Adds the rows to a sandwich as one cluster; or, if there are no clusters, the one row as its observations. */
    public void addTo(Sandwich sandwich, boolean clustered, double[][] bread, double dispersion) {
        double copies = clustered ? 1 : counts[0];
        double[] weightsOfOne = Vectors.scaled(1 / copies, weights);
        sandwich.addClusters(copies, design, weightsOfOne, Vectors.scaled(1 / copies, scores), bread, dispersion);
    }
}
