package org.shapefit.core.internal.qp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Block principal pivoting (Júdice and Pires, 1994) for ½x'Qx − c'x in a box, with Q definite and equilibrated. Each
 * step solves for the free variables and then switches every variable that is on the wrong side. If that stops helping,
 * it switches one at a time (Murty's rule, which cannot cycle). One instance serves one thread.
 */
final class BlockPivoting {
    /** A bound or a gradient's sign counts as wrong beyond this share of the solution's size. */
    private static final double WRONG = 1e-14;

    private static final int BLOCK_TRIES = 3;

    /** Up to this order an unblocked factorisation in reused storage is the quicker. */
    private static final int SMALL = 40;

    private final double[][] q;
    private final double[] lower;
    private final double[] upper;
    /** 1 at the lower bound, −1 at the upper, 0 if free. */
    private final int[] sides;

    private final int[] free;
    private final int[] wrong;
    /** Rows of L in Q = LDL' for the free variables, with 1/D on the diagonal. */
    private final double[] small;

    private final double[] work;
    private @Nullable Cholesky large;
    private int size;
    /** The leading free variables whose rows of the small factor are still right. */
    private int factored;

    final double[] x;
    final double[] gradient;
    int steps;

    BlockPivoting(double[][] q, double[] lower, double[] upper) {
        int n = q.length;
        this.q = q;
        this.lower = lower;
        this.upper = upper;
        sides = new int[n];
        free = new int[n];
        wrong = new int[n];
        small = new double[n > SMALL ? 0 : n * n];
        work = new double[n];
        x = new double[n];
        gradient = new double[n];
    }

    /** Says whether Q is definite with a condition number below the limit, judged by inverse iteration. */
    static boolean suits(double[][] q, double limit) {
        Cholesky factor = Cholesky.skipping(q, 1 / limit);
        double[] probe = Vectors.of(q.length, j -> Math.sin(1 + 7.0 * j * j));
        for (int k = 0; k < 3; k++) {
            probe = factor.solve(Vectors.scaled(1 / Vectors.norm(probe), probe));
        }
        return factor.skipped().length == 0 && Vectors.norm(probe) < limit;
    }

    /**
     * Solves from a guess, whose coordinates at or beyond a bound start there. Says whether it settled in good time.
     */
    boolean solve(double[] c, double[] guess) {
        int n = x.length;
        for (int j = 0; j < n; j++) {
            sides[j] = guess[j] <= lower[j] ? 1 : guess[j] >= upper[j] ? -1 : 0;
        }
        size = 0;
        factored = 0;
        double scale = Vectors.largest(c);
        int fewest = n + 1;
        int tries = 0;
        for (steps = 1; steps <= (n > SMALL ? 40 : 10 * n + 10); steps++) {
            int count = step(c, scale);
            if (count == 0) {
                return true;
            }
            tries = count < fewest ? BLOCK_TRIES : tries - 1;
            fewest = Math.min(fewest, count);
            for (int k = tries >= 0 ? 0 : count - 1; k < count; k++) {
                int j = wrong[k];
                sides[j] = sides[j] != 0 ? 0 : x[j] < lower[j] ? 1 : -1;
            }
        }
        return false;
    }

    /** Minimises over the free variables, and lists those on the wrong side. */
    private int step(double[] c, double scale) {
        int n = x.length;
        int previous = size;
        size = 0;
        factored = 0;
        for (int j = 0; j < n; j++) {
            gradient[j] = -c[j];
            x[j] = sides[j] == 0 ? 0 : sides[j] > 0 ? lower[j] : upper[j];
            if (sides[j] == 0) {
                factored += factored == size && size < previous && free[size] == j ? 1 : 0;
                free[size++] = j;
            }
        }
        for (int j = 0; j < n; j++) {
            Vectors.addScaled(gradient, x[j], q[j]);
        }
        if (n > SMALL) {
            large = Cholesky.skipping(Matrices.select(q, Arrays.copyOf(free, size)), 0);
        } else {
            factorSmall();
        }
        correct(gradient);
        for (int k = 0; k < size; k++) {
            Vectors.addScaled(gradient, x[free[k]], q[free[k]]);
        }
        double tolerance = WRONG * (scale + Vectors.largest(x));
        int count = 0;
        for (int j = 0; j < n; j++) {
            double fault = sides[j] == 0
                    ? Math.max(lower[j] - x[j], x[j] - upper[j])
                    : lower[j] == upper[j] ? 0 : -sides[j] * gradient[j];
            wrong[count] = j;
            count += fault <= tolerance ? 0 : 1;
        }
        return count;
    }

    private void factorSmall() {
        int n = x.length;
        for (int i = factored; i < size; i++) {
            double[] row = q[free[i]];
            double pivot = row[free[i]];
            for (int j = 0; j < i; j++) {
                double sum = row[free[j]];
                for (int k = 0; k < j; k++) {
                    sum -= work[k] * small[j * n + k];
                }
                work[j] = sum;
                small[i * n + j] = sum * small[j * n + j];
                pivot -= sum * small[i * n + j];
            }
            small[i * n + i] = 1 / pivot;
        }
    }

    /** Moves the free variables by the Newton step for this gradient, in the present factorisation. */
    void correct(double[] residual) {
        int n = x.length;
        if (large != null) {
            System.arraycopy(large.solve(Vectors.select(residual, Arrays.copyOf(free, size))), 0, work, 0, size);
        } else {
            for (int i = 0; i < size; i++) {
                double sum = residual[free[i]];
                for (int k = 0; k < i; k++) {
                    sum -= small[i * n + k] * work[k];
                }
                work[i] = sum;
            }
            for (int i = size - 1; i >= 0; i--) {
                double sum = work[i] * small[i * n + i];
                for (int k = size - 1; k > i; k--) {
                    sum -= small[k * n + i] * work[k];
                }
                work[i] = sum;
            }
        }
        for (int k = 0; k < size; k++) {
            x[free[k]] -= work[k];
        }
    }
}
