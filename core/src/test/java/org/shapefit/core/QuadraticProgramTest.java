package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class QuadraticProgramTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    @Property(tries = 100, seed = "2")
    void warmStartGivesTheSameAnswer(@ForAll long seed) {
        KnownOptimum known = KnownOptimum.random(seed, 12, 30, 100, false);
        Solution other = QuadraticProgram.of(known.q(), KnownOptimum.normal(new Random(seed), 12))
                .subjectTo(known.constraints())
                .solve();
        assertThat(known.program().withStart(other).solve().parameters())
                .containsExactly(known.optimum(), within(1e-10));
    }

    @Test
    void warmStartFromTheOptimumTakesNoSteps() {
        QuadraticProgram program = QuadraticProgram.of(Matrices.identity(3), new double[] {3, 1, -4})
                .subjectTo(Constraints.shape(Shape.INCREASING, new double[] {1, 2, 3}));
        Solution cold = program.solve();
        assertThat(cold.iterations()).isEqualTo(2);
        assertThat(program.withStart(cold).solve().iterations()).isZero();
    }

    @Test
    void multipliersHaveTheSignOfTheirBound() {
        // Closed form: clipping (−2, 0.5, 3) to [0, 1].
        Solution solution = QuadraticProgram.of(Matrices.identity(3), new double[] {-2, 0.5, 3})
                .subjectTo(Constraints.box(new double[3], new double[] {1, 1, 1}))
                .solve();
        assertThat(solution.parameters()).containsExactly(0, 0.5, 1);
        assertThat(solution.multipliers()).containsExactly(2, 0, -2);
        assertThat(solution.activeRows()).containsExactly(0, 2);
        assertThat(solution.objective()).isEqualTo(-2.625);
    }

    @Test
    void refusesBadArgumentsByNameAndIndex() {
        assertThatThrownBy(() -> QuadraticProgram.of(Matrices.identity(2), new double[] {0, Double.NaN}))
                .hasMessageContaining("c[1] is NaN");
        assertThatThrownBy(() -> QuadraticProgram.of(new double[][] {{1, 2}, {0, 1}}, new double[2]))
                .hasMessageContaining("symmetric");
        assertThatThrownBy(() -> LeastSquares.of(new double[][] {{1, 2}, {3}}, new double[2]))
                .hasMessageContaining("design[1] has 1 value");
        assertThatThrownBy(() -> LeastSquares.of(Matrices.identity(2), new double[2])
                        .subjectTo(Constraints.nonNegative(3))
                        .solve())
                .hasMessageContaining("on 3 variables, but there are 2");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-40, 1, 1e40})
    void solvesALinearProgramInAnyUnits(double unit) {
        // The vertex where x + 2y = 4 meets 3x + y = 6.
        Solution solution = QuadraticProgram.of(new double[2][2], new double[] {unit, unit})
                .subjectTo(Constraints.nonNegative(2))
                .subjectTo(Constraints.atMost(new double[][] {{1, 2}, {3, 1}}, new double[] {4, 6}))
                .solve();
        assertThat(solution.parameters()).containsExactly(new double[] {1.6, 1.2}, within(1e-14));
    }

    @Test
    void anObjectiveThatVanishesAtTheOptimumIsNoObstacle() {
        Constraints line = Constraints.equalTo(new double[][] {{0.3, 0.7}}, new double[] {1});
        assertThat(QuadraticProgram.of(new double[][] {{1, 0}, {0, 0}}, new double[2])
                        .subjectTo(line)
                        .solve()
                        .parameters())
                .containsExactly(new double[] {0, 1 / 0.7}, within(1e-14));
        assertThat(Vectors.dot(
                        QuadraticProgram.of(new double[2][2], new double[2])
                                .subjectTo(line)
                                .solve()
                                .parameters(),
                        line.rows()[0]))
                .isCloseTo(1, within(1e-15));
    }

    @Test
    void boundsThatConflictOnlyByRoundingAreFeasible() {
        Constraints constraints = Constraints.nonNegative(3)
                .and(Constraints.equalTo(new double[][] {{1, 1, 0}}, new double[] {0.3 - 0.1 - 0.2}));
        assertThat(QuadraticProgram.of(Matrices.identity(3), new double[] {1, 2, 3})
                        .subjectTo(constraints)
                        .solve()
                        .parameters())
                .containsExactly(0, 0, 3);
    }

    @Property(tries = 300, seed = "4")
    void semidefiniteProblemsReachTheKnownObjective(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(20);
        KnownOptimum known = KnownOptimum.random(seed, n, random.nextInt(50), 100, random.nextInt(4) == 0);
        // The same gradient at the same point keeps it optimal for any convex Q.
        double[][] q = Matrices.gram(Arrays.copyOf(known.design(), 1 + random.nextInt(n - 1)));
        double[] c = Vectors.step(
                Matrices.times(q, known.optimum()),
                1,
                Vectors.minus(known.c(), Matrices.times(known.q(), known.optimum())));
        double best = Vectors.dot(
                known.optimum(), Vectors.step(Vectors.scaled(-1, c), 0.5, Matrices.times(q, known.optimum())));
        assertThat(QuadraticProgram.of(q, c)
                        .subjectTo(known.constraints())
                        .solve()
                        .objective())
                .isCloseTo(best, within(1e-10));
    }

    @Property(tries = 300, seed = "5")
    void negligibleCurvatureGivesTheLinearProgramsAnswer(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(8);
        KnownOptimum known = KnownOptimum.random(seed, n, random.nextInt(20), 10, false);
        Constraints polytope = known.constraints().and(Constraints.box(Vectors.filled(n, -9), Vectors.filled(n, 9)));
        double[] c = KnownOptimum.normal(random, n);
        double[] vertex = QuadraticProgram.of(new double[n][n], c)
                .subjectTo(polytope)
                .solve()
                .parameters();
        assertThat(QuadraticProgram.of(Matrices.scaled(Math.pow(10, -12 - random.nextInt(60)), known.q()), c)
                        .subjectTo(polytope)
                        .solve()
                        .parameters())
                .containsExactly(vertex, within(1e-10));
    }

    @Property(tries = 3000, seed = "6")
    void degenerateProblemsAreUnboundedJustWhenAWiderBoxHelps(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(6);
        int m = 1 + random.nextInt(12);
        double[][] q =
                Matrices.gram(Matrices.of(1 + random.nextInt(n), i -> Vectors.of(n, j -> random.nextInt(3) - 1)));
        double[][] rows = Matrices.of(m, i -> Vectors.of(n, j -> (random.nextInt(5) - 2) * 0.1));
        double[] values = Matrices.times(rows, Vectors.of(n, j -> random.nextInt(3) * random.nextInt(2) * 0.7));
        QuadraticProgram program = QuadraticProgram.of(q, Vectors.of(n, j -> random.nextInt(3) - 1))
                .subjectTo(Constraints.between(
                        Vectors.of(m, i -> values[i] - (random.nextInt(3) == 0 ? 1 : 0)),
                        rows,
                        Vectors.of(m, i -> random.nextInt(5) == 0 ? values[i] : INFINITY)));
        DoubleUnaryOperator boxed =
                size -> program.subjectTo(Constraints.box(Vectors.filled(n, -size), Vectors.filled(n, size)))
                        .solve()
                        .objective();
        double best = boxed.applyAsDouble(1e5);
        if (boxed.applyAsDouble(1e6) < best - 1) {
            assertThatThrownBy(program::solve).isInstanceOf(UnboundedException.class);
        } else {
            assertThat(program.solve().objective()).isCloseTo(best, within(1e-7 * (1 + Math.abs(best))));
        }
    }

    @Test
    void aRayThatIsFlatButForRoundingIsNotCalledUnbounded() {
        for (long seed : new long[] {63_205, 68_713}) {
            semidefiniteProblemsReachTheKnownObjective(new Random(seed * 7919 + 1).nextLong());
        }
    }
}
