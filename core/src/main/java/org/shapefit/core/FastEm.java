package org.shapefit.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Augmentation;

/**
 * The EM algorithms of Tan, Tian, Fang and Ng (2007) for quadratic optimisation. A step costs two products with the
 * design and needs no factorisation, and the objective never rises. Immutable.
 *
 * <p>The paper's slice update (3.11) is wrong for coupled constraints. Here the M-step projects onto the feasible set
 * in the metric of the complete-data information.
 */
public final class FastEm extends Solver {
    /** What the working parameter r should minimise: a measure of the complete-data information (3.12 to 3.14). */
    public enum Criterion {
        /** Its largest eigenvalue. */
        EIGENVALUE,
        /** Its determinant. */
        DETERMINANT,
        /** Its trace, for which r is always 1. */
        TRACE;

        /**
         * Returns the best r from 0 to 50 for a design given by rows.
         *
         * @throws IllegalArgumentException if the design is empty, ragged or not finite
         */
        public double optimum(double[][] design) {
            return optimum(new Augmentation(
                    Arrays.stream(Checks.matrix("design", design))
                            .map(SparseRow::of)
                            .toArray(SparseRow[]::new),
                    design[0].length));
        }

        double optimum(Augmentation augmentation) {
            return switch (this) {
                case EIGENVALUE -> augmentation.minimise(Vectors::largest);
                case DETERMINANT ->
                    augmentation.minimise(diagonal -> Arrays.stream(diagonal)
                            .filter(d -> d > 0)
                            .map(Math::log)
                            .sum());
                case TRACE -> 1;
            };
        }
    }

    private final @Nullable Criterion criterion;
    private final double workingParameter;
    final boolean cholesky;
    final boolean boxReduction;
    final Acceleration acceleration;

    FastEm(@Nullable Criterion criterion) {
        this(criterion, Double.NaN, false, false, Acceleration.none());
    }

    private FastEm(
            @Nullable Criterion criterion,
            double workingParameter,
            boolean cholesky,
            boolean boxReduction,
            Acceleration acceleration) {
        super(Kind.EM);
        this.criterion = criterion;
        this.workingParameter = workingParameter;
        this.cholesky = cholesky;
        this.boxReduction = boxReduction;
        this.acceleration = acceleration;
    }

    /**
     * Returns the EM that gives column j of a row a share of the residual in proportion to |x_j|^r (3.4).
     *
     * @throws IllegalArgumentException if r is negative
     */
    public FastEm withWorkingParameter(double r) {
        return new FastEm(null, Checks.nonNegative("r", r), cholesky, boxReduction, acceleration);
    }

    /** Returns the EM whose working parameter is the optimum of a criterion. */
    public FastEm withWorkingParameter(Criterion best) {
        return new FastEm(best, Double.NaN, cholesky, boxReduction, acceleration);
    }

    /**
     * Returns the EM that runs on the Cholesky factor of X'X (4.1): fewer and cheaper steps after an O(mn²) start. A
     * quadratic program always runs on the factor of Q.
     */
    public FastEm withCholeskyReduction() {
        return new FastEm(criterion, workingParameter, true, boxReduction, acceleration);
    }

    /**
     * Returns the EM that changes variables so that the constraints become a box (6.3), which makes the M-step a clip.
     * Solving is refused unless the constraints are linear with full row rank: the paper's other case is wrong.
     */
    public FastEm withBoxReduction() {
        return new FastEm(criterion, workingParameter, cholesky, true, acceleration);
    }

    /**
     * Returns the EM with one of the engine's accelerations. Each proposal is projected, and kept only if it is better.
     */
    public FastEm withAcceleration(Acceleration chosen) {
        return new FastEm(criterion, workingParameter, cholesky, boxReduction, chosen);
    }

    /** Returns the diagonal of the complete-data information. */
    double[] information(Augmentation augmentation) {
        if (criterion != null) {
            return augmentation.information(criterion.optimum(augmentation));
        }
        return Double.isNaN(workingParameter)
                ? augmentation.evenInformation()
                : augmentation.information(workingParameter);
    }
}
