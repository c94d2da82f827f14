package org.shapefit.glm.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.terms.Roughness;

/**
 * The roughness penalties of a model. A term adds λ × (total weight) × ∫f″² to the deviance, with x mapped to [0, 1]
 * and the weight that of the null model's working response, so that λ means the same in any units and for grouped rows.
 */
final class Penalties {
    /**
     * An automatic λ stops where the stiffest direction is this weakly held, or the softest this many times too
     * strongly.
     */
    private static final double RANGE = 1e7;

    private final int size;
    /** For each term, its penalty on every free parameter at λ = 1. */
    private final double[][] stiffness;

    private final double[] given;
    private final double[] lowest;
    private final double[] highest;

    Penalties(Design design, double totalWeight) {
        int terms = design.terms().size();
        size = design.freeSize();
        stiffness = new double[terms][size];
        given = new double[terms];
        lowest = new double[terms];
        highest = new double[terms];
        for (int t = 0; t < terms; t++) {
            Roughness roughness = design.terms().get(t).roughness();
            if (roughness != null) {
                double[] own = roughness.stiffness();
                System.arraycopy(Vectors.scaled(totalWeight, own), 0, stiffness[t], design.firstFree(t), own.length);
                given[t] = roughness.lambda();
                lowest[t] = -Math.log(RANGE * own.length * Vectors.largest(own));
                highest[t] = Math.log(RANGE
                        / own.length
                        / Arrays.stream(own).filter(s -> s > 0).min().orElseThrow());
            }
        }
    }

    /** Returns the terms whose λ is automatic. */
    int[] automatic() {
        return IntStream.range(0, given.length)
                .filter(t -> Double.isNaN(given[t]))
                .toArray();
    }

    /** Returns each term's λ: the user's, or one in the middle of its range. */
    double[] initial() {
        return Vectors.of(
                given.length, t -> Double.isNaN(given[t]) ? Math.exp((lowest[t] + highest[t]) / 2) : given[t]);
    }

    /** Returns the diagonal of the whole penalty. */
    double[] diagonal(double[] lambdas) {
        return Matrices.combine(lambdas, stiffness, size);
    }

    double[] stiffness(int term) {
        return stiffness[term];
    }

    /** Returns the least log λ worth trying. */
    double lowest(int term) {
        return lowest[term];
    }

    /** Returns the greatest log λ worth trying. */
    double highest(int term) {
        return highest[term];
    }
}
