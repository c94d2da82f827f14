package org.shapefit.glm.internal.groups;

import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.FillPattern;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseCholesky;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/** The random effects' part of a working model, with their prior, factored: F'Z'WZF + I. */
public final class GroupSystem {
    private final Compressed gram;
    private final Compressed directions;
    private final SparseCholesky factor;

    /** Takes X'WX on all the columns. */
    public GroupSystem(GroupPrior prior, Compressed gram) {
        this.gram = gram;
        directions = prior.directions(gram.rows());
        Compressed whole =
                directions.sandwich(gram, directions.transpose()).plusDiagonal(Vectors.filled(directions.rows(), 1));
        SparseCholesky found = new FillPattern(whole).factor(whole.value());
        if (found == null) {
            throw new SolverException("the groups' variances are too large beside the errors' for double precision");
        }
        factor = found;
    }

    /** Returns the logarithm of its determinant, which is what the groups add to that of the rows' covariance. */
    public double logDeterminant() {
        return factor.logDeterminant();
    }

    /** Returns the best effects for a score on all the columns, with the fixed coefficients at 0. */
    public double[] effects(double[] score) {
        return directions.combine(factor.solve(directions.times(score)));
    }

    /** Returns the information in some fixed columns that is left when the effects are integrated out. */
    public double[][] complement(int[] columns) {
        return Matrices.mirror(Parallel.map(columns.length, j -> {
                    double[] column = gram.row(columns[j]).dense(gram.rows());
                    double[] effects = effects(column);
                    return Vectors.of(columns.length, k -> column[columns[k]] - gram.dot(columns[k], effects));
                })
                .toArray(double[][]::new));
    }
}
