package org.shapefit.core;

import java.util.List;
import java.util.function.Function;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.qp.ConeProjector;

/**
 * A polyhedral convex cone, factored once for many projections. Immutable, and safe to share between threads.
 *
 * <pre>{@code
 * Cone.Projection nearest = Cone.ofRows(rows).project(point);
 * }</pre>
 */
public final class Cone {
    private static final int POINTS_PER_TASK = 128;

    private final ConeProjector projector;
    /** Whether the projector's generators are this cone's edges, not its polar's. */
    private final boolean generated;

    private Cone(ConeProjector projector, boolean generated) {
        this.projector = projector;
        this.generated = generated;
    }

    /**
     * Returns the cone of all θ with Aθ ≥ 0, for the matrix A with these rows, of any number and rank.
     *
     * @throws IllegalArgumentException if the matrix is empty, ragged or not finite
     */
    public static Cone ofRows(double[][] rows) {
        return new Cone(new ConeProjector(Matrices.scaled(-1, Checks.matrix("rows", rows))), false);
    }

    /**
     * Returns the cone of all non-negative combinations of these vectors. For a whole line, give both its directions.
     *
     * @throws IllegalArgumentException if the matrix is empty, ragged or not finite
     */
    public static Cone ofEdges(double[][] edges) {
        return new Cone(new ConeProjector(Checks.matrix("edges", edges)), true);
    }

    /** Returns the polar cone: all vectors at no acute angle with any vector of this one. */
    public Cone polar() {
        return new Cone(projector, !generated);
    }

    /**
     * Finds the nearest point of the cone, in Euclidean distance.
     *
     * @throws IllegalArgumentException if the point has the wrong length or is not finite
     */
    public Projection project(double[] point) {
        return project(point, projector.worker());
    }

    /** Projects each point, on all cores, as {@link #project} does. */
    public List<Projection> projectAll(double[][] points) {
        Projection[] projections = new Projection[points.length];
        Parallel.ranges(points.length, POINTS_PER_TASK, (from, to) -> {
            Function<double[], ConeProjector.Split> worker = projector.worker();
            for (int i = from; i < to; i++) {
                projections[i] = project(points[i], worker);
            }
        });
        return List.of(projections);
    }

    private Projection project(double[] point, Function<double[], ConeProjector.Split> worker) {
        return new Projection(
                this, worker.apply(Checks.finite("point", Checks.length("point", point, projector.dimension()))));
    }

    /** A point split into two orthogonal parts, one in a cone and one in its polar. Immutable. */
    public static final class Projection {
        private final Cone cone;
        private final ConeProjector.Split split;

        private Projection(Cone cone, ConeProjector.Split split) {
            this.cone = cone;
            this.split = split;
        }

        /** Returns the nearest point of the cone. */
        public double[] point() {
            return (cone.generated ? split.generated() : split.polar()).clone();
        }

        /** Returns the rest: the nearest point of the polar cone. */
        public double[] polar() {
            return (cone.generated ? split.polar() : split.generated()).clone();
        }

        /** Returns the dimension of the smallest face of the cone that holds the projection. */
        public int faceDimension() {
            ConeProjector projector = cone.projector;
            return cone.generated
                    ? projector.generatedFace(split)
                    : projector.dimension() - projector.rank(split.orthogonal(), split.used());
        }
    }
}
