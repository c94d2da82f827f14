package org.shapefit.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** The map that {@link MultidimensionalScaling} found. Immutable. */
public final class Configuration {
    /** A non-metric stress this low seldom comes from real structure. */
    private static final double SUSPICIOUS = 1e-3;

    private final double[][] points;
    private final Pairs pairs;
    private final double[] targets;
    private final double stress;
    private final double rawStress;
    private final List<String> warnings = new ArrayList<>();

    /** Takes the distances and any disparities in the pairs' own unit. */
    Configuration(
            double[][] points,
            Pairs pairs,
            double[] distances,
            double @Nullable [] disparities,
            Set<Integer> fixed,
            Maximum run) {
        this.points = points;
        this.pairs = pairs;
        targets = disparities == null ? pairs.values() : disparities;
        double misfit = pairs.squares(targets, distances);
        rawStress = misfit * pairs.unit() * pairs.unit();
        stress = Math.sqrt(
                misfit / pairs.squares(disparities == null ? targets : distances, new double[targets.length]));
        if (!run.converged()) {
            warnings.add("The map is the best that was reached, but " + run + ".");
        }
        if (disparities != null && stress < SUSPICIOUS) {
            warnings.add(
                    "The stress is almost 0, so the order alone may not determine the map: there are few objects for the dimensions, or tight groups that have collapsed. Compare a metric fit.");
        }
        int dimensions = points[0].length;
        int[] partners = new int[points.length];
        IntStream.concat(Arrays.stream(pairs.first()), Arrays.stream(pairs.second()))
                .forEach(i -> partners[i]++);
        int[] loose = IntStream.range(0, points.length)
                .filter(i -> partners[i] < Math.min(dimensions + 1, points.length - 1) && !fixed.contains(i))
                .toArray();
        if (loose.length > 0) {
            warnings.add("Too few pairs are known to fix the place of objects " + Spelling.list(loose) + ".");
        }
        if (!fixed.isEmpty() && fixed.size() <= dimensions) {
            warnings.add("With only " + Spelling.count(fixed.size(), "fixed object")
                    + ", the map may be turned or mirrored about them.");
        }
    }

    /**
     * Returns a row of coordinates for each object. Unless some were fixed, the map is centred and on its principal
     * axes.
     */
    public double[][] points() {
        return Matrices.copy(points);
    }

    /**
     * Returns the misfit as a share, from 0 to 1: the root of the raw stress over Σwδ² for dissimilarities δ, or if
     * non-metric over Σwd² for distances d, which is Kruskal's stress-1.
     */
    public double stress() {
        return stress;
    }

    /** Returns the sum over the pairs of w(disparity − distance)², with the weights scaled to a mean of 1. */
    public double rawStress() {
        return rawStress;
    }

    /**
     * Returns what each distance was matched to: the dissimilarity, or if non-metric the isotonic regression of the
     * distances on those. A missing pair has NaN.
     */
    public double[][] disparities() {
        return pairs.matrix(Vectors.scaled(pairs.unit(), targets));
    }

    /** Returns sentences on anything that limits trust in the map. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public String toString() {
        return points.length + " objects in " + Spelling.count(points[0].length, "dimension") + ", with stress "
                + Spelling.rounded(stress)
                + "\n" + Spelling.warnings(warnings);
    }
}
