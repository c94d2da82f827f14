package org.shapefit.core.em;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.shapefit.core.Constraints;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** A map that proposes a step within linear constraints, and halves it until the objective does not fall. */
record AscentMap(Objective model, UnaryOperator<double[]> proposal)
        implements MonotoneMap, Score, OwnConstraints, ParameterNames {
    /** A fall of this share of the objective is rounding. */
    static final double ROUNDING = 8 * Vectors.EPSILON;

    private static final int MOST_HALVINGS = 60;

    /**
     * Steps to the constrained maximum of the quadratic with this curvature: Kim and Taylor's R1 to R4, with
     * inequalities too.
     */
    static AscentMap newton(Objective model, Function<double[], double[][]> curvature, Constraints constraints) {
        return new AscentMap(
                model,
                theta -> step(theta, definite(curvature.apply(theta)), Derivatives.score(model, theta), constraints));
    }

    /** Returns the δ that maximises score'δ − ½δ'Mδ with θ + δ feasible; NaN if the derivatives are not finite. */
    static double[] step(double[] theta, double[][] metric, double[] score, Constraints constraints) {
        if (!Double.isFinite(Vectors.largest(score) + Vectors.largest(Matrices.diagonal(metric)))) {
            return Vectors.filled(theta.length, Double.NaN);
        }
        if (constraints.size() == 0) {
            return Cholesky.skipping(metric, 0).solve(score);
        }
        return QuadraticProgram.of(metric, score)
                .subjectTo(Restrictions.about(constraints, theta))
                .solve()
                .parameters();
    }

    /**
     * Returns the matrix if it is safely definite, and otherwise the one with its eigenvalues' sizes, kept from zero.
     */
    static double[][] definite(double[][] given) {
        double[][] matrix = Derivatives.symmetric(1, given);
        if (Arrays.stream(matrix).anyMatch(row -> !Double.isFinite(Vectors.largest(row)))) {
            return Matrices.scaled(Double.NaN, matrix);
        }
        if (Cholesky.skipping(matrix, 1e-12).skipped().length == 0) {
            return matrix;
        }
        double[] roots = Vectors.of(matrix.length, j -> matrix[j][j] == 0 ? 1 : Math.sqrt(Math.abs(matrix[j][j])));
        Eigen eigen = Eigen.of(Matrices.of(
                roots.length, i -> Vectors.of(roots.length, j -> matrix[i][j] / roots[i] / roots[j])));
        return Matrices.gram(Matrices.of(
                roots.length,
                k -> Vectors.scaled(
                        Math.sqrt(Math.max(1e-8, Math.abs(eigen.values()[k]))),
                        Vectors.product(eigen.vectors()[k], roots))));
    }

    @Override
    public double value(double[] theta) {
        return model.value(theta);
    }

    @Override
    public boolean isInDomain(double[] theta) {
        return model.isInDomain(theta);
    }

    @Override
    public Constraints ownConstraints() {
        return Declared.constraints(model);
    }

    @Override
    public List<String> parameterNames() {
        return Declared.names(model);
    }

    @Override
    public double[] score(double[] theta) {
        return Derivatives.score(model, theta);
    }

    @Override
    public double[] update(double[] theta) {
        double[] step = proposal.apply(theta);
        if (Double.isNaN(Vectors.largest(step))) {
            return step;
        }
        double before = model.value(theta.clone());
        for (int k = 0; k < MOST_HALVINGS; k++) {
            double[] trial = Restrictions.advance(theta, Math.scalb(1.0, -k), step);
            if (Derivatives.value(model, trial) >= before - ROUNDING * Math.abs(before)) {
                return trial;
            }
        }
        return theta.clone();
    }
}
