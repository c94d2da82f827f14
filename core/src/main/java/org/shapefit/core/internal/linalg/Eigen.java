package org.shapefit.core.internal.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.shapefit.core.SolverException;

/** The eigenvalues of a symmetric matrix, in no order, and its eigenvectors as rows. */
public record Eigen(double[] values, double[][] vectors) {
    /** Decomposes a symmetric matrix. */
    public static Eigen of(double[][] matrix) {
        int n = matrix.length;
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
        if (!eigen.decompose(new DMatrixRMaj(matrix))) {
            throw new SolverException("an eigenvalue decomposition did not converge");
        }
        return new Eigen(
                Vectors.of(n, k -> eigen.getEigenvalue(k).real),
                Matrices.of(n, k -> Arrays.copyOf(eigen.getEigenVector(k).getData(), n)));
    }
}
