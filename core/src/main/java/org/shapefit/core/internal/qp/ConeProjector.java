package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Splits a point into its projections on the cone that some vectors generate and on that cone's polar (Moreau).
 * Independent, well-conditioned generators make this a small non-negative least-squares problem on their Gram matrix;
 * any others go to the hinge algorithm.
 */
public final class ConeProjector {
    private static final double CONDITION_LIMIT = 1e6;

    /** A coefficient or a slack below this share of the point's size is zero. */
    private static final double ZERO = 1e-12;

    /** The share of the numbers compared by which the optimality conditions may fail. */
    private static final double OPTIMAL = 1e-12;

    private final double[][] generators;
    private final double[][] transposed;
    private final double @Nullable [][] gram;
    private final int dimension;
    private volatile @Nullable Method general;

    /**
     * A point's two parts.
     *
     * @param used the generators with a positive coefficient, which are independent
     * @param orthogonal the generators orthogonal to the polar part, the used among them
     */
    public record Split(double[] generated, double[] polar, BitSet used, BitSet orthogonal) {}

    /** Prepares for the cone with these generators; zero vectors among them change nothing. */
    public ConeProjector(double[][] vectors) {
        dimension = vectors[0].length;
        generators = Matrices.of(
                vectors.length,
                i -> Vectors.scaled(1 / Math.max(Double.MIN_NORMAL, Vectors.norm(vectors[i])), vectors[i]));
        transposed = Matrices.transpose(generators);
        double[][] products = generators.length > dimension ? null : Matrices.gram(transposed);
        gram = products != null && BlockPivoting.suits(products, CONDITION_LIMIT) ? products : null;
    }

    /** Returns the dimension of the space. */
    public int dimension() {
        return dimension;
    }

    /** Returns the dimension of the span of some generators, given an independent subset of them. */
    public int rank(BitSet some, BitSet independent) {
        return gram != null || some.equals(independent)
                ? some.cardinality()
                : RowSpace.of(some.stream().mapToObj(i -> generators[i]).toArray(double[][]::new), dimension)
                        .rank();
    }

    /** Returns the dimension of the smallest face of the generated cone that holds a split's generated part. */
    public int generatedFace(Split split) {
        BitSet face = (BitSet) split.used.clone();
        if (gram == null && rank(split.orthogonal, split.used) > face.cardinality()) {
            // A generator lies in the face just when the point can move a little against it and stay in the cone.
            double nudge = 1e-6 * Vectors.norm(split.generated);
            split.orthogonal.stream()
                    .filter(i -> nudge > 0
                            && Vectors.norm(exactly(Vectors.step(split.generated, -nudge, generators[i])).polar)
                                    <= 1e-5 * nudge)
                    .forEach(face::set);
        }
        return rank(face, split.used);
    }

    /** Returns a function for one thread, which reuses its work arrays. */
    public Function<double[], Split> worker() {
        if (gram == null) {
            return this::exactly;
        }
        int m = generators.length;
        BlockPivoting pivoting = new BlockPivoting(gram, new double[m], Vectors.filled(m, Double.POSITIVE_INFINITY));
        return point -> {
            double[] c = Matrices.combine(point, transposed, m);
            if (!pivoting.solve(c, c)) {
                return exactly(point);
            }
            double[] generated = Matrices.combine(pivoting.x, generators, dimension);
            double size = Vectors.largest(point);
            double allowed = OPTIMAL * (size + Vectors.largest(pivoting.x));
            BitSet used = new BitSet(m);
            BitSet orthogonal = new BitSet(m);
            for (int i = 0; i < m; i++) {
                if (!(Math.abs(Math.min(pivoting.x[i], pivoting.gradient[i])) <= allowed)) {
                    return exactly(point);
                }
                used.set(i, pivoting.x[i] > ZERO * size);
                orthogonal.set(i, pivoting.x[i] > 0 || pivoting.gradient[i] <= ZERO * size);
            }
            return new Split(generated, Vectors.minus(point, generated), used, orthogonal);
        };
    }

    private Split exactly(double[] point) {
        Method method = general;
        if (method == null) {
            int m = generators.length;
            SparseRow[] rows = Arrays.stream(generators).map(SparseRow::of).toArray(SparseRow[]::new);
            Polyhedron polar =
                    new Polyhedron(dimension, rows, Vectors.filled(m, Double.NEGATIVE_INFINITY), new double[m]);
            method = new ExactMethod(new ScaledProblem(new QuadraticForm(Matrices.identity(dimension)), polar), point);
            general = method;
        }
        Answer answer = method.solve(point, null).answer();
        double zero = ZERO * Vectors.largest(point);
        BitSet used = new BitSet();
        BitSet orthogonal = new BitSet();
        for (int i = 0; i < generators.length; i++) {
            used.set(i, answer.multipliers()[i] < -zero);
            orthogonal.set(i, Vectors.dot(generators[i], answer.point()) >= -zero);
        }
        return new Split(Vectors.minus(point, answer.point()), answer.point(), used, orthogonal);
    }
}
