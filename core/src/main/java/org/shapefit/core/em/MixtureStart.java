package org.shapefit.core.em;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** Draws a mixture's first components: means that are rows far apart, as in k-means++, with one diagonal covariance. */
final class MixtureStart {
    /** Clusters with less than this share of the data's variance are far apart, and a start takes their own spread. */
    static final double SEPARATE = 1e-3;

    private MixtureStart() {}

    static List<Scatter> parts(double[][] rows, int components, Scatter whole, Collapse collapse, long seed) {
        int d = rows[0].length;
        SplittableRandom random = new SplittableRandom(seed);
        double[] variances = Matrices.diagonal(whole.covariance());
        double[] distances = Vectors.filled(rows.length, 4.0 * rows.length * d);
        double[][] nearest = new double[rows.length][];
        List<double[]> centres = new ArrayList<>();
        while (centres.size() < components) {
            int chosen = 0;
            for (double rest = random.nextDouble() * Vectors.sum(distances) - distances[0];
                    rest > 0 && chosen < rows.length - 1;
                    rest -= distances[chosen]) {
                chosen++;
            }
            double[] centre = rows[chosen];
            centres.add(centre);
            for (int i = 0; i < rows.length; i++) {
                double[] gaps = Vectors.minus(rows[i], centre);
                double distance = Vectors.sum(Vectors.of(d, j -> gaps[j] * gaps[j] / variances[j]));
                if (nearest[i] == null || distance < distances[i]) {
                    nearest[i] = Vectors.product(gaps, gaps);
                    distances[i] = Math.min(distances[i], distance);
                }
            }
        }
        double[] within = Matrices.combine(Vectors.filled(rows.length, 1.0 / rows.length), nearest, d);
        double[][] spread = Matrices.of(
                d,
                j -> Vectors.scaled(
                        within[j] < SEPARATE * variances[j] && collapse.isResolved(within[j], whole.mean()[j], j)
                                ? within[j]
                                : variances[j] / components,
                        Vectors.unit(d, j)));
        return centres.stream().map(centre -> new Scatter(1, centre, spread)).toList();
    }
}
