package org.shapefit.core.internal.qp;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.shapefit.core.ConvexSet;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/** The intersection of convex sets, projected onto by Dykstra's algorithm (1983). */
public record Intersection(List<ConvexSet> sets) implements ConvexSet {
    /** The sets' own projections must agree to this share of the points' size. */
    private static final double AGREED = 1e-14;

    private static final int MOST_CYCLES = 1_000_000;
    private static final int CYCLES_BEFORE_DOUBT = 2000;

    /** Returns the simple sets that make up a set. */
    public static Stream<ConvexSet> parts(ConvexSet set) {
        return set instanceof Intersection several ? several.sets.stream() : Stream.of(set);
    }

    @Override
    public double[] project(double[] point) {
        double[] weights = Vectors.filled(point.length, 1);
        return dykstra(
                        sets.stream()
                                .map(set -> WeightedSet.projector(set, weights))
                                .toList(),
                        weights)
                .apply(Checks.finite("point", point));
    }

    /**
     * Returns the projection for one thread. It keeps its increments, which are dual variables, as the next call's
     * start. The point less the increments is always the present iterate, and each increment is normal to its set; so
     * when a whole cycle leaves the iterate in place, the optimality conditions hold.
     */
    static UnaryOperator<double[]> dykstra(List<UnaryOperator<double[]>> projections, double[] weights) {
        if (projections.size() == 1) {
            return projections.get(0);
        }
        double[] roots = Vectors.of(weights.length, j -> Math.sqrt(weights[j]));
        double[][] increments = new double[projections.size()][weights.length];
        return point -> {
            double[] x = Vectors.minus(
                    point, Matrices.combine(Vectors.filled(increments.length, 1), increments, point.length));
            for (int cycle = 1; cycle <= MOST_CYCLES; cycle++) {
                Parallel.checkInterrupt();
                double moved = 0;
                double size = 0;
                for (int s = 0; s < increments.length; s++) {
                    double[] restored = Vectors.step(x, 1, increments[s]);
                    double[] next = projections.get(s).apply(restored);
                    increments[s] = Vectors.minus(restored, next);
                    moved = Math.max(moved, Vectors.largest(Vectors.product(roots, Vectors.minus(next, x))));
                    size = Math.max(size, Vectors.largest(Vectors.product(roots, restored)));
                    x = next;
                }
                if (moved <= AGREED * size) {
                    return x;
                }
                if (cycle == CYCLES_BEFORE_DOUBT) {
                    checkNotEmpty(projections, roots, x);
                }
            }
            throw new SolverException("Dykstra's algorithm did not converge in " + MOST_CYCLES
                    + " cycles: the sets barely touch, or do not meet");
        };
    }

    /** Plain cyclic projections that return to their start across a real gap give normals that separate the sets. */
    private static void checkNotEmpty(List<UnaryOperator<double[]>> projections, double[] roots, double[] start) {
        double[] x = start;
        for (int cycle = 0; cycle < 10 * CYCLES_BEFORE_DOUBT; cycle++) {
            double[] first = x;
            double gap = 0;
            for (UnaryOperator<double[]> projection : projections) {
                double[] next = projection.apply(x);
                gap = Math.max(gap, Vectors.norm(Vectors.product(roots, Vectors.minus(next, x))));
                x = next;
            }
            if (gap <= 1e-7 * Vectors.norm(Vectors.product(roots, x))) {
                return;
            }
            if (Vectors.norm(Vectors.product(roots, Vectors.minus(first, x))) <= 1e-8 * gap) {
                throw new InfeasibleException("infeasible constraints: the convex sets have no point in common");
            }
        }
    }
}
