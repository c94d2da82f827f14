package org.shapefit.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.convex.ConvexSolver;
import org.shapefit.core.Cone;
import org.shapefit.core.Constraints;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The speed rows of the general solvers. */
final class SolverRows {
    static final List<SpeedRow> ALL = List.of(
            new SpeedRow("least-squares", "1g", "nnls", 12, 1e-9, SolverRows::leastSquares),
            new SpeedRow("gram", "512m", "OpenBLAS, the Gram matrix alone", 1 / 3.5, 1e-12, SolverRows::besideGram),
            new SpeedRow("dense-qp", "512m", "quadprog", 5.5, 1e-8, SolverRows::denseProgram),
            new SpeedRow("small-qp", "512m", "ojAlgo ConvexSolver", 1, 1e-6, SolverRows::smallProgram),
            new SpeedRow("projections", "1g", "quadprog in a loop", 20, 1e-9, SolverRows::projections));

    private SolverRows() {}

    static double[][] normal(RandomGenerator random, int rows, int columns) {
        return Matrices.of(rows, i -> Vectors.of(columns, j -> random.nextGaussian()));
    }

    /** Tan's Example 5. */
    private record Regression(double[][] design, double[] y) {
        static Regression random() {
            SplittableRandom random = new SplittableRandom(1);
            double[][] design = normal(random, 3000, 1500);
            return new Regression(
                    design,
                    Vectors.step(
                            normal(random, 1, 3000)[0],
                            1,
                            Matrices.times(design, random.doubles(1500, -2, 2).toArray())));
        }

        double[] solve() {
            return LeastSquares.of(design, y)
                    .subjectTo(Constraints.nonNegative(design[0].length))
                    .solve()
                    .parameters();
        }
    }

    private static SpeedRow.Pair leastSquares() {
        Regression problem = Regression.random();
        return new SpeedRow.Pair(
                Timing.of(problem::solve), Peer.inR("least-squares", Peer.flat(problem.design), problem.y));
    }

    /** Our whole solution is timed, and our Gram matrix is what is compared. */
    private static SpeedRow.Pair besideGram() {
        Regression problem = Regression.random();
        return new SpeedRow.Pair(
                new Timing(Timing.of(problem::solve).seconds(), Peer.flat(Matrices.gram(problem.design))),
                Peer.inR("gram", Peer.flat(problem.design), problem.y));
    }

    /** A random definite program with Aθ ≥ lower and twice as many rows as variables; nearly n rows end up active. */
    record Program(double[][] q, double[] c, double[][] rows, double[] lower) {
        static Program random(int n) {
            SplittableRandom random = new SplittableRandom(1);
            double[][] q = Matrices.step(Matrices.identity(n), 1.0 / n, Matrices.gram(normal(random, n, n)));
            return new Program(
                    q,
                    Vectors.scaled(3, normal(random, 1, n)[0]),
                    normal(random, 2 * n, n),
                    random.doubles(2L * n, -1, 0).toArray());
        }

        double[] solve() {
            return QuadraticProgram.of(q, c)
                    .subjectTo(Constraints.atLeast(rows, lower))
                    .solve()
                    .parameters();
        }
    }

    private static SpeedRow.Pair denseProgram() {
        Program program = Program.random(500);
        return new SpeedRow.Pair(
                Timing.of(program::solve),
                Peer.inR("dense-qp", Peer.flat(program.q), program.c, Peer.flat(program.rows), program.lower));
    }

    private static SpeedRow.Pair smallProgram() {
        System.setProperty("shut.up.ojAlgo", "true");
        Program program = Program.random(50);
        Function<double[], RawStore> column = values -> RawStore.wrap(Matrices.transpose(new double[][] {values}));
        return new SpeedRow.Pair(
                Timing.of(program::solve),
                Timing.of(() -> ConvexSolver.newBuilder()
                        .objective(RawStore.wrap(program.q), column.apply(program.c))
                        .inequalities(
                                RawStore.wrap(Matrices.scaled(-1, program.rows)),
                                column.apply(Vectors.scaled(-1, program.lower)))
                        .build()
                        .solve()
                        .toRawCopy1D()));
    }

    private static SpeedRow.Pair projections() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] rows = normal(random, 20, 20);
        double[][] points = normal(random, 10_000, 20);
        Timing ours = Timing.of(() -> Peer.flat(Cone.ofRows(rows).projectAll(points).stream()
                .map(Cone.Projection::point)
                .toArray(double[][]::new)));
        return new SpeedRow.Pair(ours, Peer.inR("projections", Peer.flat(rows), Peer.flat(points)));
    }
}
