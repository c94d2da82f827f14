package org.shapefit.core.em;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.access.Equalities;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** Linear constraints as an iteration meets them: about the present point, and with rounding cleared. */
final class Restrictions {
    /** A row this near to a bound, relative to its terms, is on it. */
    private static final double ON_BOUND = 1e-13;

    /** An iteration that ends this near, on the same scale, has reached it. */
    private static final double NEAR_BOUND = 1e-9;

    /** A parameter whose halving changes a log-likelihood by less than this is as good as 0. */
    private static final double UNNOTICED = 1e-6;

    private Restrictions() {}

    /**
     * Returns a model's edges. If it declares no inequality at all, they are the zeros at which its domain ends and
     * which θ has as good as reached, such as a share that EM has driven to 1e-14. Steps that did not know of such an
     * edge would jam against it.
     */
    static Constraints edges(Objective model, double[] theta) {
        Constraints own = Declared.constraints(model);
        if (model.edges().size() > 0 || own.size() > Equalities.of(own).length) {
            return model.edges();
        }
        double value = Derivatives.value(model, theta);
        Tangent tangent = Tangent.of(model, theta);
        double[][] rows = IntStream.range(0, theta.length)
                .filter(j -> {
                    double[] direction = tangent.direction(j);
                    double[] halved = Vectors.step(theta, -theta[j] / 2, direction);
                    return theta[j] >= 0
                            && !model.isInDomain(Vectors.step(theta, -2 * theta[j] - Double.MIN_NORMAL, direction))
                            && Math.abs(Derivatives.value(model, halved) - value) < UNNOTICED;
                })
                .mapToObj(j -> Vectors.unit(theta.length, j))
                .toArray(double[][]::new);
        return Constraints.atLeast(rows, new double[rows.length]);
    }

    /** Returns the constraints on a step from θ. */
    static Constraints about(Constraints constraints, double[] theta) {
        Checks.require(
                constraints.size() == 0 || constraints.dimension() == theta.length,
                "the constraints are on " + Spelling.count(constraints.dimension(), "parameter")
                        + ", but the start has " + theta.length);
        double[][] rows = constraints.rows();
        double[] values = Matrices.times(rows, theta);
        UnaryOperator<double[]> room = bounds -> Vectors.of(
                rows.length,
                i -> Math.abs(bounds[i] - values[i])
                                <= ON_BOUND * SparseRow.of(rows[i]).absoluteDot(theta)
                        ? 0
                        : bounds[i] - values[i]);
        return Constraints.between(room.apply(constraints.lower()), rows, room.apply(constraints.upper()));
    }

    static boolean hold(Constraints constraints, double[] theta) {
        if (constraints.size() == 0) {
            return true;
        }
        Constraints room = about(constraints, theta);
        return Arrays.stream(room.lower()).allMatch(bound -> bound <= 0)
                && Arrays.stream(room.upper()).allMatch(bound -> bound >= 0);
    }

    /** Says whether they hold as nearly as a user's update can be expected to keep them. */
    static boolean nearlyHold(Constraints constraints, double[] theta) {
        Constraints room = about(constraints, theta);
        double[] lower = room.lower();
        double[] upper = room.upper();
        double[][] rows = constraints.rows();
        return IntStream.range(0, rows.length)
                .allMatch(i -> Math.max(lower[i], -upper[i])
                        <= NEAR_BOUND * SparseRow.of(rows[i]).absoluteDot(theta));
    }

    /** Returns the rows that are at a bound. */
    static double[][] binding(Constraints constraints, double[] theta) {
        return binding(constraints, theta, new double[theta.length]);
    }

    /** Does the same, given a size for each parameter that serves where it is itself 0 but for rounding. */
    static double[][] binding(Constraints constraints, double[] theta, double[] units) {
        double[] sizes = Vectors.of(theta.length, j -> Math.abs(theta[j]) + units[j]);
        Constraints room = about(constraints, theta);
        double[] lower = room.lower();
        double[] upper = room.upper();
        double[][] rows = constraints.rows();
        return IntStream.range(0, rows.length)
                .filter(i -> Math.min(-lower[i], upper[i])
                        <= NEAR_BOUND * SparseRow.of(rows[i]).absoluteDot(sizes))
                .mapToObj(i -> rows[i])
                .toArray(double[][]::new);
    }

    /**
     * Returns θ + length × step, with a parameter that cancels to rounding made exactly zero, where an edge often is.
     */
    static double[] advance(double[] theta, double length, double[] step) {
        double[] end = Vectors.step(theta, length, step);
        return Vectors.of(end.length, j -> Math.abs(end[j]) <= 4 * Vectors.EPSILON * Math.abs(theta[j]) ? 0 : end[j]);
    }

    /**
     * Moves a start onto the constraints, in the metric of some curvature. Where the whole move would leave the domain,
     * it goes part of the way and measures again, as the curvature grows near an edge.
     */
    static double[] reach(
            Objective model, Function<double[], double[][]> curvature, Constraints constraints, double[] start) {
        double[] theta = start;
        for (int round = 0; round < 200 && !hold(constraints, theta); round++) {
            double[] step = AscentMap.step(
                    theta, AscentMap.definite(curvature.apply(theta)), new double[theta.length], constraints);
            double length = 1;
            while (length > 1e-12 && !Double.isFinite(Derivatives.value(model, advance(theta, length, step)))) {
                length /= 2;
            }
            if (length <= 1e-12) {
                break;
            }
            theta = advance(theta, length < 1 ? 0.75 * length : 1, step);
        }
        if (!hold(constraints, theta)) {
            throw new InfeasibleException(
                    "infeasible constraints: no point of the model's domain that meets them could be reached from the start");
        }
        return theta;
    }
}
