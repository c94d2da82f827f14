package org.shapefit.core.internal.linalg;

import org.shapefit.core.SolverException;

/** Some variables of a matrix that an {@link Elimination} removes together, by a sparse factorisation. */
public final class FactoredBlock implements Elimination.Together {
    private final int[] variables;
    private final Compressed selection;
    private final Compressed places;
    private final SparseCholesky factor;

    /** Takes variables whose own block is positive definite. */
    FactoredBlock(Compressed matrix, int[] variables, FillPattern.Memory patterns) {
        this.variables = variables;
        selection = Compressed.of(SparseRow.rows(variables.length, k -> SparseRow.unit(variables[k])), matrix.rows());
        places = selection.transpose();
        Compressed own = selection.sandwich(matrix, places);
        SparseCholesky found = patterns.of(own).factor(own.value());
        if (found == null) {
            throw new SolverException("the groups' variances are too large beside the errors' for double precision");
        }
        factor = found;
    }

    @Override
    public int[] variables() {
        return variables;
    }

    @Override
    public double[] solve(double[] whole) {
        return factor.solve(selection.times(whole));
    }

    /** Returns the logarithm of the block's determinant. */
    public double logDeterminant() {
        return factor.logDeterminant();
    }

    /** Returns the block's part of a vector on all the variables, whitened, in those variables' own places. */
    public SparseRow whitened(SparseRow row) {
        SparseRow own = places.combine(row);
        return own.size() == 0 ? own : new SparseRow(variables, factor.forward(own.dense(variables.length)));
    }

    /** Returns the square of that. */
    public double variance(SparseRow row) {
        return factor.inverseSquare(places.combine(row));
    }
}
