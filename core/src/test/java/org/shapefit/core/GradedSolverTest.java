package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.GradedSolver;
import org.shapefit.core.internal.qp.Polyhedron;

class GradedSolverTest {
    private static double[] solve(double[][] hessian, double[] target, Constraints constraints) {
        SparseRow[] rows = Arrays.stream(constraints.rows()).map(SparseRow::of).toArray(SparseRow[]::new);
        Polyhedron set = new Polyhedron(target.length, rows, constraints.lower(), constraints.upper());
        return new GradedSolver(
                        hessian,
                        target,
                        set,
                        Vectors.filled(rows.length, 1e-15),
                        Arrays.stream(rows).map(row -> row.times(1e-15)).toArray(SparseRow[]::new))
                .solve(new double[0], 10_000)
                .orElseThrow()
                .point();
    }

    @Property(tries = 500, seed = "1")
    void findsAKnownOptimumAmongDependentRows(@ForAll long seed) {
        KnownOptimum known =
                KnownOptimum.random(seed, 2 + Math.floorMod(seed, 9), 1 + Math.floorMod(seed, 23), 1e4, false);
        assertThat(solve(known.q(), known.c(), known.constraints())).containsExactly(known.optimum(), within(1e-8));
    }

    /** The expected values are the max-min formula for isotonic regression (Robertson, Wright and Dykstra, 1.4.4). */
    @Property(tries = 300, seed = "2")
    void poolsExactlyWhenTheWeightsSpanAHundredOrders(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(12);
        double[] y = KnownOptimum.normal(random, n);
        double[] w = Vectors.of(n, i -> Math.pow(10, random.nextDouble(-50, 50)));
        DoubleBinaryOperator mean = (from, to) -> Vectors.dot(w, y, (int) from, (int) to + 1)
                / Vectors.sum(Arrays.copyOfRange(w, (int) from, (int) to + 1));
        double[] pooled = Vectors.of(
                n,
                i -> IntStream.rangeClosed(0, i)
                        .mapToDouble(from -> IntStream.range(i, n)
                                .mapToDouble(to -> mean.applyAsDouble(from, to))
                                .min()
                                .orElseThrow())
                        .max()
                        .orElseThrow());
        assertThat(solve(
                        Matrices.of(n, i -> Vectors.scaled(w[i], Vectors.unit(n, i))),
                        Vectors.product(w, y),
                        Constraints.shape(Shape.INCREASING, Vectors.of(n, i -> i))))
                .containsExactly(pooled, within(1e-11));
    }

    @Test
    void namesTheRowsThatConflict() {
        Constraints apart = Constraints.atLeast(new double[][] {{1, 0}, {0, 1}, {-1, 0}}, new double[] {1, 0, 0});
        assertThatThrownBy(() -> solve(Matrices.identity(2), new double[2], apart))
                .hasMessageContaining("rows 0, 2");
    }
}
