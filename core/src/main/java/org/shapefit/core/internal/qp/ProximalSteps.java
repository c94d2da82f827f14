package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.UnboundedException;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * Solves a semidefinite problem as a sequence of definite ones, each with a ridge about the last answer (Rockafellar's
 * proximal point method). The hinge solver keeps its factorisation throughout. Between steps, conjugate gradients on
 * the present face cover in one go the ground over which plain steps would creep, and find any unbounded ray.
 */
final class ProximalSteps {
    /** The stationarity residual, relative to its terms, at which nothing more can be gained. */
    private static final double CONVERGED = 2 * Vectors.EPSILON;

    /** Below this relative residual, a few steps without progress end the search. */
    private static final double ACCEPTABLE = 1e-10;

    /** A unit direction with a smaller component along a row's normal runs parallel to the row. */
    private static final double PARALLEL = 1e-12;

    /** Up to this component, a row may be in the way only through the rounding error in the direction. */
    private static final double NEARLY_PARALLEL = 1e-6;

    /** A flat ray is unbounded only if the objective falls along it by this share of the gradient's terms. */
    private static final double SIGNIFICANT_SLOPE = 1e-11;

    private static final int MOST_STEPS = 2000;
    private static final int MOST_IDLE_STEPS = 3;
    private static final int MOST_GRADIENT_STEPS = 50;

    private final Quadratic objective;
    private final double[] target;
    private final Polyhedron set;
    private final HingeSolver hinge;

    ProximalSteps(Quadratic objective, double[] target, Polyhedron set, HingeSolver hinge) {
        this.objective = objective;
        this.target = target;
        this.set = set;
        this.hinge = hinge;
    }

    /** Leaves the hinge solver at the best point that can be reached; the caller checks it. */
    void run() {
        double[] centre = new double[set.dimension()];
        double best = Double.POSITIVE_INFINITY;
        double lowest = Double.MAX_VALUE;
        int idle = 0;
        for (int step = 0; step < MOST_STEPS && idle < MOST_IDLE_STEPS; step++) {
            hinge.solve(centre);
            AccurateVector residual = hinge.stationarity();
            double[] gradient = residual.values();
            double error = Vectors.largest(gradient);
            double scale = residual.magnitude();
            centre = hinge.point();
            double value = objective.value(centre, target);
            double moved = slide(centre, gradient, scale);
            if (error <= CONVERGED * scale && moved <= 1e-12 * Vectors.largest(centre)) {
                return;
            }
            boolean progress = error < best / 2 || value < lowest - CONVERGED * Math.abs(lowest);
            idle = error <= ACCEPTABLE * scale && !progress ? idle + 1 : 0;
            lowest = Math.min(lowest, value);
            best = Math.min(best, error);
        }
    }

    /** Moves x downhill within the face, as far as the minimum or the first row in the way; returns how far. */
    private double slide(double[] x, double[] gradient, double scale) {
        double[] start = x.clone();
        double[] direction = new double[x.length];
        double first = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_GRADIENT_STEPS; step++) {
            double[] descent = hinge.held().descent(gradient);
            double progress = -Vectors.dot(descent, gradient);
            first = Math.max(first, progress);
            if (!(progress > 1e-20 * first)) {
                break;
            }
            direction = Vectors.step(descent, progress / previous, direction);
            previous = progress;
            double[] ray = Vectors.scaled(1 / Vectors.norm(direction), direction);
            double slope = -Vectors.dot(ray, gradient);
            double curvature = objective.curvature(ray);
            if (!(slope > 0) || (curvature == 0 && (objective.isBounded() || slope <= 8 * CONVERGED * scale))) {
                break;
            }
            if (curvature == 0 && room(x, ray, NEARLY_PARALLEL) == Double.POSITIVE_INFINITY) {
                checkBounded(x, room(x, ray, PARALLEL) == Double.POSITIVE_INFINITY ? ray : nearestEndlessRay(ray));
            }
            double room = room(x, ray, PARALLEL);
            double length = Math.min(room, slope / curvature);
            if (length == Double.POSITIVE_INFINITY) {
                break;
            }
            Vectors.addScaled(x, length, ray);
            if (length == room) {
                break;
            }
            Vectors.addScaled(gradient, length, objective.times(ray));
        }
        return Vectors.largest(Vectors.minus(x, start));
    }

    /** Projects a ray onto the directions that no row stops and Q does not bend. */
    private double[] nearestEndlessRay(double[] ray) {
        int n = ray.length;
        SparseRow[] bends = Arrays.stream(objective.matrix()).map(SparseRow::of).toArray(SparseRow[]::new);
        UnaryOperator<double[]> toZero = bounds -> Arrays.stream(bounds)
                .map(bound -> Double.isFinite(bound) ? 0 : bound)
                .toArray();
        Polyhedron cone = new Polyhedron(n, bends, new double[n], new double[n])
                .and(new Polyhedron(n, set.rows(), toZero.apply(set.lower()), toZero.apply(set.upper())));
        return new ExactMethod(new ScaledProblem(new QuadraticForm(Matrices.identity(n)), cone), ray)
                .solve(ray, null)
                .answer()
                .point();
    }

    /** Returns how far x can go along a ray before a row that is not held stops it. */
    private double room(double[] x, double[] ray, double parallel) {
        double room = Double.POSITIVE_INFINITY;
        for (int i = 0; i < set.size(); i++) {
            double rate = hinge.held().side(i) == 0 ? set.rows()[i].dot(ray) : 0;
            if (Math.abs(rate) > parallel) {
                room = Math.min(room, Math.max(0, (set.bound(i, rate < 0 ? 1 : -1) - set.rows()[i].dot(x)) / rate));
            }
        }
        return room;
    }

    /**
     * A ray is flat only to rounding, and what Q still sees of it can pass for a slope; so the slope at x must count
     * too.
     */
    private void checkBounded(double[] x, double[] ray) {
        double[] c = objective.linearTerm(target);
        if (Vectors.dot(c, ray) - Math.max(0, Vectors.dot(x, objective.times(ray)))
                > SIGNIFICANT_SLOPE * Vectors.largest(c)) {
            double largest = Vectors.largest(ray);
            List<String> moves = IntStream.range(0, ray.length)
                    .filter(j -> Math.abs(ray[j]) > 1e-6 * largest)
                    .mapToObj(j -> "variable " + j + (ray[j] > 0 ? " rises" : " falls"))
                    .toList();
            throw new UnboundedException("the problem is unbounded: the objective falls without limit as "
                    + Spelling.list(moves) + " (variables count from 0)");
        }
    }
}
