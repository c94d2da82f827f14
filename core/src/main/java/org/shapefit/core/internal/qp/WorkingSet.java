package org.shapefit.core.internal.qp;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The rows held at a bound, and the factorisation that goes with them (Goldfarb and Idnani, 1983). With N the matrix of
 * their inward normals, J'HJ = I and J'N = [R; 0], so the last columns of J span the face. Adding or removing a row
 * updates J and R in O(n²).
 */
final class WorkingSet {
    /** A normal whose part outside the others' span is this small, relative to the rounding in J, depends on them. */
    private static final double DEPENDENT = 2e-14;

    private final Polyhedron set;
    private final double[] rowNorms;
    private final double[][] j;
    /** The columns of R. */
    private final double[][] r;

    private final int[] rows;
    private final double[] roundings;
    /** For each row of the problem: 1 at its lower bound, −1 at its upper, 0 if not held. */
    private final int[] sides;

    private int size;

    /**
     * A row that may join the set.
     *
     * @param image J' times its inward normal
     * @param share the combination of held normals that comes nearest to it
     * @param freeNorm the length of what that leaves over, or 0 if the row depends on the held rows
     * @param rounding the scale of the error in the image
     */
    record Candidate(int row, int side, double[] image, double[] share, double freeNorm, double rounding) {}

    WorkingSet(Polyhedron set, Metric metric) {
        int n = set.dimension();
        this.set = set;
        rowNorms = metric.rowNorms();
        j = Matrices.copy(metric.columns());
        r = new double[n][];
        rows = new int[n];
        roundings = new double[n];
        sides = new int[set.size()];
    }

    int size() {
        return size;
    }

    int row(int position) {
        return rows[position];
    }

    int side(int row) {
        return sides[row];
    }

    Candidate examine(int row, int side) {
        SparseRow normal = set.rows()[row];
        double[] image = normal.size() == j.length
                ? Matrices.times(j, Vectors.scaled(side, normal.value()))
                : Vectors.of(j.length, k -> side * normal.dot(j[k]));
        return examined(row, side, image);
    }

    /** Returns a candidate after the row at a position has been removed, without a new product with J. */
    Candidate afterRemoving(int position, Candidate candidate) {
        remove(position, candidate.image);
        return examined(candidate.row, candidate.side, candidate.image);
    }

    private Candidate examined(int row, int side, double[] image) {
        SparseRow normal = set.rows()[row];
        double[] share = backward(image);
        double rounding = normal.absoluteDot(rowNorms);
        double inherited = 0;
        for (int k = 0; k < size; k++) {
            inherited += Math.abs(share[k]) * roundings[k];
        }
        double free = Math.sqrt(Vectors.dot(image, image, size, j.length));
        return new Candidate(row, side, image, share, free > DEPENDENT * (rounding + inherited) ? free : 0, rounding);
    }

    /** Returns the direction within the face that moves an independent candidate's row by one unit at least cost. */
    double[] direction(Candidate candidate) {
        double[] direction = new double[j.length];
        Matrices.addRows(
                direction,
                Vectors.of(j.length, k -> candidate.image[k] / candidate.freeNorm / candidate.freeNorm),
                j,
                size);
        return direction;
    }

    /**
     * Adds an independent candidate, given its {@link #direction}, by one Householder reflection of the free columns.
     */
    void add(Candidate candidate, double[] direction) {
        double[] d = candidate.image;
        int pivot = size;
        for (int k = size; k < j.length; k++) {
            pivot = Math.abs(d[k]) > Math.abs(d[pivot]) ? k : pivot;
        }
        // Pivoting on the largest entry keeps short columns of J from being swamped by long ones.
        double[] lead = j[pivot];
        double head = d[pivot];
        j[pivot] = j[size];
        d[pivot] = d[size];
        double norm = Math.copySign(candidate.freeNorm, head);
        j[size] = Vectors.scaled(norm, direction);
        Vectors.addScaled(lead, 1, j[size]);
        for (int k = size + 1; k < j.length; k++) {
            Vectors.addScaled(j[k], -d[k] / (norm + head), lead);
        }
        d[size] = norm;
        r[size] = d;
        rows[size] = candidate.row;
        roundings[size] = candidate.rounding;
        sides[candidate.row] = candidate.side;
        size++;
    }

    /** Removes the row at a position, and restores R to a triangle by Givens rotations. */
    void remove(int position) {
        remove(position, new double[j.length]);
    }

    private void remove(int position, double[] image) {
        sides[rows[position]] = 0;
        size--;
        System.arraycopy(rows, position + 1, rows, position, size - position);
        System.arraycopy(roundings, position + 1, roundings, position, size - position);
        System.arraycopy(r, position + 1, r, position, size - position);
        for (int k = position; k < size; k++) {
            double length = Math.sqrt(r[k][k] * r[k][k] + r[k][k + 1] * r[k][k + 1]);
            double cosine = r[k][k] / length;
            double sine = r[k][k + 1] / length;
            for (int column = k; column < size; column++) {
                double top = r[column][k];
                r[column][k] = cosine * top + sine * r[column][k + 1];
                r[column][k + 1] = cosine * r[column][k + 1] - sine * top;
            }
            Vectors.rotate(j[k], j[k + 1], cosine, sine);
            double first = image[k];
            image[k] = cosine * first + sine * image[k + 1];
            image[k + 1] = cosine * image[k + 1] - sine * first;
        }
    }

    /** Solves H dx − N dλ = −gradient and N'dx = shortfall, adds dλ to the multipliers (by position) and returns dx. */
    double[] correct(double[] gradient, double[] shortfall, double[] multipliers) {
        double[] image = Matrices.times(j, gradient);
        double[] move = Vectors.scaled(-1, image);
        for (int k = 0; k < size; k++) {
            move[k] = (shortfall[k] - Vectors.dot(r[k], move, 0, k)) / r[k][k];
            image[k] += move[k];
        }
        Vectors.addScaled(multipliers, 1, backward(image), 0, size);
        return Matrices.combine(move, j, j.length);
    }

    /** Returns the steepest way down within the face, in the metric H. */
    double[] descent(double[] gradient) {
        double[] descent = new double[j.length];
        for (int k = size; k < j.length; k++) {
            Vectors.addScaled(descent, -Vectors.dot(j[k], gradient), j[k]);
        }
        return descent;
    }

    /** Returns R⁻¹ times the leading part of b. */
    private double[] backward(double[] b) {
        double[] x = Arrays.copyOf(b, size);
        for (int k = size - 1; k >= 0; k--) {
            x[k] /= r[k][k];
            Vectors.addScaled(x, -x[k], r[k], 0, k);
        }
        return x;
    }
}
