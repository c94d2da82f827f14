package org.shapefit.glm.internal.data;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;

/** The count, weighted mean and range of some values; addable. */
public record Moments(long count, double weight, double mean, double least, double greatest) implements Serializable {
    /** The moments of no values. */
    public static final Moments NONE = new Moments(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    /** Returns the moments of at least one value, given each one's positive weight, and the count of them all. */
    public static Moments of(double[] values, double[] weights, double count) {
        double weight = Vectors.sum(weights);
        double excess = 0;
        double least = values[0];
        double greatest = values[0];
        for (int i = 0; i < values.length; i++) {
            double value = values[i];
            excess += weights[i] * (value - values[0]);
            if (value < least) {
                least = value;
            } else if (value > greatest) {
                greatest = value;
            }
        }
        return new Moments((long) count, weight, values[0] + excess / weight, least, greatest);
    }

    /** Returns the moments of a number over some rows, given any column of counts. */
    public static Moments of(Rows rows, Pass.OfBlock<double[]> number, @Nullable String counts) {
        return rows.aggregate(pass(block -> {
            double[] copies = block.numbersOrOnes(counts);
            return of(number.apply(block), copies, Vectors.sum(copies));
        }));
    }

    /** Returns the pass that adds up each block's moments. */
    public static Pass<Moments> pass(Pass.OfBlock<Moments> each) {
        return new Pass.Of<>(() -> NONE, (sum, block) -> sum.plus(each.apply(block)), Moments::plus);
    }

    /** Returns the moments of both sets together. */
    public Moments plus(Moments other) {
        double total = weight + other.weight;
        double moved = other.count == 0 ? mean : mean + (other.mean - mean) * (other.weight / total);
        return new Moments(
                count + other.count, total, moved, Math.min(least, other.least), Math.max(greatest, other.greatest));
    }
}
