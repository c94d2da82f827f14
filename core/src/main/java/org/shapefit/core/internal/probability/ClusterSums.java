package org.shapefit.core.internal.probability;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * All that a sandwich needs of one cluster, or of a part of it: its information and its score.
 *
 * @param touched the columns in which its rows have entries, rising; the sums are on those alone
 * @param weight the sum of its rows' weights
 */
public record ClusterSums(int[] touched, double[][] information, double[] score, double weight)
        implements Serializable {
    private static ClusterSums empty(IntStream columns, double weight) {
        int[] touched = columns.sorted().distinct().toArray();
        return new ClusterSums(touched, new double[touched.length][touched.length], new double[touched.length], weight);
    }

    /** Returns the sums over some rows. */
    public static ClusterSums of(SparseRow[] rows, double[] weights, double[] scores) {
        ClusterSums sums = empty(
                Arrays.stream(rows)
                        .flatMapToInt(row -> Arrays.stream(row.index()))
                        .distinct(),
                Vectors.sum(weights));
        for (int i = 0; i < rows.length; i++) {
            SparseRow row = new SparseRow(sums.places(rows[i].index()), rows[i].value());
            row.addTo(sums.score, scores[i]);
            for (int k = 0; k < row.size(); k++) {
                row.addTo(sums.information[row.index()[k]], weights[i] * row.value()[k]);
            }
        }
        return sums;
    }

    /** Returns the sums over the rows of both. */
    public ClusterSums plus(ClusterSums other) {
        ClusterSums sums =
                empty(IntStream.concat(Arrays.stream(touched), Arrays.stream(other.touched)), weight + other.weight);
        for (ClusterSums part : List.of(this, other)) {
            int[] places = sums.places(part.touched);
            new SparseRow(places, part.score).addTo(sums.score, 1);
            for (int k = 0; k < places.length; k++) {
                new SparseRow(places, part.information[k]).addTo(sums.information[places[k]], 1);
            }
        }
        return sums;
    }

    private int[] places(int[] columns) {
        return Arrays.stream(columns)
                .map(column -> Arrays.binarySearch(touched, column))
                .toArray();
    }
}
