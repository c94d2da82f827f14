package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.Solver;

/** Tan's Table 1: the steps that three EMs need for non-negative least squares, all to the same accuracy. */
final class EmSpeeds {
    private EmSpeeds() {}

    /** Returns the steps of the older EM, the fast EM, and the fast EM on the Cholesky factor. */
    static int[] steps(int rows, int columns) {
        Random random = new Random(1);
        double[] theta = random.doubles(columns, -2, 2).toArray();
        double[][] design = new double[rows][columns];
        double[] y = new double[rows];
        for (int i = 0; i < rows; i++) {
            y[i] = random.nextGaussian();
            for (int j = 0; j < columns; j++) {
                design[i][j] = random.nextGaussian();
                y[i] += design[i][j] * theta[j];
            }
        }
        LeastSquares problem = LeastSquares.of(design, y)
                .subjectTo(Constraints.nonNegative(columns))
                .withTolerance(1e-6);
        return Stream.of(Solver.olderEm(), Solver.em(), Solver.em().withCholeskyReduction())
                .mapToInt(solver -> problem.withSolver(solver).solve().iterations())
                .toArray();
    }

    static void run(PrintStream out) {
        out.println("rows  columns  older EM  fast EM  with Cholesky");
        for (int[] size : new int[][] {{100, 50}, {500, 100}, {1000, 500}}) {
            int[] steps = steps(size[0], size[1]);
            out.printf(Locale.ROOT, "%4d  %7d  %8d  %7d  %13d%n", size[0], size[1], steps[0], steps[1], steps[2]);
        }
    }
}
