package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;

/** The options and accessors of the solvers, on problems with closed forms. */
class OptionsTest {
    @Test
    void startsChangeNoAnswer() {
        LeastSquares clip =
                LeastSquares.of(Matrices.identity(2), new double[] {3, -1}).subjectTo(Constraints.nonNegative(2));
        assertThat(clip.withSolver(Solver.em())
                        .withStart(new double[] {-5, 9})
                        .solve()
                        .parameters())
                .containsExactly(new double[] {3, 0}, within(1e-9));
        assertThat(clip.prepare().solve(new double[] {-2, 4}, clip.solve()).parameters())
                .containsExactly(new double[] {0, 4}, within(1e-12));
    }

    @Test
    void sizesAreKept() {
        Constraints rising = Constraints.shape(Shape.INCREASING, new double[] {1, 2, 4});
        SparseMatrix matrix = SparseMatrix.builder(5, 7).build();
        assertThat(List.of(rising.size(), rising.dimension(), matrix.rows(), matrix.columns()))
                .containsExactly(2, 3, 5, 7);
    }

    @Test
    void tansFirstExampleHasItsWorkingParameter() {
        // Recomputed in NumPy; the paper prints 5.285.
        assertThat(FastEm.Criterion.EIGENVALUE.optimum(new double[][] {{-1, 2}, {0, -6}}))
                .isCloseTo(5.289, within(1e-3));
    }

    @Test
    void aSetOfYourOwnMayThrowTheSolversExceptions() {
        int[] rows = {1, 4};
        InfeasibleException conflict = new InfeasibleException("why", rows);
        rows[0] = 0;
        assertThat(conflict.rows()).containsExactly(1, 4);
        assertThat(List.<SolverException>of(
                        conflict,
                        new SolverException("why"),
                        new NonConvexException("why"),
                        new UnboundedException("why")))
                .allMatch(fault -> fault.getMessage().contains("why"));
    }
}
