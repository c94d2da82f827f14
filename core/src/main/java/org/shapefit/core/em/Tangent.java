package org.shapefit.core.em;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.shapefit.core.internal.access.Equalities;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The directions in which a point can move within its model's own equalities. Each equality determines one parameter,
 * its pivot; any other moves by 1, and the pivots follow. With those directions as the rows of D, and zero rows for the
 * pivots, the score and information that matter are Dg and DHD'.
 */
final class Tangent {
    /** An entry that elimination leaves below this share of its row's largest is rounding. */
    private static final double CANCELLED = 1e-12;

    private final int size;

    /** The equalities in reduced echelon form, by their pivots. */
    private final Map<Integer, double[]> reduced = new LinkedHashMap<>();

    private Tangent(int size) {
        this.size = size;
    }

    static Tangent of(Objective model, double[] theta) {
        Tangent tangent = new Tangent(theta.length);
        for (double[] row : Equalities.of(Declared.constraints(model))) {
            tangent.eliminate(row, theta);
        }
        return tangent;
    }

    /** The pivot is the row's largest term: of some probabilities, the one with the most room to fall. */
    private void eliminate(double[] row, double[] theta) {
        double negligible = CANCELLED * Vectors.largest(row);
        reduced.forEach((pivot, other) -> Vectors.addScaled(row, -row[pivot], other));
        Arrays.setAll(row, j -> Math.abs(row[j]) <= negligible ? 0 : row[j]);
        IntStream.range(0, size)
                .filter(j -> row[j] != 0)
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(row[j] * theta[j])))
                .ifPresent(pivot -> {
                    double[] unit = Vectors.of(size, j -> row[j] / row[pivot]);
                    reduced.values().forEach(other -> Vectors.addScaled(other, -other[pivot], unit));
                    reduced.put(pivot, unit);
                });
    }

    /** Returns the direction in which one parameter moves; zero for a pivot. */
    double[] direction(int parameter) {
        return move(Vectors.unit(size, parameter));
    }

    /** Returns D'c: these changes in the other parameters, with those that follow in the pivots. */
    double[] move(double[] changes) {
        double[] move = changes.clone();
        reduced.forEach((pivot, row) -> move[pivot] -= Vectors.dot(row, changes));
        return move;
    }

    double[] reduce(double[] score) {
        double[] result = score.clone();
        reduced.forEach((pivot, row) -> Vectors.addScaled(result, -score[pivot], row));
        return result;
    }

    /**
     * Returns DHD', made definite by a curvature across the equalities, which no step or covariance within them sees.
     */
    double[][] reduce(double[][] information) {
        if (reduced.isEmpty()) {
            return information;
        }
        double[][] half = Matrices.transpose(Matrices.of(size, i -> reduce(information[i])));
        double[][] result = Matrices.of(size, i -> reduce(half[i]));
        double[] diagonal = Matrices.diagonal(result);
        reduced.forEach((pivot, row) -> {
            double curvature = IntStream.range(0, size)
                    .filter(j -> row[j] != 0 && diagonal[j] != 0)
                    .mapToDouble(j -> Math.abs(diagonal[j]) / (row[j] * row[j]))
                    .min()
                    .orElse(1);
            for (int i = 0; i < size; i++) {
                Vectors.addScaled(result[i], curvature * row[i], row);
            }
        });
        return result;
    }
}
