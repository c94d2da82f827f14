package org.shapefit.inference.internal.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Cone;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The image of every curve with a shape in a few orthonormal contrasts. A monotone curve is a sum of steps and a convex
 * one of hinges, so the images of those at each distinct value are its edges.
 */
final class ProjectedCone {
    /** The edges kept for the null's draws. A smaller cone is further from each draw, so that is cautious. */
    private static final int FEW_EDGES = 64;

    /** An edge or a distance this small beside the longest edge, or beside the point, is rounding. */
    private static final double ROUNDING = 1e-9;

    /**
     * Each edge gets one more coordinate of this size, and the data none. Edges that cancel but for rounding could
     * otherwise be multiplied without end, until that rounding was a direction of its own. A true distance changes by
     * about its square.
     */
    private static final double LIFT = 1e-7;

    private final double[][] edges;
    private final double[][] few;
    private final Cone thinned;

    /** Takes, for each distinct value, the contrasts' weighted sums over its rows. */
    ProjectedCone(Shape shape, Ranks ranks, double[][] sums) {
        boolean mirrored = shape.direction() * shape.curvature() < 0;
        int count = sums.length;
        int dimension = sums[0].length;
        double[][] all = new double[count - 1][];
        double[] step = new double[dimension];
        double[] hinge = new double[dimension];
        for (int k = 0; k < count - 1; k++) {
            int beyond = mirrored ? k : count - 1 - k;
            int corner = mirrored ? beyond + 1 : beyond - 1;
            step = Vectors.step(step, 1, sums[beyond]);
            hinge = Vectors.step(hinge, Math.abs(ranks.values()[beyond] - ranks.values()[corner]), step);
            all[k] = shape.curvature() == 0
                    ? Vectors.scaled(shape.direction(), step)
                    : Vectors.scaled(shape.curvature(), hinge);
        }
        // The last hinge is a straight line, which a bend alone leaves free.
        double[][] wanted = Arrays.copyOf(all, shape.direction() == 0 ? count - 2 : count - 1);
        double longest = Arrays.stream(wanted).mapToDouble(Vectors::norm).max().orElse(0);
        edges = Stream.concat(
                        Arrays.stream(wanted)
                                .filter(edge -> Vectors.norm(edge) > Vectors.EPSILON * count * longest)
                                .map(edge -> Vectors.concat(
                                        Vectors.scaled(1 / Vectors.norm(edge), edge), new double[] {LIFT})),
                        Stream.of(new double[dimension + 1]))
                .toArray(double[][]::new);
        int last = Math.max(0, edges.length - 2);
        few = IntStream.range(0, FEW_EDGES)
                .map(k -> (int) ((long) k * last / (FEW_EDGES - 1)))
                .distinct()
                .mapToObj(k -> edges[k])
                .toArray(double[][]::new);
        thinned = Cone.ofEdges(few);
    }

    int dimension() {
        return edges[0].length - 1;
    }

    private double[] lifted(double[] point) {
        return Arrays.copyOf(point, dimension() + 1);
    }

    private double length(double[] residual) {
        return Vectors.norm(Arrays.copyOf(residual, dimension()));
    }

    /** Returns a point's squared distance from the whole cone, adding each edge that it still lies beyond. */
    double distance(double[] point) {
        double negligible = ROUNDING * Vectors.norm(point);
        List<double[]> used = new ArrayList<>(Arrays.asList(few));
        while (true) {
            double[] residual = Cone.ofEdges(used.toArray(double[][]::new))
                    .project(lifted(point))
                    .polar();
            double length = length(residual);
            if (length <= negligible) {
                return 0;
            }
            double[] best = Arrays.stream(edges)
                    .max(Comparator.comparingDouble(edge -> Vectors.dot(edge, residual)))
                    .orElseThrow();
            if (Vectors.dot(best, residual) <= ROUNDING * length || used.contains(best)) {
                return length * length;
            }
            used.add(best);
        }
    }

    /** Returns some draws' squared distances from the thinned cone. */
    double[] distances(double[][] points) {
        return thinned.projectAll(Matrices.of(points.length, k -> lifted(points[k]))).stream()
                .mapToDouble(projection -> Math.pow(length(projection.polar()), 2))
                .toArray();
    }
}
