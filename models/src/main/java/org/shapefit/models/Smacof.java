package org.shapefit.models;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Shape;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Score;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.isotonic.Isotonic;
import org.shapefit.isotonic.internal.Sample;

/**
 * Minus the stress of a map, and de Leeuw and Heiser's majorisation of it (Lange et al., Example 4). The update solves
 * VX = B(X)X, where V is the Laplacian of the weights, and B that of the weights times target over distance.
 */
final class Smacof implements MonotoneMap, Score {
    private final Pairs pairs;
    private final boolean metric;
    private final int dimensions;

    /**
     * The objects that the update moves. Without fixed ones, object 0 is held while solving, and the map is then
     * centred.
     */
    private final int[] moved;

    private final Map<Integer, double[]> fixed;

    /** The factor of V on those; with all pairs at equal weights, V is n times the centring matrix and needs none. */
    private final @Nullable Cholesky laplacian;

    Smacof(Pairs pairs, boolean metric, int dimensions, Map<Integer, double[]> fixed) {
        this.pairs = pairs;
        this.metric = metric;
        this.dimensions = dimensions;
        this.fixed = fixed;
        moved = IntStream.range(fixed.isEmpty() ? 1 : 0, pairs.objects())
                .filter(i -> !fixed.containsKey(i))
                .toArray();
        if (fixed.isEmpty()
                && pairs.isComplete()
                && Arrays.stream(pairs.weights()).allMatch(weight -> weight == pairs.weights()[0])) {
            laplacian = null;
        } else {
            double[][] v = new double[pairs.objects()][pairs.objects()];
            for (int k = 0; k < pairs.size(); k++) {
                SparseRow edge = new SparseRow(new int[] {pairs.second()[k], pairs.first()[k]}, new double[] {-1, 1});
                edge.addTo(v[pairs.first()[k]], pairs.weights()[k]);
                edge.addTo(v[pairs.second()[k]], -pairs.weights()[k]);
            }
            laplacian = Cholesky.skipping(Matrices.select(v, moved), 0);
        }
    }

    /**
     * Returns what the distances should be: the dissimilarities, or their isotonic regression scaled to a mean square
     * of 1, lest the map shrink to a point.
     */
    double[] targets(double[] distances) {
        if (metric) {
            return pairs.values();
        }
        double[] fitted = disparities(distances);
        double squares = Vectors.dot(Vectors.product(fitted, fitted), pairs.weights());
        return squares > 0 ? Vectors.scaled(Math.sqrt(pairs.size() / squares), fitted) : pairs.values();
    }

    /** Tied dissimilarities may take any order, so they take that of their distances (Kruskal's primary approach). */
    double[] disparities(double[] distances) {
        int count = distances.length;
        double[] places = Vectors.of(count, k -> k);
        double[] ordered = distances.clone();
        double[] weights = pairs.weights().clone();
        for (int from = 0, to = 0; from < count; from = to) {
            while (to < count && pairs.values()[to] == pairs.values()[from]) {
                to++;
            }
            if (to - from > 1) {
                Sample tied = Sample.sorted(
                        Arrays.copyOfRange(distances, from, to),
                        Arrays.copyOfRange(places, from, to),
                        Arrays.copyOfRange(weights, from, to));
                System.arraycopy(tied.x(), 0, ordered, from, to - from);
                System.arraycopy(tied.y(), 0, places, from, to - from);
                System.arraycopy(tied.weights(), 0, weights, from, to - from);
            }
        }
        double[] fitted = Isotonic.of(Shape.INCREASING)
                .fit(Vectors.of(count, k -> k), ordered, weights)
                .fitted();
        double[] disparities = new double[count];
        for (int k = 0; k < count; k++) {
            disparities[(int) places[k]] = fitted[k];
        }
        return disparities;
    }

    @Override
    public boolean isInDomain(double[] map) {
        return fixed.entrySet().stream()
                .allMatch(place -> IntStream.range(0, dimensions)
                        .allMatch(c -> map[place.getKey() * dimensions + c] == place.getValue()[c]));
    }

    /**
     * The stress is taken from that of a map with no spread, which is the right size for judging rounding even in a
     * perfect fit.
     */
    @Override
    public double value(double[] map) {
        double[] distances = pairs.distances(map);
        return pairs.size() - pairs.squares(targets(distances), distances);
    }

    /** Returns 2(B − V)X, and nothing for a fixed object. */
    @Override
    public double[] score(double[] map) {
        double[] distances = pairs.distances(map);
        double[] targets = targets(distances);
        double[] score = new double[map.length];
        for (int k = 0; k < distances.length; k++) {
            int i = pairs.first()[k] * dimensions;
            int j = pairs.second()[k] * dimensions;
            for (int c = 0; c < dimensions; c++) {
                // Two objects at one place may part in any direction; they take the first axis.
                double direction = distances[k] > 0 ? (map[i + c] - map[j + c]) / distances[k] : c == 0 ? 1 : 0;
                double push = 2 * pairs.weights()[k] * (targets[k] - distances[k]) * direction;
                score[i + c] += push;
                score[j + c] -= push;
            }
        }
        fixed.keySet().forEach(i -> Arrays.fill(score, i * dimensions, (i + 1) * dimensions, 0));
        return score;
    }

    @Override
    public double[] update(double[] map) {
        double[] score = score(map);
        if (laplacian == null) {
            return Vectors.step(map, 0.5 / pairs.objects(), score);
        }
        double[] next = map.clone();
        for (int c = 0; c < dimensions; c++) {
            int axis = c;
            double[] step = laplacian.solve(Vectors.of(moved.length, k -> score[moved[k] * dimensions + axis] / 2));
            for (int k = 0; k < moved.length; k++) {
                next[moved[k] * dimensions + c] += step[k];
            }
            double drift = fixed.isEmpty() ? Vectors.sum(step) / pairs.objects() : 0;
            IntStream.range(0, pairs.objects()).forEach(i -> next[i * dimensions + axis] -= drift);
        }
        return next;
    }
}
