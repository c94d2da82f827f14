package org.shapefit.core.em;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The covariance of a maximiser.
 *
 * @param constraints the user's and the model's own
 * @param ofObjective whether the information is the objective's own curvature, so that its score can be judged by it
 */
record Uncertainty(
        Objective model, Constraints constraints, Function<double[], double[][]> information, boolean ofObjective) {
    static final String NOT_STATIONARY =
            "the score is not zero there, so some constraint holds it that was not declared. If it is linear, such as shares that sum to 1, let the model implement OwnConstraints";

    /** A maximum lies within a tenth of a standard error of where its score is zero; this is the square. */
    private static final double STATIONARY = 0.01;

    /** A pivot below this share of its diagonal entry is within the error of numerical derivatives. */
    private static final double SINGULAR = 1e-9;

    static SolverException notStationary() {
        return new SolverException("there are no standard errors: " + NOT_STATIONARY);
    }

    static double[] roots(double[][] covariance) {
        return Vectors.of(covariance.length, j -> Math.sqrt(Math.max(0, covariance[j][j])));
    }

    double[][] covariance(double[] theta, @Nullable InformationMethod method) {
        Checks.require(
                method != InformationMethod.SUPPLEMENTED_EM
                        || Restrictions.binding(constraints, theta).length
                                == Restrictions.binding(Declared.constraints(model), theta).length,
                "supplemented EM holds only at an unrestricted maximum; use OAKES");
        double[][] matrix =
                method == null ? information.apply(theta.clone()) : method.information(model, theta.clone());
        double[] errors = Vectors.of(theta.length, j -> matrix[j][j] > 0 ? 1 / Math.sqrt(matrix[j][j]) : 0);
        double[][] covariance = inverse(matrix, Restrictions.binding(constraints.and(model.edges()), theta, errors));
        if (covariance == null) {
            throw new SolverException(
                    "there are no standard errors: the information is not positive definite, so the parameters are not identified or this is no interior maximum");
        }
        if (ofObjective && SparseRow.of(Derivatives.score(model, theta)).square(covariance) > STATIONARY) {
            throw notStationary();
        }
        return covariance;
    }

    /** Returns the inverse of an information within some equalities, or null unless it is positive definite there. */
    static double @Nullable [][] inverse(double[][] information, double[][] equalities) {
        int size = information.length;
        // A parameter that is held alone often lies on an edge, where its curvature is wild; it is set aside before
        // that can leak.
        boolean[] alone = new boolean[size];
        Arrays.stream(equalities)
                .map(SparseRow::of)
                .filter(row -> row.size() == 1)
                .forEach(row -> alone[row.index()[0]] = true);
        double[][] matrix = Matrices.of(size, i -> Vectors.of(size, j -> alone[i] || alone[j] ? 0 : information[i][j]));
        double[] units =
                Vectors.of(size, j -> alone[j] ? 0 : matrix[j][j] == 0 ? 1 : 1 / Math.sqrt(Math.abs(matrix[j][j])));
        RowSpace held = RowSpace.of(
                Arrays.stream(equalities)
                        .map(row -> SparseRow.of(row).size() == 1 ? row : Vectors.product(row, units))
                        .toArray(double[][]::new),
                size);
        double[][] free = Arrays.stream(held.complement())
                .map(direction -> Vectors.product(direction, units))
                .toArray(double[][]::new);
        Cholesky factor = Cholesky.skipping(Matrices.sandwich(free, matrix), SINGULAR);
        if (!factor.isWhole()) {
            return null;
        }
        return free.length == 0
                ? new double[size][size]
                : Matrices.sandwich(Matrices.transpose(free), factor.inverse());
    }
}
