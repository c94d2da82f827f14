package org.shapefit.core.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An orthonormal basis for the span of some rows, built by Gram–Schmidt with reorthogonalisation. */
public final class RowSpace {
    /** A row with a smaller share of its length outside the span lies in it. */
    private static final double DEPENDENT = 1e-10;

    private final int dimension;
    private final List<double[]> basis = new ArrayList<>();

    /** Starts with the zero space. */
    public RowSpace(int dimension) {
        this.dimension = dimension;
    }

    /** Returns the span of the rows. */
    public static RowSpace of(double[][] rows, int dimension) {
        RowSpace space = new RowSpace(dimension);
        Arrays.stream(rows).forEach(space::add);
        return space;
    }

    /** Widens the span by a row, and says whether that changed it. */
    public boolean add(double[] row) {
        double[] rest = rank() == dimension ? new double[dimension] : residual(row);
        double norm = Vectors.norm(rest);
        boolean independent = norm > DEPENDENT * Vectors.norm(row);
        if (independent) {
            basis.add(Vectors.scaled(1 / norm, rest));
        }
        return independent;
    }

    /** Returns the part of a row that is orthogonal to the span. */
    public double[] residual(double[] row) {
        double[] rest = row.clone();
        for (int pass = 0; pass < 2; pass++) {
            for (double[] direction : basis) {
                Vectors.addScaled(rest, -Vectors.dot(direction, rest), direction);
            }
        }
        return rest;
    }

    /** Returns the dimension of the span. */
    public int rank() {
        return basis.size();
    }

    /** Returns an orthonormal basis, as rows, for all that is orthogonal to the span. */
    public double[][] complement() {
        RowSpace whole = new RowSpace(dimension);
        whole.basis.addAll(basis);
        double[] covered = new double[dimension];
        for (int k = 0; k < dimension; k++) {
            if (k >= rank()) {
                int least = 0;
                for (int j = 1; j < dimension; j++) {
                    least = covered[j] < covered[least] ? j : least;
                }
                whole.add(Vectors.unit(dimension, least));
            }
            Vectors.addScaled(covered, 1, Vectors.product(whole.basis.get(k), whole.basis.get(k)));
        }
        return whole.basis.subList(rank(), dimension).toArray(double[][]::new);
    }

    /** Returns a row's coordinates in an orthonormal basis of the span. */
    public double[] coordinates(double[] row) {
        return Vectors.of(rank(), k -> Vectors.dot(basis.get(k), row));
    }

    /** Returns the span of these rows and some more. */
    public RowSpace plus(double[][] rows) {
        return of(Stream.concat(basis.stream(), Arrays.stream(rows)).toArray(double[][]::new), dimension);
    }
}
