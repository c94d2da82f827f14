package org.shapefit.models;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.text.Spelling;

/**
 * Minimises the Gehan loss plus λ‖β‖₁ under linear constraints. Each step solves the lasso on the loss's quadratic
 * expansion, as a quadratic program in β⁺ and β⁻, over those coefficients that are in play. The slides' MM bounds the
 * curvature instead, which in n rows overstates it about √n times.
 */
final class ProximalNewton {
    /** It has converged when no standardised coefficient would move by more than this, in log time. */
    private static final double TOLERANCE = 1e-9;

    /**
     * This much is added to the curvature, which is of order 1 where the data determine a coefficient, so that every
     * step is finite.
     */
    private static final double DAMPING = 1e-7;

    private static final int MOST_STEPS = 300;

    /** The most coefficients that join in one step, the steepest first. */
    private static final int MOST_JOINING = 30;

    private final GehanLoss loss;
    private final Constraints constraints;
    private final double[][] rows;
    private double[] beta;
    private boolean feasible;
    private int[] chosen;
    private GehanLoss.Expansion here;

    ProximalNewton(GehanLoss loss, Constraints constraints) {
        this.loss = loss;
        this.constraints = constraints;
        rows = constraints.rows();
        beta = new double[loss.x()[0].length];
        chosen = new int[0];
        here = loss.at(beta, chosen);
        feasible = rows.length == 0;
    }

    /** Returns the least λ at which, without constraints, every coefficient is 0. It must be asked before any fit. */
    double largestPenalty() {
        return Vectors.largest(here.gradient());
    }

    /** Returns the loss at the last solution. */
    double value() {
        return here.value();
    }

    /** Says whether the loss is all but flat along some of the last solution's coefficients that are not 0. */
    boolean isFlat() {
        int[] used = IntStream.range(0, chosen.length)
                .filter(k -> beta[chosen[k]] != 0)
                .toArray();
        return used.length > 0
                && Arrays.stream(Eigen.of(Matrices.select(here.curvature(), used))
                                .values())
                        .anyMatch(value -> value < 10 * DAMPING);
    }

    private static double length(double[] beta) {
        return Arrays.stream(beta).map(Math::abs).sum();
    }

    private int[] inPlay(double lambda) {
        IntPredicate kept = j -> beta[j] != 0 || Arrays.stream(rows).anyMatch(row -> row[j] != 0);
        IntStream joining = IntStream.range(0, beta.length)
                .filter(kept.negate())
                .filter(j -> Math.abs(here.gradient()[j]) > lambda)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -Math.abs(here.gradient()[j])))
                .limit(MOST_JOINING)
                .mapToInt(Integer::intValue);
        return IntStream.concat(IntStream.range(0, beta.length).filter(kept), joining)
                .sorted()
                .toArray();
    }

    /** Returns the solution for a penalty, starting from the last. */
    double[] solve(double lambda) {
        double damping = DAMPING;
        for (int step = 0; step < MOST_STEPS; step++) {
            Parallel.checkInterrupt();
            int[] wanted = inPlay(lambda);
            if (Arrays.stream(wanted).anyMatch(j -> Arrays.binarySearch(chosen, j) < 0)) {
                chosen = wanted;
                here = loss.at(beta, chosen);
            }
            double[] next;
            try {
                next = chosen.length == 0 ? beta : minimum(lambda, damping);
            } catch (InfeasibleException conflict) {
                throw conflict;
            } catch (SolverException illConditioned) {
                // More damping changes the step, but not the point at which steps end.
                damping *= 100;
                continue;
            }
            double[] move = Vectors.minus(next, beta);
            double gain = lambda * (length(beta) - length(next)) - Vectors.dot(here.gradient(), move);
            double rounding = 64 * Vectors.EPSILON * (here.value() + lambda * length(beta));
            if (feasible && (Vectors.largest(move) <= TOLERANCE || gain <= Vectors.EPSILON * rounding)) {
                return next;
            }
            GehanLoss.Expansion there = loss.at(next, chosen);
            if (!feasible
                    || there.value() + lambda * length(next)
                            <= here.value() + lambda * length(beta) - gain / 10 + rounding) {
                beta = next;
                here = there;
                damping = Math.max(DAMPING, damping / 10);
                if (feasible && gain <= rounding) {
                    return beta;
                }
                feasible = true;
            } else {
                // The step was too long for the expansion. This makes it about a quarter as long.
                damping = Math.max(4 * damping, 3 * gain / Vectors.dot(move, move));
            }
        }
        throw new SolverException("no optimum was found at the penalty " + Spelling.rounded(lambda)
                + ", as when the predictors can put every event in its order; use larger penalties");
    }

    private double[] minimum(double lambda, double damping) {
        int size = chosen.length;
        double[] now = Vectors.select(beta, chosen);
        double[] pull = Vectors.minus(Matrices.times(here.curvature(), now), Vectors.select(here.gradient(), chosen));
        IntToDoubleFunction sign = k -> k < size ? 1 : -1;
        double[][] split = Matrices.of(
                2 * size,
                k -> Vectors.of(
                        2 * size,
                        l -> sign.applyAsDouble(k) * sign.applyAsDouble(l) * here.curvature()[k % size][l % size]
                                + (k == l ? damping : 0)));
        double[] linear = Vectors.of(
                2 * size,
                k -> sign.applyAsDouble(k) * pull[k % size]
                        - lambda
                        + damping * Math.max(0, sign.applyAsDouble(k) * now[k % size]));
        double[] parts = QuadraticProgram.of(split, linear)
                .subjectTo(Constraints.nonNegative(2 * size))
                .subjectTo(Constraints.between(
                        constraints.lower(),
                        Matrices.of(
                                rows.length,
                                i -> Vectors.of(2 * size, k -> sign.applyAsDouble(k) * rows[i][chosen[k % size]])),
                        constraints.upper()))
                .solve()
                .parameters();
        double[] next = new double[beta.length];
        for (int k = 0; k < size; k++) {
            double value = parts[k] - parts[size + k];
            next[chosen[k]] = Math.abs(value) <= TOLERANCE * Vectors.largest(parts) / 1000 ? 0 : value;
        }
        return next;
    }
}
