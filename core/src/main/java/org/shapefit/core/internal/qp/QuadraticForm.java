package org.shapefit.core.internal.qp;

import java.util.Objects;
import java.util.stream.IntStream;
import org.shapefit.core.NonConvexException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** ½θ'Qθ − c'θ for an explicit Q; the target is c. */
public final class QuadraticForm implements Quadratic {
    /** Beyond this condition number a Cholesky factor is too inexact for refinement to converge quickly. */
    private static final double SINGULAR = 1e14;

    /** Negative eigenvalues of the equilibrated Q down to this size are taken for rounding in the user's data. */
    private static final double INDEFINITE = 1e-10;

    /** The share for which terms of Qx that cancel count: times the tolerance of an answer, a few roundings. */
    private static final double CANCELLED = 1e-4;

    private final double[][] q;
    private final double[] units;

    /** Takes over a symmetric matrix. */
    public QuadraticForm(double[][] matrix) {
        q = matrix;
        units = Vectors.of(
                q.length, j -> Vectors.largest(q[j]) == 0 ? 0 : 1 / Vectors.powerOfTwo(Math.sqrt(Math.abs(q[j][j]))));
        for (int i = 0; i < q.length; i++) {
            for (int j = 0; j < q.length; j++) {
                q[i][j] = q[i][j] * units[i] * units[j];
            }
        }
    }

    @Override
    public double[] units() {
        return units;
    }

    @Override
    public double[] target(double[] given, double[] finalUnits) {
        return Vectors.product(Checks.vector("c", given, q.length), finalUnits);
    }

    @Override
    public double[][] matrix() {
        return q;
    }

    @Override
    public double[] linearTerm(double[] target) {
        return target;
    }

    @Override
    public double[] times(double[] p) {
        return Matrices.combine(p, q, p.length);
    }

    @Override
    public double curvature(double[] p) {
        double curvature = Vectors.dot(p, times(p));
        double curved = Vectors.sum(Vectors.of(p.length, j -> q[j][j] * p[j] * p[j]));
        double noise = Vectors.EPSILON * (8 * Math.sqrt(p.length) * curved + 1e-10 * Vectors.dot(p, p));
        return curvature > noise ? curvature : 0;
    }

    @Override
    public void addGradient(double[] x, double[] target, AccurateVector sum) {
        for (int i = 0; i < x.length; i++) {
            sum.add(units[i] == 0 ? 0 : x[i], q[i]);
        }
        // Otherwise any point far enough along a flat, unbounded ray would pass for optimal.
        sum.discount(CANCELLED);
        sum.add(-1, target);
        if (Vectors.largest(target) == 0) {
            // Every term may then vanish at the optimum, which leaves only the rounding in x to compare with.
            sum.widen(0, CANCELLED * Vectors.largest(x));
        }
    }

    @Override
    public double value(double[] x, double[] target) {
        return AccurateVector.dot(0, x, Vectors.of(x.length, i -> AccurateVector.dot(-2 * target[i], q[i], x))) / 2;
    }

    @Override
    public boolean isBounded() {
        return false;
    }

    @Override
    public Metric factor(double ridge) {
        Metric metric = Metric.of(q, 0, SINGULAR);
        if (metric != null) {
            return metric;
        }
        checkConvex();
        return Objects.requireNonNull(Metric.of(
                q, Vectors.largest(units) == 0 ? ridge : Math.max(ridge, 10 * INDEFINITE), Double.POSITIVE_INFINITY));
    }

    @Override
    public SparseRow[] root() {
        return choleskyRoot();
    }

    @Override
    public Quadratic mapped(double[][] map) {
        return new QuadraticForm(Matrices.sandwich(Matrices.transpose(map), userMatrix()));
    }

    @Override
    public double[] mappedTarget(double[] given, double[][] map) {
        return Matrices.combine(Checks.vector("c", given, q.length), map, map[0].length);
    }

    @Override
    public void checkConvex() {
        int[] bad = IntStream.range(0, q.length)
                .filter(j -> units[j] != 0 && q[j][j] <= 0)
                .toArray();
        if (bad.length == 0) {
            bad = Cholesky.skipping(Matrices.step(q, INDEFINITE, Matrices.identity(q.length)), 0)
                    .skipped();
        }
        if (bad.length > 0) {
            throw new NonConvexException(
                    "the problem is not convex: Q has a negative eigenvalue, in a direction that moves variable "
                            + bad[0] + " (variables count from 0)");
        }
    }
}
