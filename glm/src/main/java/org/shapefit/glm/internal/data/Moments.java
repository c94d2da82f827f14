package org.shapefit.glm.internal.data;

import java.io.Serializable;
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
            excess += weights[i] * (values[i] - values[0]);
            least = Math.min(least, values[i]);
            greatest = Math.max(greatest, values[i]);
        }
        return new Moments((long) count, weight, values[0] + excess / weight, least, greatest);
    }

    /** Returns the moments of values that each occur some number of times. */
    public static Moments of(double[] values, double[] counts) {
        return of(values, counts, Vectors.sum(counts));
    }

    /** Returns the moments of both sets together. */
    public Moments plus(Moments other) {
        double total = weight + other.weight;
        return other.count == 0
                ? this
                : new Moments(
                        count + other.count,
                        total,
                        mean + (other.mean - mean) * (other.weight / total),
                        Math.min(least, other.least),
                        Math.max(greatest, other.greatest));
    }

    /** A pass that yields moments. */
    @FunctionalInterface
    public interface OfBlock extends Pass<Moments> {
        /** Returns the moments of one block. */
        Moments of(Frame block);

        @Override
        default Moments empty() {
            return NONE;
        }

        @Override
        default Moments add(Moments result, Frame block) {
            return result.plus(of(block));
        }

        @Override
        default Moments merge(Moments first, Moments second) {
            return first.plus(second);
        }
    }
}
