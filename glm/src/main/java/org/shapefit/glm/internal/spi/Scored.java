package org.shapefit.glm.internal.spi;

/**
 * A model's predictions beside the responses, for the rows that have both.
 *
 * @param rows their positions in the table
 * @param weights with any trials and counts
 * @param deviances of a row of unit weight
 * @param logLosses minus the log-likelihood of one observation in each row; NaN if there is none
 * @param observations the number of those in each row
 * @param unscored the positions of the rows that have a response but no prediction
 * @param ranked the rates, exposures and variables of the rows that have both
 * @param contradicted how many of those rest on a coefficient at infinity, and yet have another outcome
 * @param pairs within sets, the weight of the concordant pairs and of all; otherwise two zeros
 */
public record Scored(
        Distribution law,
        int[] rows,
        double[] responses,
        double[] weights,
        double[] means,
        double[] deviances,
        double[] logLosses,
        double[] observations,
        int[] unscored,
        RankedRows ranked,
        int contradicted,
        double[] pairs) {}
