package org.shapefit.core.internal.qp;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.ConvexSet;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The M-step of the EM: projection onto the constraints and sets in a diagonal metric, in the scaled variables. */
final class FeasibleSet {
    private final ScaledProblem problem;
    private final double[] metric;
    private final @Nullable Box box;
    private final @Nullable Method polyhedron;
    private final List<UnaryOperator<double[]>> sets;

    /**
     * Takes an upper bound on Q. A user's set has only a Euclidean projection, so the bound is then raised to be round.
     */
    FeasibleSet(ScaledProblem problem, List<ConvexSet> convexSets, double[] bound) {
        this.problem = problem;
        double[] units = problem.units();
        int n = units.length;
        double[] inUserUnits = Vectors.of(n, j -> bound[j] / units[j] / units[j]);
        double[] weights = convexSets.stream().allMatch(set -> set instanceof WeightedSet)
                ? inUserUnits
                : Vectors.filled(n, Vectors.largest(inUserUnits));
        metric = convexSets.isEmpty() ? bound : Vectors.of(n, j -> weights[j] * units[j] * units[j]);
        double[] inverse = Vectors.of(n, j -> 1 / units[j]);
        sets = convexSets.stream()
                .map(set -> WeightedSet.projector(set, weights))
                .<UnaryOperator<double[]>>map(
                        projection -> x -> Vectors.product(projection.apply(Vectors.product(x, units)), inverse))
                .toList();
        box = Box.of(problem.set());
        if (box == null) {
            Heap.require("projecting onto linear constraints in " + n + " variables", 7.0 * n * n, "use only bounds");
            double[][] diagonal = Matrices.of(n, j -> Vectors.scaled(metric[j], Vectors.unit(n, j)));
            polyhedron = new ExactMethod(new ScaledProblem(new QuadraticForm(diagonal), problem.set()), new double[n]);
        } else {
            polyhedron = null;
        }
    }

    double[] metric() {
        return metric;
    }

    boolean isPolyhedral() {
        return sets.isEmpty();
    }

    /** Projects for one thread, each time starting from the last. */
    final class Projector {
        private final UnaryOperator<double[]> projection;
        private @Nullable Answer last;
        private double[] lastPoint = new double[0];

        Projector() {
            List<UnaryOperator<double[]>> all = new ArrayList<>(sets);
            if (sets.isEmpty() || problem.set().size() > 0) {
                all.add(this::ontoRows);
            }
            projection = Intersection.dykstra(all, metric);
        }

        double[] project(double[] x) {
            return projection.apply(x);
        }

        private double[] ontoRows(double[] x) {
            lastPoint = x;
            if (box != null) {
                return box.clip(x);
            }
            last = Objects.requireNonNull(polyhedron)
                    .solve(Vectors.product(metric, x), last)
                    .answer();
            return last.point();
        }

        /** Returns the rows' multipliers in the last projection. */
        double[] multipliers() {
            if (box != null && lastPoint.length > 0) {
                double[] x = box.clip(lastPoint);
                return box.multipliers(x, Vectors.product(metric, Vectors.minus(x, lastPoint)));
            }
            return last == null ? new double[0] : last.multipliers();
        }
    }
}
