package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/** What every solver promises, on problems built backwards from their optimum. */
class SolverContractTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    enum Candidate {
        AUTOMATIC(Solver.automatic(), 10),
        HINGE(Solver.hinge(), 10),
        BLOCK_PIVOTING(Solver.blockPivoting(), 10),
        DYKSTRA(Solver.dykstra(), 1),
        EM(Solver.em(), 2),
        EM_ZERO(Solver.em().withWorkingParameter(0), 2),
        EM_DETERMINANT(Solver.em().withWorkingParameter(FastEm.Criterion.DETERMINANT), 2),
        EM_EIGENVALUE(Solver.em().withWorkingParameter(FastEm.Criterion.EIGENVALUE), 2),
        EM_CHOLESKY(Solver.em().withCholeskyReduction(), 2),
        EM_SQUAREM(Solver.em().withAcceleration(Acceleration.squarem()), 2),
        EM_QUASI_NEWTON(Solver.em().withAcceleration(Acceleration.quasiNewton()), 2),
        EM_SCHULTZ_HOTELLING(Solver.em().withAcceleration(Acceleration.schultzHotelling(2)), 2),
        EM_DOUBLED(Solver.em().withAcceleration(Acceleration.stepDoubling()), 2),
        OLDER_EM(Solver.olderEm(), 2);

        final Solver solver;
        /** The condition numbers that it is held to, as a power of ten. */
        final int decades;

        Candidate(Solver solver, int decades) {
            this.solver = solver;
            this.decades = decades;
        }

        boolean isExact() {
            return decades == 10;
        }
    }

    @ParameterizedTest
    @EnumSource
    void findsTheKnownOptimumWithItsMultipliers(Candidate candidate) {
        for (int seed = 0; seed < (candidate.isExact() ? 330 : 24); seed++) {
            Random random = new Random(31L * seed + candidate.ordinal());
            double condition = Math.pow(10, seed % (candidate.decades + 1));
            int n = 1 + random.nextInt(candidate.isExact() ? (seed % 7 == 0 ? 60 : 25) : 8);
            KnownOptimum known =
                    KnownOptimum.random(random.nextLong(), n, random.nextInt(3 * n), condition, seed % 4 == 0);
            for (ConvexProblem<?> problem : List.of(known.program(), known.regression())) {
                Solution solution = problem.withSolver(candidate.solver).solve();
                // Rounding the problem to doubles alone moves its optimum by about ε × condition.
                assertThat(solution.parameters())
                        .as("seed %d", seed)
                        .containsExactly(
                                known.optimum(), within(candidate.isExact() ? 1e-11 + 1e-13 * condition : 1e-8));
                double[] gradient = Vectors.minus(Matrices.times(known.q(), solution.parameters()), known.c());
                assertThat(gradient)
                        .containsExactly(
                                Matrices.combine(
                                        solution.multipliers(),
                                        known.constraints().rows(),
                                        n),
                                within(1e-9));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void unitsChangeNothing(Candidate candidate) {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            KnownOptimum known = KnownOptimum.random(seed, 6, 12, 10, seed % 3 == 0);
            // The EM's speed, though not its answer, depends on how the columns' units compare.
            double spread = candidate.solver instanceof FastEm ? 0.3 : 30;
            double common = Math.pow(10, 20 * random.nextGaussian());
            double[] units = Vectors.of(6, j -> common * Math.pow(10, spread * (2 * random.nextDouble() - 1)));
            double[] factors = Vectors.of(12, i -> Math.pow(10, 20 * random.nextGaussian()));
            double scale = Math.pow(10, 20 * random.nextGaussian());
            double[][] rows = known.constraints().rows();
            Constraints constraints = Constraints.between(
                    Vectors.product(known.constraints().lower(), factors),
                    Matrices.of(12, i -> Vectors.scaled(factors[i], Vectors.product(rows[i], units))),
                    Vectors.product(known.constraints().upper(), factors));
            Solution solution = LeastSquares.of(
                            Matrices.of(6, i -> Vectors.scaled(scale, Vectors.product(known.design()[i], units))),
                            Vectors.scaled(scale, known.y()))
                    .subjectTo(constraints)
                    .withSolver(candidate.solver)
                    .solve();
            assertThat(Vectors.product(solution.parameters(), units)).containsExactly(known.optimum(), within(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource
    void infeasibleAndNonConvexProblemsAreNamed(Candidate candidate) {
        double[][] rows = {{1, 0}, {1, -1}, {0, 1}, {1, 1}};
        Constraints constraints =
                Constraints.between(new double[] {1, -9, 1, -INFINITY}, rows, new double[] {INFINITY, 9, INFINITY, 1});
        assertThat(catchThrowableOfType(
                                InfeasibleException.class,
                                () -> QuadraticProgram.of(Matrices.identity(2), new double[2])
                                        .subjectTo(constraints)
                                        .withSolver(candidate.solver)
                                        .solve())
                        .rows())
                .containsExactly(0, 2, 3);
        assertThatThrownBy(() -> QuadraticProgram.of(new double[][] {{1, 2}, {2, 1}}, new double[2])
                        .withSolver(candidate.solver)
                        .solve())
                .isInstanceOf(NonConvexException.class);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "DYKSTRA")
    void singularProblemsAreSolvedOrShownUnbounded(Candidate candidate) {
        QuadraticProgram ridge = QuadraticProgram.of(new double[][] {{1, -1}, {-1, 1}}, new double[] {1, 1})
                .withSolver(candidate.solver);
        assertThatThrownBy(() -> ridge.subjectTo(Constraints.nonNegative(2)).solve())
                .isInstanceOf(UnboundedException.class)
                .hasMessageContaining("variable 1 rises");
        // Closed form: θ₁ stops at its bound, and θ₂ = θ₁ + 1.
        assertThat(ridge.subjectTo(Constraints.box(new double[2], new double[] {5, INFINITY}))
                        .solve()
                        .parameters())
                .containsExactly(new double[] {5, 6}, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource
    void coupledConstraintsAreProjectedOntoWhole(Candidate candidate) {
        // Tan's slice update (3.11) alternates for ever on this problem.
        Solution solution = LeastSquares.of(Matrices.identity(2), new double[] {1, 1})
                .subjectTo(Constraints.atMost(new double[][] {{1, 1}}, new double[] {1}))
                .withSolver(candidate.solver)
                .solve();
        assertThat(solution.parameters()).containsExactly(new double[] {0.5, 0.5}, within(1e-11));
        assertThat(solution.objective()).isCloseTo(0.5, within(1e-11));
        assertThat(solution.activeRows()).containsExactly(0);
    }

    @ParameterizedTest
    @EnumSource
    void aPreparedProblemServesManyThreads(Candidate candidate) {
        KnownOptimum known = KnownOptimum.random(7, 5, 8, 3, false);
        PreparedProblem prepared =
                known.regression().withSolver(candidate.solver).prepare();
        List<double[]> answers = Parallel.map(
                16, k -> prepared.solve(KnownOptimum.normal(new Random(k), 5)).parameters());
        for (int k = 0; k < answers.size(); k++) {
            Solution alone = LeastSquares.of(known.design(), KnownOptimum.normal(new Random(k), 5))
                    .subjectTo(known.constraints())
                    .solve();
            assertThat(answers.get(k)).containsExactly(alone.parameters(), within(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptStopsIt(Candidate candidate) {
        ConvexProblem<?> problem =
                KnownOptimum.random(3, 8, 16, 10, false).program().withSolver(candidate.solver);
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(problem::solve).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
