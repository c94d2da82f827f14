package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.Vectors;

class QuadraticProgramTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    @Property(tries = 400, seed = "1")
    void findsTheOptimumThatTheProblemWasBuiltFrom(@ForAll long seed) {
        Random random = new Random(seed);
        double condition = Math.pow(10, random.nextInt(11));
        KnownOptimum known = KnownOptimum.random(seed, 1 + random.nextInt(25), random.nextInt(60), condition, false);
        Solution solution = known.program().solve();
        // Rounding c to doubles alone moves the optimum by about ε × condition.
        assertThat(solution.parameters()).containsExactly(known.optimum(), within(1e-11 + 1e-13 * condition));
        double[] gradient = Vectors.minus(Matrices.times(known.q(), solution.parameters()), known.c());
        double[] pull =
                Matrices.combine(solution.multipliers(), known.constraints().rows(), gradient.length);
        assertThat(gradient).containsExactly(pull, within(1e-9));
    }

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
    void solvesTheProblemOnWhichThePrintedHingeAlgorithmCycles() {
        // Exact by enumeration of the faces.
        double[][] rows = {{4, -1, 3}, {-2, 2, 1}, {-30, 20, 0}};
        assertThat(Cone.ofRows(rows).project(new double[] {-13, -2, -12}))
                .containsExactly(new double[] {-273.0 / 185, -390.0 / 185, 234.0 / 185}, within(1e-14));
    }

    @Test
    void namesTheRowsInConflict() {
        double[][] rows = {{1, 0}, {1, -1}, {0, 1}, {1, 1}};
        Constraints constraints =
                Constraints.between(new double[] {1, -9, 1, -INFINITY}, rows, new double[] {INFINITY, 9, INFINITY, 1});
        InfeasibleException error = catchThrowableOfType(
                InfeasibleException.class,
                () -> QuadraticProgram.of(Matrices.identity(2), new double[2])
                        .subjectTo(constraints)
                        .solve());
        assertThat(error.rows()).containsExactly(0, 2, 3);
        assertThat(error).hasMessageContaining("rows 0, 2, 3");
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

    @Property(tries = 200, seed = "3")
    void leastSquaresFindsTheKnownOptimum(@ForAll long seed) {
        Random random = new Random(seed);
        double condition = Math.pow(10, random.nextInt(11));
        KnownOptimum known = KnownOptimum.random(seed, 1 + random.nextInt(25), random.nextInt(60), condition, false);
        assertThat(known.regression().solve().parameters())
                .containsExactly(known.optimum(), within(1e-11 + 1e-13 * condition));
    }
}
