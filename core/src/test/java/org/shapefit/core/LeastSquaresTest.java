package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class LeastSquaresTest {
    @Test
    void keepsTheDigitsThatTheNormalEquationsLose() {
        // Whole numbers throughout, so the coefficients are exactly ±1; X'X has a condition number above 1e19.
        double[][] design = Matrices.of(21, i -> Vectors.of(7, j -> Math.pow(100 + i, j) * Math.pow(128, 6 - j)));
        double[] truth = {1, -1, 1, -1, 1, -1, 1};
        double[] y = Matrices.times(design, truth);
        // A multiple of the 7th difference is orthogonal to every column, so it adds a large residual and changes
        // nothing.
        double[] difference = {1, -7, 21, -35, 35, -21, 7, -1};
        Vectors.addScaled(y, 1e9, difference, 0, difference.length);
        assertThat(LeastSquares.of(design, y)
                        .subjectTo(Constraints.box(Vectors.filled(7, -2), Vectors.filled(7, 2)))
                        .solve()
                        .parameters())
                .containsExactly(truth, within(1e-9));
    }

    @Test
    void weightsAndCovarianceGiveTheGeneralisedMean() {
        LeastSquares mean = LeastSquares.of(new double[][] {{1}, {1}}, new double[] {1, 4});
        assertThat(mean.withWeights(new double[] {2, 1}).solve().parameters()).containsExactly(2);
        assertThat(mean.withWeights(new double[] {0, 1}).solve().parameters()).containsExactly(4);
        // 1'Σ⁻¹ ∝ (3, 1), and the residual form is (4 − 1)²/(2 + 4 − 2).
        Solution solution = mean.withCovariance(new double[][] {{2, 1}, {1, 4}}).solve();
        assertThat(solution.parameters()[0]).isCloseTo(1.75, within(1e-14));
        assertThat(solution.objective()).isCloseTo(2.25, within(1e-14));
        assertThatThrownBy(() -> mean.withCovariance(new double[][] {{1, 1}, {1, 1}}))
                .hasMessageContaining("positive definite");
    }

    @Property(tries = 200, seed = "1")
    void wideAndDependentDesignsMeetTheOptimalityConditions(@ForAll long seed) {
        Random random = new Random(seed);
        int m = 1 + random.nextInt(15);
        int n = 2 + random.nextInt(30);
        double[][] columns = new double[n][];
        for (int j = 0; j < n; j++) {
            columns[j] = j > 1 && random.nextInt(3) == 0
                    ? Vectors.step(Vectors.scaled(random.nextInt(2), columns[j - 1]), random.nextInt(2), columns[j - 2])
                    : KnownOptimum.normal(random, m);
        }
        double[] y = KnownOptimum.normal(random, m);
        double[] theta = LeastSquares.of(Matrices.transpose(columns), y)
                .subjectTo(Constraints.nonNegative(n))
                .solve()
                .parameters();
        double[] gradient = Matrices.times(columns, Vectors.minus(Matrices.combine(theta, columns, m), y));
        assertThat(Vectors.of(n, j -> Math.min(theta[j], gradient[j]))).containsOnly(new double[] {0}, within(1e-10));
        assertThat(Arrays.stream(theta).min().orElseThrow()).isNotNegative();
    }

    @Test
    void aLargeSparseDesignIsSolvedWithoutFactoring() {
        int n = 20_000;
        SparseMatrix.Builder blur = SparseMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            blur.add(i, i, 0.3)
                    .add(i, (i + 1) % n, 0.2)
                    .add(i, (i + n - 1) % n, 0.2)
                    .add(i, i, 0.3);
        }
        SparseMatrix design = blur.build();
        double[] truth = Vectors.of(n, i -> Math.max(0, Math.sin(i * 0.3)));
        LeastSquares problem = LeastSquares.of(design, design.times(truth)).subjectTo(Constraints.nonNegative(n));
        for (Solver solver : List.of(Solver.automatic(), Solver.em())) {
            assertThat(Vectors.largest(
                            Vectors.minus(problem.withSolver(solver).solve().parameters(), truth)))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void theEmReportsAFallingObjectiveAndSaysWhenItRunsOut() {
        List<Double> trace = new ArrayList<>();
        LeastSquares problem =
                KnownOptimum.random(1, 8, 8, 100, true).regression().withSolver(Solver.em());
        Solution solution = problem.withTolerance(1e-6)
                .withListener((step, objective) -> trace.add(objective))
                .solve();
        assertThat(trace)
                .hasSize(solution.iterations())
                .isSortedAccordingTo(Comparator.reverseOrder())
                .endsWith(solution.objective());
        assertThatThrownBy(problem.withMaxIterations(3)::solve)
                .isInstanceOf(SolverException.class)
                .hasMessageContaining("did not reach the optimum in 3 steps");
    }

    @Test
    void theBoxReductionNeedsFullRowRank() {
        Solver reduced = Solver.em().withBoxReduction();
        Constraints order = Constraints.shape(Shape.INCREASING, new double[] {1, 2, 3});
        for (ConvexProblem<?> problem : List.of(
                LeastSquares.of(Matrices.identity(3), new double[] {3, 1, 5}),
                QuadraticProgram.of(Matrices.identity(3), new double[] {3, 1, 5}))) {
            Solution pooled = problem.subjectTo(order).withSolver(reduced).solve();
            assertThat(pooled.parameters()).containsExactly(new double[] {2, 2, 5}, within(1e-9));
            assertThat(pooled.multipliers()).containsExactly(new double[] {1, 0}, within(1e-9));
        }
        // The second case of Tan's (6.3) leaves the cone for these rows.
        assertThatThrownBy(() -> LeastSquares.of(Matrices.identity(2), new double[2])
                        .subjectTo(Constraints.atLeast(new double[][] {{1, 0}, {0, 1}, {1, 1}}, new double[3]))
                        .withSolver(reduced)
                        .solve())
                .hasMessageContaining("row 2 depends");
    }
}
