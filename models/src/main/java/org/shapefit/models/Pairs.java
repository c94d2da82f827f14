package org.shapefit.models;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.isotonic.internal.Sample;

/**
 * The pairs of objects that have a dissimilarity and a positive weight, by rising dissimilarity.
 *
 * @param values the dissimilarities over their unit
 * @param weights with a mean of 1
 * @param unit the dissimilarities' root mean square
 */
record Pairs(int objects, int[] first, int[] second, double[] values, double[] weights, double unit) {
    /** The two entries of a pair may differ by this share, as after rounding in another program. */
    private static final double ASYMMETRY = 1e-9;

    /** Returns a checked copy of a square matrix, in which a gap in one triangle is filled from the other. */
    static double[][] symmetric(String name, double[][] matrix, int size) {
        Checks.require(
                matrix.length == size,
                name + " has " + Spelling.count(matrix.length, "row") + ", but there are " + size + " objects");
        double[][] own = Matrices.of(
                size, i -> Checks.length(name + "[" + i + "]", matrix[i], size).clone());
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                double below = Double.isNaN(own[i][j]) ? own[j][i] : own[i][j];
                double above = Double.isNaN(own[j][i]) ? below : own[j][i];
                if (below < 0 || Double.isInfinite(below)) {
                    throw new IllegalArgumentException(
                            name + "[" + i + "][" + j + "] is " + below + ", but must be finite and not negative");
                }
                if (Math.abs(above - below) > ASYMMETRY * below) {
                    throw new IllegalArgumentException(name + "[" + i + "][" + j + "] is " + below + ", but [" + j
                            + "][" + i + "] is " + above + "; average the two, or make one triangle NaN");
                }
                own[i][j] = below;
                own[j][i] = below;
            }
        }
        return own;
    }

    static Pairs of(double[][] dissimilarities, double @Nullable [][] given) {
        int n = dissimilarities.length;
        int[] all = IntStream.range(0, n * n)
                .filter(at -> at % n < at / n
                        && !Double.isNaN(dissimilarities[at / n][at % n])
                        && (given == null || given[at / n][at % n] > 0))
                .toArray();
        Checks.require(all.length > 0, "no pair has both a dissimilarity and a weight");
        Sample sorted = Sample.sorted(
                Vectors.of(all.length, k -> dissimilarities[all[k] / n][all[k] % n]),
                Vectors.of(all.length, k -> all[k]),
                Vectors.of(all.length, k -> given == null ? 1 : given[all[k] / n][all[k] % n]));
        int[] first = Arrays.stream(sorted.y()).mapToInt(at -> (int) at / n).toArray();
        int[] second = Arrays.stream(sorted.y()).mapToInt(at -> (int) at % n).toArray();
        if (all.length < n * (n - 1) / 2) {
            Links links = new Links(n);
            IntStream.range(0, all.length).forEach(k -> links.addBoth(first[k], second[k]));
            int[] apart = links.beyond(IntStream.of(0));
            Checks.require(
                    apart.length == 0,
                    "no chain of known pairs leads from object 0 to " + Spelling.list(apart)
                            + ", so they cannot share a map");
        }
        double[] weights = Vectors.scaled(all.length / Vectors.sum(sorted.weights()), sorted.weights());
        double unit = Vectors.norm(Vectors.of(all.length, k -> Math.sqrt(weights[k] / all.length) * sorted.x()[k]));
        Checks.require(unit > 0, "every dissimilarity is 0");
        return new Pairs(
                n,
                first,
                second,
                Arrays.stream(sorted.x()).map(value -> value / unit).toArray(),
                weights,
                unit);
    }

    int size() {
        return values.length;
    }

    boolean isComplete() {
        return size() == objects * (objects - 1) / 2;
    }

    /** Returns the distances in a map, given as the objects' coordinates one after another. */
    double[] distances(double[] map) {
        int dimensions = map.length / objects;
        double[] distances = new double[size()];
        for (int k = 0; k < distances.length; k++) {
            double sum = 0;
            for (int c = 0; c < dimensions; c++) {
                double gap = map[first[k] * dimensions + c] - map[second[k] * dimensions + c];
                sum += gap * gap;
            }
            distances[k] = Math.sqrt(sum);
        }
        return distances;
    }

    /** Returns Σw(a − b)². */
    double squares(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(k -> weights[k] * (a[k] - b[k]) * (a[k] - b[k]))
                .sum();
    }

    /**
     * Returns a symmetric matrix of one value for each pair, with 0 on the diagonal and NaN for the pairs that are
     * missing.
     */
    double[][] matrix(double[] byPair) {
        double[][] matrix = Matrices.of(objects, i -> Vectors.of(objects, j -> i == j ? 0 : Double.NaN));
        for (int k = 0; k < size(); k++) {
            matrix[first[k]][second[k]] = byPair[k];
            matrix[second[k]][first[k]] = byPair[k];
        }
        return matrix;
    }
}
