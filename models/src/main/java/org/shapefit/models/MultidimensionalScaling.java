package org.shapefit.models;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;

/**
 * Draws a map of some objects whose distances match their dissimilarities, by least squares. Non-metric scaling matches
 * only their order. Immutable.
 *
 * <pre>{@code
 * double[][] points = MultidimensionalScaling.of(dissimilarities).nonMetric().fit().points();
 * }</pre>
 */
public final class MultidimensionalScaling {
    /** The stress has local minima, most of all with few objects, where more starts also cost least. */
    private static final int STARTS = 10;

    private static final int FEW_OBJECTS = 100;

    /** The pairs are numbered by ints, and a step over more would take seconds. */
    private static final int MOST_OBJECTS = 10_000;

    /** A map is right to about this share of its size. */
    private static final double TOLERANCE = 1e-8;

    private static final int MOST_ITERATIONS = 3000;

    /** The classical start is shaken by this share of its size, since an axis that starts flat would stay so. */
    private static final double SHAKE = 1e-4;

    private final double[][] dissimilarities;
    private final double @Nullable [][] weights;
    private final int dimensions;
    private final boolean metric;
    private final Map<Integer, double[]> fixed;
    private final int starts;
    private final long seed;

    private MultidimensionalScaling(
            double[][] dissimilarities,
            double @Nullable [][] weights,
            int dimensions,
            boolean metric,
            Map<Integer, double[]> fixed,
            int starts,
            long seed) {
        this.dissimilarities = dissimilarities;
        this.weights = weights;
        this.dimensions = dimensions;
        this.metric = metric;
        this.fixed = fixed;
        this.starts = starts;
        this.seed = seed;
    }

    /**
     * Returns metric scaling in two dimensions.
     *
     * @param dissimilarities a square matrix, with NaN for a missing pair. One triangle is enough, if the other is NaN
     * @throws IllegalArgumentException if it is not symmetric, has a negative entry, or has a diagonal other than 0 or
     *     NaN, as similarities do
     */
    public static MultidimensionalScaling of(double[][] dissimilarities) {
        int n = Checks.atLeast("the number of objects", dissimilarities.length, 2);
        Checks.require(n <= MOST_OBJECTS, "there are " + n + " objects, but the limit is " + MOST_OBJECTS);
        Heap.require("scaling " + n + " objects", 12.0 * n * n, "scale a sample of them");
        double[][] own = Pairs.symmetric("dissimilarities", dissimilarities, n);
        for (int i = 0; i < n; i++) {
            Checks.require(
                    own[i][i] == 0 || Double.isNaN(own[i][i]),
                    "dissimilarities[" + i + "][" + i + "] is " + own[i][i]
                            + ", but must be 0. If these are similarities, subtract them from their largest");
        }
        return new MultidimensionalScaling(own, null, 2, true, Map.of(), n <= FEW_OBJECTS ? STARTS : 1, 1);
    }

    /**
     * Gives each pair a weight, in a symmetric matrix; 0 leaves a pair out. Unequal weights or missing pairs cost one
     * factorisation, cubic in the objects.
     */
    public MultidimensionalScaling withWeights(double[][] pairWeights) {
        return new MultidimensionalScaling(
                dissimilarities,
                Pairs.symmetric("weights", pairWeights, dissimilarities.length),
                dimensions,
                metric,
                fixed,
                starts,
                seed);
    }

    /** Sets the number of dimensions, which must be below that of the objects. */
    public MultidimensionalScaling withDimensions(int count) {
        return new MultidimensionalScaling(
                dissimilarities, weights, Checks.atLeast("dimensions", count, 1), metric, fixed, starts, seed);
    }

    /**
     * Returns Kruskal's scaling, in which the distances match any increasing function of the dissimilarities. Tied ones
     * need not get equal distances.
     */
    public MultidimensionalScaling nonMetric() {
        return new MultidimensionalScaling(dissimilarities, weights, dimensions, false, fixed, starts, seed);
    }

    /** Holds an object, by its zero-based row, at a known place, such as a surveyed one. It needs metric scaling. */
    public MultidimensionalScaling withFixed(int object, double... place) {
        Checks.require(
                object >= 0 && object < dissimilarities.length,
                "there is no object " + object + "; they are numbered from 0 to " + (dissimilarities.length - 1));
        Map<Integer, double[]> more = new TreeMap<>(fixed);
        more.put(object, Checks.finite("place", place.clone()));
        return new MultidimensionalScaling(dissimilarities, weights, dimensions, metric, more, starts, seed);
    }

    /**
     * Sets how many starts are tried, of which the first is classical scaling and the others are random. The default is
     * ten for up to 100 objects, and one for more.
     */
    public MultidimensionalScaling withStarts(int count, long randomSeed) {
        return new MultidimensionalScaling(
                dissimilarities, weights, dimensions, metric, fixed, Checks.atLeast("starts", count, 1), randomSeed);
    }

    /**
     * Returns the best map that the starts lead to, which may be a local minimum. Each iteration is linear in the
     * number of pairs.
     *
     * @throws IllegalArgumentException if the known pairs do not connect all the objects, or the options do not go
     *     together
     */
    public Configuration fit() {
        int n = dissimilarities.length;
        Checks.require(dimensions < n, n + " objects have at most " + Spelling.count(n - 1, "dimension"));
        Checks.require(metric || fixed.isEmpty(), "a non-metric map has no scale, so it takes no fixed objects");
        Checks.require(fixed.size() < n, "every object is fixed");
        fixed.forEach((object, place) -> Checks.length("the place of object " + object, place, dimensions));
        Pairs pairs = Pairs.of(dissimilarities, weights);
        // Surveyed places may be far from 0, so the work is done about their centre.
        double[] origin = fixed.isEmpty()
                ? new double[dimensions]
                : ClassicalScaling.centre(fixed.values().toArray(double[][]::new));
        Map<Integer, double[]> anchors = new TreeMap<>();
        fixed.forEach(
                (object, place) -> anchors.put(object, Vectors.scaled(1 / pairs.unit(), Vectors.minus(place, origin))));
        Smacof model = new Smacof(pairs, metric, dimensions, anchors);
        long[] seeds = new SplittableRandom(seed).longs(starts).toArray();
        Em method = Em.of(model).withTolerance(TOLERANCE).withMaxIterations(MOST_ITERATIONS);
        Maximum best = Parallel.map(starts, s -> {
                    SplittableRandom random = new SplittableRandom(seeds[s]);
                    double[][] noise = Matrices.of(n, i -> Samplers.normal(random, dimensions));
                    double[][] start =
                            s == 0 ? Matrices.step(ClassicalScaling.of(pairs, dimensions), SHAKE, noise) : noise;
                    return method.fit(
                            Arrays.stream(anchors.isEmpty() ? start : ClassicalScaling.anchored(start, anchors))
                                    .flatMapToDouble(Arrays::stream)
                                    .toArray());
                })
                .stream()
                .max(Comparator.comparingDouble(run -> run.trace()[run.iterations()]))
                .orElseThrow();
        double[] map = best.lastPoint();
        double[][] points = Matrices.of(
                n,
                i -> Vectors.step(origin, pairs.unit(), Arrays.copyOfRange(map, i * dimensions, (i + 1) * dimensions)));
        fixed.forEach((object, place) -> points[object] = place);
        double[] distances = pairs.distances(map);
        return new Configuration(
                fixed.isEmpty() ? ClassicalScaling.principal(points) : points,
                pairs,
                distances,
                metric ? null : model.disparities(distances),
                fixed.keySet(),
                best);
    }
}
