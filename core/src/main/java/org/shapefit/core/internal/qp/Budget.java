package org.shapefit.core.internal.qp;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** The sets that limit a sum. Their projections are all a soft threshold. */
public record Budget(Kind kind, double total) implements WeightedSet {
    /** Which sum, and how. */
    public enum Kind {
        /** θ ≥ 0 and Σθ = total. */
        SIMPLEX,
        /** θ ≥ 0 and Σθ ≤ total. */
        GARROTE,
        /** Σ|θ| ≤ total. */
        L1_BALL
    }

    @Override
    public UnaryOperator<double[]> projector(double[] weights) {
        return point -> {
            double[] size = kind == Kind.L1_BALL ? Vectors.of(point.length, j -> Math.abs(point[j])) : point;
            double level = kind == Kind.SIMPLEX ? threshold(size, weights) : Math.max(0, threshold(size, weights));
            return Vectors.of(
                    point.length,
                    j -> (kind == Kind.L1_BALL ? Math.signum(point[j]) : 1) * Math.max(0, size[j] - level / weights[j])
                            + 0.0);
        };
    }

    /** Solves Σ max(0, size − t/weight) = total by Michelot's iteration, in which t only rises. */
    private double threshold(double[] size, double[] weights) {
        double level = Double.NEGATIVE_INFINITY;
        while (true) {
            double sum = 0;
            double give = 0;
            for (int j = 0; j < size.length; j++) {
                if (size[j] * weights[j] > level) {
                    sum += size[j];
                    give += 1 / weights[j];
                }
            }
            double next = (sum - total) / give;
            if (give == 0 || !(next > level)) {
                return level;
            }
            level = next;
        }
    }

    /** Returns the rows of a simplex or garrote. */
    public Polyhedron rows(int n) {
        SparseRow[] rows = IntStream.rangeClosed(0, n)
                .mapToObj(j -> j < n ? SparseRow.unit(j) : SparseRow.of(Vectors.filled(n, 1)))
                .toArray(SparseRow[]::new);
        return new Polyhedron(
                n,
                rows,
                Vectors.of(n + 1, j -> j < n ? 0 : kind == Kind.SIMPLEX ? total : Double.NEGATIVE_INFINITY),
                Vectors.of(n + 1, j -> j < n ? Double.POSITIVE_INFINITY : total));
    }
}
