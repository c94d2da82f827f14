package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/**
 * A quadratic program after equilibration. Variables and rows are scaled by powers of two, which rounds nothing, so
 * that no tolerance depends on the user's units.
 */
public final class ScaledProblem {
    /** An answer must meet each optimality condition to this share of the numbers that the condition compares. */
    private static final double OPTIMAL = 1e-10;

    /** A row within this share of its numbers from a bound is reported as active. */
    private static final double TIGHT = 1e-13;

    private static final int BALANCING_SWEEPS = 10;

    private final Quadratic objective;
    private final Polyhedron set;
    private final double[] units;
    private final double[] rowFactors;

    /** Equilibrates a problem. */
    public ScaledProblem(Quadratic objective, Polyhedron given) {
        given.checkEachRow();
        this.objective = objective;
        units = balancedUnits(objective.units(), given);
        rowFactors = new double[given.size()];
        set = given.rescaled(units, rowFactors);
    }

    /**
     * Finds units for the variables that Q does not involve, such that their entries in each row are about the size of
     * the others (least squares on the logarithms, after Curtis and Reid).
     */
    private static double[] balancedUnits(double[] curved, Polyhedron set) {
        int n = curved.length;
        if (Arrays.stream(curved).allMatch(unit -> unit > 0)) {
            return curved;
        }
        double typical = Arrays.stream(curved)
                .filter(unit -> unit > 0)
                .map(Math::log)
                .average()
                .orElse(0);
        double[] logs = Vectors.of(n, j -> curved[j] > 0 ? Math.log(curved[j]) : typical);
        for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
            double[] sums = new double[n];
            int[] counts = new int[n];
            for (SparseRow row : set.rows()) {
                double[] sizes = Vectors.of(row.size(), k -> Math.log(Math.abs(row.value()[k])) + logs[row.index()[k]]);
                double mean = Vectors.sum(sizes) / sizes.length;
                for (int k = 0; sizes.length > 1 && k < sizes.length; k++) {
                    sums[row.index()[k]] += mean - sizes[k];
                    counts[row.index()[k]]++;
                }
            }
            for (int j = 0; j < n; j++) {
                logs[j] += curved[j] > 0 || counts[j] == 0 ? 0 : sums[j] / counts[j];
            }
        }
        return Vectors.of(n, j -> curved[j] > 0 ? curved[j] : Vectors.powerOfTwo(Math.sqrt(2) * Math.exp(logs[j])));
    }

    /** Returns the objective in the scaled variables. */
    public Quadratic objective() {
        return objective;
    }

    /** Returns the constraints in the scaled variables. */
    public Polyhedron set() {
        return set;
    }

    /** Checks and scales a user's c or y. */
    public double[] target(double[] given) {
        return objective.target(given, units);
    }

    /** Returns what takes the scaled variables to the user's. */
    double[] units() {
        return units;
    }

    /** Returns an answer that an iterative method has checked, in the user's units. */
    Method.Optimum accepted(Answer answer, double[] target, double tolerance) {
        double[] x = answer.point();
        double[] multipliers = answer.multipliers();
        double floor = 1e-3 * Vectors.largest(x);
        int[] active = IntStream.range(0, set.size())
                .filter(i -> {
                    double value = set.rows()[i].dot(x);
                    int side = set.nearerSide(i, value);
                    double slack = side * (value - set.bound(i, side));
                    return multipliers[i] != 0
                            || (Double.isFinite(slack) && slack <= tolerance * (set.magnitude(i, side, x) + floor));
                })
                .toArray();
        return new Method.Optimum(
                new Answer(Vectors.product(x, units), Vectors.product(multipliers, rowFactors), answer.iterations()),
                objective.value(x, target),
                active);
    }

    /**
     * Puts variables that are at a simple bound exactly on it, checks the optimality conditions, and returns the answer
     * in the user's units.
     *
     * @throws SolverException if the conditions fail
     */
    Method.Optimum certified(Answer answer, double[] target) {
        double[] x = answer.point();
        double[] multipliers = answer.multipliers();
        AccurateVector residual = new AccurateVector(x.length);
        double snapped = OPTIMAL * Vectors.largest(x);
        for (int i = 0; i < set.size(); i++) {
            SparseRow row = set.rows()[i];
            if (row.size() == 1) {
                double value = row.dot(x);
                double bound = set.bound(i, set.nearerSide(i, value));
                boolean outside = value < set.lower()[i] || value > set.upper()[i];
                if (multipliers[i] != 0 || (outside && Math.abs(value - bound) <= snapped)) {
                    x[row.index()[0]] = bound / row.value()[0] + 0.0;
                }
            }
        }
        objective.addGradient(x, target, residual);
        IntStream.range(0, set.size()).forEach(i -> residual.add(-multipliers[i], set.rows()[i]));
        double scale = residual.magnitude();
        require("stationarity", Vectors.largest(residual.values()), scale);
        double floor = 1e-3 * Vectors.largest(x);
        for (int i = 0; i < set.size(); i++) {
            double value = set.rows()[i].dot(x);
            int side = set.nearerSide(i, value);
            double slack = side * (value - set.bound(i, side));
            double magnitude = set.magnitude(i, side, x) + floor;
            if (slack < 0) {
                require("row " + i, -slack, magnitude);
            }
            if (multipliers[i] != 0) {
                double gap = Math.abs(value - set.bound(i, multipliers[i] > 0 ? 1 : -1));
                require("the complementarity of row " + i, gap, magnitude);
            }
        }
        return accepted(answer, target, TIGHT);
    }

    private static void require(String condition, double error, double scale) {
        if (!(error <= OPTIMAL * scale && Double.isFinite(error))) {
            throw new SolverException("no optimal point was found: " + condition + " fails by a relative "
                    + Spelling.rounded(error / scale, 2) + ", where " + Spelling.rounded(OPTIMAL, 2) + " is allowed");
        }
    }
}
