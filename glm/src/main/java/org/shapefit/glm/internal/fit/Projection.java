package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.Solution;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.terms.Restriction;

/** The step of IRLS: the minimum of the penalised working model under the constraints, from a warm start. */
final class Projection {
    /** A constraint that is this near to a bound, relative to its terms, is on it. */
    private static final double ON_BOUND = 1e-14;

    private final Problem problem;
    private final List<Restriction> restrictions;
    private final List<double[]> rows;
    /** The parameters that move. */
    private final int[] moving;

    private @Nullable Solution last;

    Projection(Problem problem, List<Restriction> restrictions) {
        this.problem = problem;
        this.restrictions = new ArrayList<>(restrictions);
        rows = new ArrayList<>(
                restrictions.stream().map(r -> problem.design().toFree(r.row())).toList());
        int[] held = problem.redundant(rows.toArray(double[][]::new));
        moving = IntStream.range(0, problem.design().freeSize())
                .filter(j -> Arrays.binarySearch(held, j) < 0)
                .toArray();
    }

    /** Adds a constraint. */
    void add(Restriction restriction) {
        restrictions.add(restriction);
        rows.add(problem.design().toFree(restriction.row()));
    }

    /** Returns the step from θ, which makes the constraints hold if they did not. */
    double[] step(double[] theta, double[][] hessian, double[] descent) {
        double[] step = new double[theta.length];
        Checks.require(moving.length > 0, "no coefficient can be estimated: every column of the model is zero");
        double[] beta = problem.beta(theta);
        double[] lower = Vectors.of(
                rows.size(), i -> room(restrictions.get(i), restrictions.get(i).lower(), beta));
        double[] upper = Vectors.of(
                rows.size(), i -> room(restrictions.get(i), restrictions.get(i).upper(), beta));
        Constraints constraints =
                Constraints.between(lower, Matrices.of(rows.size(), i -> Vectors.select(rows.get(i), moving)), upper);
        try {
            last = solve(Matrices.select(hessian, moving), Vectors.select(descent, moving), constraints);
        } catch (InfeasibleException conflict) {
            List<String> texts = Arrays.stream(conflict.rows())
                    .mapToObj(i -> restrictions.get(i).text())
                    .distinct()
                    .toList();
            throw new InfeasibleException(
                    "infeasible constraints: these cannot hold together: " + String.join("; ", texts), conflict.rows());
        }
        double[] solution = last.parameters();
        for (int k = 0; k < moving.length; k++) {
            step[moving[k]] = solution[k];
        }
        return step;
    }

    /**
     * Damping changes the step but not where the steps end, so it is the remedy for a Hessian too ill-conditioned to
     * solve.
     */
    private Solution solve(double[][] hessian, double[] descent, Constraints constraints) {
        for (double damping = 1e-10; ; damping *= 1e3) {
            try {
                QuadraticProgram program = QuadraticProgram.of(hessian, descent).subjectTo(constraints);
                return (last == null ? program : program.withStart(last)).solve();
            } catch (SolverException failure) {
                if (damping > 1e-3) {
                    throw failure;
                }
                for (int j = 0; j < hessian.length; j++) {
                    hessian[j][j] *= 1 + damping;
                }
            }
        }
    }

    /** Rounding is cleared here, where its scale is known: in a small step it would look like a real conflict. */
    private static double room(Restriction restriction, double bound, double[] beta) {
        double room = bound - restriction.row().dot(beta);
        return Math.abs(room) <= ON_BOUND * restriction.row().absoluteDot(beta) ? 0 : room;
    }

    List<Restriction> restrictions() {
        return restrictions;
    }

    /** Returns the constraints that are at a bound. */
    BitSet binding(double[] beta) {
        BitSet binding = new BitSet();
        double[] multipliers = Arrays.copyOf(last == null ? new double[0] : last.multipliers(), rows.size());
        double[] sizes = Vectors.of(beta.length, j -> Math.abs(beta[j]) + problem.etaScale());
        for (int i = 0; i < multipliers.length; i++) {
            Restriction restriction = restrictions.get(i);
            double value = restriction.row().dot(beta);
            double slack = Math.min(value - restriction.lower(), restriction.upper() - value);
            binding.set(
                    i, multipliers[i] != 0 || slack <= 1e-12 * restriction.row().absoluteDot(sizes));
        }
        return binding;
    }

    /** Returns the rows that define the face reached. */
    double[][] face() {
        double[] multipliers = last == null ? new double[0] : last.multipliers();
        return IntStream.range(0, multipliers.length)
                .filter(i -> multipliers[i] != 0
                        || restrictions.get(i).lower() == restrictions.get(i).upper())
                .mapToObj(rows::get)
                .toArray(double[][]::new);
    }
}
