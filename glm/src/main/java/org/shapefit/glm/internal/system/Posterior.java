package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.qp.Face;
import org.shapefit.glm.internal.spi.Covariance;

/**
 * The inverse of the penalised information, at unit dispersion, with some linear functions of β held fixed. It is the
 * posterior covariance when each penalty is read as a prior (Wahba, 1983), and without penalties the usual one.
 */
public final class Posterior {
    /** A pivot below this share of its diagonal entry is mostly rounding; it is also the first jitter tried. */
    private static final double SINGULAR = 1e-13;

    private final PenalisedModel system;
    private final double[] strengths;
    private final List<SparseRow> held;
    private final Face face;
    private final SparseRow[] directions;
    private final Cholesky factor;
    private double @Nullable [][] inverse;
    private double @Nullable [][] inCoordinates;

    /** Factors a working model's information on the face where these rows do not change. */
    public Posterior(PenalisedModel system, double[] strengths, List<SparseRow> held) {
        this.system = system;
        this.strengths = strengths;
        this.held = held;
        double[][] hessian = system.hessian(strengths, 0);
        face = new Face(Matrices.diagonal(hessian));
        held.stream().map(system.coordinates()::of).forEach(row -> face.hold(row.effects(), row.rounding()));
        directions = face.directions();
        factor = factor(held.isEmpty() ? hessian : SparseRow.sandwich(directions, hessian));
    }

    /** A direction that has lost its information, as under separation, gets a vast variance and not none. */
    private static Cholesky factor(double[][] matrix) {
        Cholesky factor = Cholesky.skipping(matrix, SINGULAR);
        for (double jitter = SINGULAR; factor.skipped().length > 0 && jitter < 1; jitter *= 100) {
            for (int j = 0; j < matrix.length; j++) {
                matrix[j][j] *= 1 + jitter;
            }
            factor = Cholesky.skipping(matrix, SINGULAR / 10);
        }
        return factor;
    }

    /** Returns the same model's posterior under other smoothing. */
    public Posterior with(double[] otherStrengths) {
        return new Posterior(system, otherStrengths, held);
    }

    /** Returns the system that it inverts. */
    public PenalisedModel system() {
        return system;
    }

    /** Returns each penalty's strength. */
    public double[] strengths() {
        return strengths;
    }

    /** Returns a linear function of β in coordinates where the estimate is standard normal. */
    public double[] whiten(SparseRow row) {
        Reduction.Parts parts = system.parts(row);
        return system.reduction() == null
                ? whitened(parts.core())
                : Vectors.concat(whitened(parts.core()), system.reduction().whitened(parts));
    }

    private double[] whitened(SparseRow inCoordinates) {
        double[] dense = inCoordinates.dense(system.coordinates().size());
        return factor.forward(Vectors.of(directions.length, k -> directions[k].dot(dense)));
    }

    /** Returns the standard error of a linear function of β. */
    public double standardError(SparseRow row) {
        return system.reduction() == null ? Vectors.norm(whiten(row)) : Math.sqrt(variance(system.parts(row)));
    }

    /** There may be a million such rows, each of which reaches little of the core. */
    private double variance(Reduction.Parts parts) {
        return Objects.requireNonNull(system.reduction()).variance(parts)
                + Math.max(0, parts.core().square(inCoordinates()));
    }

    private synchronized double[][] inverse() {
        inverse = inverse == null ? factor.inverse() : inverse;
        return inverse;
    }

    /** Returns the covariance of the working model's coordinates. */
    public synchronized double[][] inCoordinates() {
        if (inCoordinates == null) {
            inCoordinates = held.isEmpty()
                    ? inverse()
                    : spread(inverse(), directions, system.coordinates().size());
        }
        return inCoordinates;
    }

    /** Returns the log determinant of the penalised information. */
    public double logDeterminant() {
        return factor.logDeterminant() + system.eliminatedLogDeterminant();
    }

    /** Returns the error in that which comes from rounding the information. */
    public double logDeterminantRounding() {
        double[] diagonal = Matrices.diagonal(system.hessian(strengths, 0));
        return Vectors.EPSILON * Vectors.dot(diagonal, Matrices.diagonal(inCoordinates()));
    }

    /** Returns it as the covariance of β, at a dispersion. */
    public Covariance covariance(double dispersion) {
        return system.covariance(Matrices.scaled(dispersion, inCoordinates()), dispersion);
    }

    /** Returns the change in β that minimises the penalised working model on the face. */
    public double[] step() {
        double[] descent = system.descent(strengths);
        double[] lengths = factor.solve(Vectors.of(directions.length, k -> directions[k].dot(descent)));
        return system.change(SparseRow.combine(lengths, directions, descent.length))
                .beta();
    }

    /** Returns the covariance of a sum of directions, given that of their lengths. */
    static double[][] spread(double[][] covariance, SparseRow[] directions, int size) {
        double[][] half = Matrices.of(covariance.length, k -> SparseRow.combine(covariance[k], directions, size));
        return Matrices.mirror(Matrices.of(
                size, j -> SparseRow.combine(Vectors.of(half.length, k -> half[k][j]), directions, size)));
    }

    /** Returns each basis column's effective degrees of freedom: its part of the trace of the smoother on the face. */
    public double[] degreesOfFreedom() {
        double[] degrees = degreesOfCore();
        if (system.reduction() != null) {
            system.reduction().addDegrees(degrees, this::variance);
        }
        return degrees;
    }

    /** Returns the same for the columns that were not eliminated, which include all those with a penalty. */
    public double[] degreesOfCore() {
        double[] own = Vectors.filled(directions.length, 1);
        if (strengths.length > 0 || system.ridge() != null) {
            int size = system.coordinates().size();
            double[][] added = system.addedTo(new double[size][size], strengths);
            double[][] prior = held.isEmpty() ? added : SparseRow.sandwich(directions, added);
            double[][] covariance = inverse();
            Arrays.setAll(own, k -> 1 - Vectors.dot(covariance[k], prior[k]));
        }
        double[] degrees = new double[system.point().beta().length];
        int[] coordinates = face.variables();
        for (int k = 0; k < own.length; k++) {
            degrees[system.coordinates().column(coordinates[k])] += own[k];
        }
        return degrees;
    }
}
