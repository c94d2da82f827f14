package org.shapefit.glm.internal.spi;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A model's predictions beside the responses, for the rows that have both.
 *
 * @param rows their positions in the table
 * @param weights with any trials
 * @param deviances of a row of unit weight
 * @param unscored how many rows have a response but no prediction
 */
public record Scored(
        int[] rows, double[] responses, double[] weights, double[] means, double[] deviances, int unscored) {
    /** Returns these rows and some others. */
    public Scored and(Scored other) {
        return new Scored(
                IntStream.concat(Arrays.stream(rows), Arrays.stream(other.rows)).toArray(),
                Vectors.concat(responses, other.responses),
                Vectors.concat(weights, other.weights),
                Vectors.concat(means, other.means),
                Vectors.concat(deviances, other.deviances),
                unscored + other.unscored);
    }

    /** Returns them as rows of a larger table, given each row's place in that. */
    public Scored within(int[] places) {
        return new Scored(
                Arrays.stream(rows).map(row -> places[row]).toArray(), responses, weights, means, deviances, unscored);
    }
}
