package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class ConvexSetTest {
    private static final List<Solver> SOLVERS = List.of(Solver.automatic(), Solver.em(), Solver.dykstra());

    private static void assertProjects(ConvexSet set, double[] point, double... expected) {
        assertThat(set.project(point)).containsExactly(expected, within(1e-10));
        ConvexSet own = set::project;
        for (Solver solver : SOLVERS) {
            for (ConvexSet form : List.of(set, own)) {
                assertThat(LeastSquares.of(Matrices.identity(point.length), point)
                                .subjectTo(form)
                                .withSolver(solver)
                                .solve()
                                .parameters())
                        .containsExactly(expected, within(1e-9));
            }
        }
    }

    @Test
    void projectionsHaveTheirClosedForms() {
        assertProjects(ConvexSet.ball(new double[] {1, 1}, 1), new double[] {4, 5}, 1.6, 1.8);
        assertProjects(ConvexSet.ball(new double[] {1, 1}, 0), new double[] {4, 5}, 1, 1);
        assertProjects(ConvexSet.simplex(1), new double[] {0.9, 0.5, -3}, 0.7, 0.3, 0);
        assertProjects(ConvexSet.garrote(1), new double[] {0.2, 0.5, -3}, 0.2, 0.5, 0);
        assertProjects(ConvexSet.l1Ball(2), new double[] {3, -2, 0.5}, 1.5, -0.5, 0);
        assertProjects(ConvexSet.l1Ball(0), new double[] {3, -2}, 0, 0);
        // (1.2, 0.8) is on x²/4 + y² = 1, where the normal is (0.3, 0.8).
        assertProjects(
                ConvexSet.ellipsoid(new double[2], new double[][] {{0.25, 0}, {0, 1}}),
                new double[] {1.8, 2.4},
                1.2,
                0.8);
        // Tan's θ₂ ≥ θ₁² − 8, whose normal at (2, −4) is (4, −1).
        assertProjects(
                ConvexSet.quadratic(new double[][] {{2, 0}, {0, 0}}, new double[] {0, 1}, 8),
                new double[] {6, -5},
                2,
                -4);
        // The top corner of a lens.
        assertProjects(
                ConvexSet.ball(new double[] {-3, 0}, 5).and(ConvexSet.ball(new double[] {3, 0}, 5)),
                new double[] {0.5, 9},
                0,
                4);
    }

    @Property(tries = 60, seed = "1")
    void everySolverEndsWhereAProjectedGradientStepStaysPut(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(6);
        double[][] design = Matrices.of(3 * n, i -> Vectors.of(n, j -> (1 + j % 3) * random.nextGaussian()));
        double[] y = Vectors.scaled(4, KnownOptimum.normal(random, 3 * n));
        ConvexSet ellipsoid = ConvexSet.ellipsoid(
                new double[n], Matrices.gram(Matrices.of(n + 1, i -> KnownOptimum.normal(random, n))));
        ConvexSet ball = ConvexSet.ball(Vectors.filled(n, 0.05), 0.4);
        ConvexSet set = List.of(
                        ball,
                        ellipsoid,
                        ConvexSet.simplex(1),
                        ConvexSet.l1Ball(0.5),
                        ball.and(ConvexSet.l1Ball(0.5)),
                        ellipsoid.and(ConvexSet.garrote(1)))
                .get(random.nextInt(6));
        boolean signed = random.nextBoolean();
        ConvexSet whole = signed ? set.and(point -> Vectors.of(n, j -> Math.max(0, point[j]))) : set;
        for (Solver solver : SOLVERS) {
            double[] theta = LeastSquares.of(design, y)
                    .subjectTo(set)
                    .subjectTo(signed ? Constraints.nonNegative(n) : Constraints.none(n))
                    .withSolver(solver)
                    .solve()
                    .parameters();
            double[] descent = Matrices.combine(Vectors.minus(y, Matrices.times(design, theta)), design, n);
            assertThat(whole.project(Vectors.step(theta, 0.02, descent))).containsExactly(theta, within(1e-9));
        }
    }

    @Test
    void onlyTheSetBoundsALinearObjective() {
        assertThat(QuadraticProgram.of(new double[2][2], new double[] {3, 4})
                        .subjectTo(ConvexSet.ball(new double[2], 10))
                        .solve()
                        .parameters())
                .containsExactly(new double[] {6, 8}, within(1e-10));
    }

    @Test
    void emptyAndNonConvexSetsAreNamed() {
        LeastSquares problem = LeastSquares.of(Matrices.identity(2), new double[] {1, 2});
        ConvexSet ball = ConvexSet.ball(new double[] {-5, 0}, 1);
        for (Solver solver : SOLVERS) {
            assertThatThrownBy(problem.subjectTo(ball.and(ConvexSet.ball(new double[2], 1)))
                            .withSolver(solver)::solve)
                    .isInstanceOf(InfeasibleException.class);
            assertThatThrownBy(problem.subjectTo(ball)
                            .subjectTo(Constraints.nonNegative(2))
                            .withSolver(solver)::solve)
                    .isInstanceOf(InfeasibleException.class);
            assertThatThrownBy(problem.subjectTo(ConvexSet.quadratic(Matrices.identity(2), new double[2], -1))
                            .withSolver(solver)::solve)
                    .isInstanceOf(InfeasibleException.class);
        }
        assertThatThrownBy(() -> ConvexSet.ellipsoid(new double[2], new double[][] {{1, 2}, {2, 1}}))
                .hasMessageContaining("not convex");
        assertThatThrownBy(problem.subjectTo(point -> new double[] {Double.NaN, 0})::solve)
                .hasMessageContaining("ConvexSet.project");
    }
}
