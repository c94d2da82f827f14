package org.shapefit.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

class ConeTest {
    @Property(tries = 300, seed = "1")
    void projectionsMeetMoreausConditions(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(12);
        double[][] vectors = Matrices.of(1 + random.nextInt(2 * n), i -> KnownOptimum.normal(random, n));
        double[] point = KnownOptimum.normal(random, n);
        Cone.Projection inside = Cone.ofRows(vectors).project(point);
        double[] slack = Matrices.times(vectors, inside.point());
        assertThat(Arrays.stream(slack).min().orElseThrow()).isGreaterThan(-1e-10);
        assertThat(Vectors.dot(inside.point(), inside.polar())).isCloseTo(0, within(1e-10));
        double[][] edges = Matrices.scaled(-1, vectors);
        double[] weights = LeastSquares.of(Matrices.transpose(edges), point)
                .subjectTo(Constraints.nonNegative(edges.length))
                .withSolver(Solver.hinge())
                .solve()
                .parameters();
        assertThat(inside.polar()).containsExactly(Matrices.combine(weights, edges, n), within(1e-9));
        Cone.Projection outside = Cone.ofEdges(edges).project(point);
        assertThat(outside.point()).containsExactly(inside.polar());
        assertThat(inside.faceDimension() + outside.faceDimension()).isEqualTo(n);
    }

    @Test
    void facesAreCountedAtTiesToo() {
        Cone order = Cone.ofRows(
                Constraints.shape(Shape.INCREASING, new double[] {1, 2, 3, 4}).rows());
        assertThat(order.projectAll(new double[][] {{1, 2, 3, 4}, {2, 1, 3, 4}, {1, 1, 3, 3}, {4, 3, 2, 1}}))
                .extracting(Cone.Projection::faceDimension)
                .containsExactly(4, 3, 2, 1);
        Cone pyramid = Cone.ofEdges(new double[][] {{1, 0, 1}, {-1, 0, 1}, {0, 1, 1}, {0, -1, 1}});
        assertThat(pyramid.projectAll(new double[][] {{0, 0, 1}, {1, 1, 2}, {1, 0, 1}, {0, 0, -1}}))
                .extracting(Cone.Projection::faceDimension)
                .containsExactly(3, 2, 1, 0);
        assertThat(pyramid.polar().project(new double[] {0, 0, -1}).point()).containsExactly(0, 0, -1);
    }
}
