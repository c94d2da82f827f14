package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.parallel.Parallel;

/** Solves with a sparse semidefinite block of a matrix by conjugate gradients, scaled by its diagonal. */
final class ConjugateGradients implements Elimination.Together {
    /** The iterations end when no variable would move by more than this share of the solution: a few roundings. */
    private static final double CONVERGED = 1e-14;

    /**
     * Rounding may stop them short of that. Within this share they then stand, since the caller's next step refines
     * them.
     */
    private static final double NEARLY = 1e-9;

    private static final int MOST_WITHOUT_PROGRESS = 50;
    private static final int MOST_STEPS = 20_000;

    private final int[] variables;
    private final Compressed block;
    private final double[] scales;

    /** Takes the block of some variables, given a positive stand-in for each diagonal entry of the whole matrix. */
    ConjugateGradients(Compressed matrix, int[] variables, double[] pivots) {
        this.variables = variables;
        Compressed select = Compressed.of(
                Arrays.stream(variables).mapToObj(SparseRow::unit).toArray(SparseRow[]::new), matrix.rows());
        block = select.sandwich(matrix, select.transpose());
        scales = Vectors.of(variables.length, k -> 1 / pivots[variables[k]]);
    }

    @Override
    public int[] variables() {
        return variables;
    }

    /** Returns the solution in the block's variables, given a right-hand side in all. */
    @Override
    public double[] solve(double[] whole) {
        double[] residual = Vectors.select(whole, variables);
        double[] x = new double[residual.length];
        double[] direction = Vectors.product(scales, residual);
        double energy = Vectors.dot(direction, residual);
        double[] best = x.clone();
        double least = energy > 0 ? Double.POSITIVE_INFINITY : 0;
        for (int step = 0, idle = 0;
                least > CONVERGED && step < MOST_STEPS && (idle < MOST_WITHOUT_PROGRESS || least > NEARLY);
                step++) {
            Parallel.checkInterrupt();
            double[] image = block.times(direction);
            double length = energy / Vectors.dot(direction, image);
            Vectors.addScaled(x, length, direction);
            Vectors.addScaled(residual, -length, image);
            double[] scaled = Vectors.product(scales, residual);
            double error = Vectors.largest(scaled) / Vectors.largest(x);
            idle = error < least ? 0 : idle + 1;
            if (error < least) {
                least = error;
                best = x.clone();
            }
            double next = Vectors.dot(scaled, residual);
            direction = Vectors.step(scaled, next / energy, direction);
            energy = next;
        }
        if (least > NEARLY) {
            throw new SolverException(
                    "two large terms overlap too closely to be told apart; round or smooth one of them");
        }
        return best;
    }
}
