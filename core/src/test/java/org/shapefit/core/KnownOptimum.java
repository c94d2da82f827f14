package org.shapefit.core;

import java.util.Arrays;
import java.util.Random;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;

/** A quadratic program built backwards from its optimality conditions, so that its answer is known without a solver. */
record KnownOptimum(
        double[][] design, double[] y, double[][] q, double[] c, Constraints constraints, double[] optimum) {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static double[] normal(Random random, int n) {
        return Vectors.of(n, i -> random.nextGaussian());
    }

    static double[][] orthogonal(Random random, int n) {
        double[][] rows = new double[n][];
        for (int i = 0; i < n; i++) {
            double[] rest = RowSpace.of(Arrays.copyOf(rows, i), n).residual(normal(random, n));
            rows[i] = Vectors.scaled(1 / Vectors.norm(rest), rest);
        }
        return rows;
    }

    /**
     * Q = X'X has the given condition number. Rows are equalities, binding on either side, tight with a zero
     * multiplier, slack, or (unless only bounds are wanted) scaled repeats and sums of earlier rows.
     */
    static KnownOptimum random(long seed, int n, int m, double condition, boolean boundsOnly) {
        Random random = new Random(seed);
        double[][] u = orthogonal(random, n);
        double[] roots = Vectors.of(n, i -> Math.pow(condition, n == 1 ? 0 : -0.5 * i / (n - 1)));
        double[][] v = orthogonal(random, n);
        double[][] design = Matrices.times(u, Matrices.of(n, i -> Vectors.scaled(roots[i], v[i])));
        double[] optimum = normal(random, n);
        double[][] rows = new double[m][];
        double[] lower = new double[m];
        double[] upper = new double[m];
        double[] pull = new double[n];
        for (int i = 0; i < m; i++) {
            if (boundsOnly) {
                rows[i] = Vectors.unit(n, i % n);
            } else if (i > 1 && random.nextInt(4) == 0) {
                rows[i] = Vectors.step(Vectors.scaled(0.7, rows[i - 1]), random.nextInt(2), rows[i - 2]);
            } else {
                rows[i] = normal(random, n);
            }
            double value = Vectors.dot(rows[i], optimum);
            int kind = random.nextInt(10);
            double far = random.nextBoolean() ? INFINITY : 0.1 + random.nextDouble();
            lower[i] = value - (kind == 0 || kind == 1 || kind == 2 ? 0 : far);
            upper[i] = value + (kind == 0 || kind == 3 ? 0 : kind < 3 ? far : 0.5);
            double multiplier = kind == 0
                    ? random.nextGaussian()
                    : kind == 1 ? random.nextDouble() : kind == 3 ? -random.nextDouble() : 0;
            Vectors.addScaled(pull, multiplier, rows[i]);
        }
        double[][] q = Matrices.gram(design);
        // X'(Xθ − y) = A'λ, solved through the known singular value decomposition.
        double[] excess = Matrices.times(u, Vectors.of(n, i -> Vectors.dot(v[i], pull) / roots[i]));
        // Rounding X moves the optimum by ε × condition × ‖residual‖, so the residual must stay of order 1.
        double shrink = 1 / Math.max(1, Vectors.norm(excess));
        excess = Vectors.scaled(shrink, excess);

        return new KnownOptimum(
                design,
                Vectors.minus(Matrices.times(design, optimum), excess),
                q,
                Vectors.step(Matrices.times(q, optimum), -shrink, pull),
                Constraints.between(lower, rows, upper),
                optimum);
    }

    QuadraticProgram program() {
        return QuadraticProgram.of(q, c).subjectTo(constraints);
    }

    LeastSquares regression() {
        return LeastSquares.of(design, y).subjectTo(constraints);
    }
}
