package org.shapefit.glm.internal.spi;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Times;

/**
 * The rows of a fit in memory, or others like them.
 *
 * @param responses with trials, the proportions
 * @param weights of one observation in each row, times any trials
 * @param counts how many observations each row stands for
 * @param times all that is known of censored times, of which the responses are only typical values
 */
public record FittedData(
        Frame rows,
        double[] responses,
        double[] weights,
        double[] counts,
        @Nullable Times times) {
    /** Takes responses that are not censored. */
    public FittedData(Frame rows, double[] responses, double[] weights, double[] counts) {
        this(rows, responses, weights, counts, null);
    }

    /** Returns the data with other times. */
    public FittedData withTimes(Times others) {
        return new FittedData(rows, others.typical(), weights, counts, others);
    }

    /** Returns the weight of all the observations in each row. */
    public double[] totalWeights() {
        return Vectors.product(weights, counts);
    }

    /** Returns the data with other responses. */
    public FittedData withResponses(double[] others) {
        return new FittedData(rows, others, weights, counts);
    }

    /** Returns the data with other counts. */
    public FittedData withCounts(double[] others) {
        return new FittedData(rows, responses, weights, others, times);
    }

    /** Returns the data with a row for each observation, or refuses if those are too many for the heap. */
    public FittedData expanded() {
        double total = Vectors.sum(counts);
        if (total == counts.length) {
            return this;
        }
        Heap.require(
                "drawing a response for each of " + (long) total + " counted observations",
                total * (rows.columns().size() + 8),
                "resample cases");
        int[] each = Vectors.repeated(counts);
        return new FittedData(
                rows.select(each),
                Vectors.select(responses, each),
                Vectors.select(weights, each),
                Vectors.filled(each.length, 1),
                times == null ? null : times.select(each));
    }
}
