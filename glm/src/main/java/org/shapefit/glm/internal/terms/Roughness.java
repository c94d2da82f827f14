package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * A penalty in coordinates that make it diagonal, so that no λ, however large, can swamp the unpenalised directions.
 *
 * @param directions orthonormal combinations of the term's coefficients
 * @param stiffness the penalty of each direction: exactly zero for the first few
 * @param lambda the user's smoothing parameter, or NaN for an automatic one
 */
public record Roughness(double[][] directions, double[] stiffness, double lambda) {
    /**
     * Diagonalises ‖root × β‖², whose null space is known, on the coefficients from {@code first} on. It works on the
     * root because uneven knots spread the eigenvalues over more than the range of a double.
     */
    static Roughness of(SparseRow[] rows, double[][] nullSpace, int first, double lambda) {
        int size = nullSpace[0].length;
        double[][] root = Matrices.of(rows.length, i -> rows[i].dense(size));
        RowSpace flat = new RowSpace(size - first);
        List<double[]> directions = new ArrayList<>();
        for (double[] line : nullSpace) {
            // A null vector that needs a dropped coefficient (the constant) is no longer in the space.
            double[] rest = flat.residual(Arrays.copyOfRange(line, first, size));
            if ((first == 0 || line[0] == 0) && flat.add(rest)) {
                directions.add(Vectors.scaled(1 / Vectors.norm(rest), rest));
            }
        }
        int nullity = directions.size();
        double[][] curved = flat.complement();
        double[][] reduced = Matrices.times(
                Matrices.of(root.length, i -> Arrays.copyOfRange(root[i], first, size)), Matrices.transpose(curved));
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(root.length, curved.length, false, true, true);
        if (!svd.decompose(new DMatrixRMaj(reduced))) {
            throw new SolverException("the roughness penalty could not be diagonalised; use fewer or more even knots");
        }
        double[] rotation = svd.getV(null, true).getData();
        double[] values = Arrays.copyOf(svd.getSingularValues(), curved.length);
        for (int k = 0; k < curved.length; k++) {
            directions.add(Matrices.combine(
                    Arrays.copyOfRange(rotation, k * curved.length, (k + 1) * curved.length), curved, size - first));
        }
        double floor = Vectors.EPSILON * Vectors.largest(values);
        return new Roughness(
                directions.stream()
                        .map(direction -> Vectors.concat(new double[first], direction))
                        .toArray(double[][]::new),
                Vectors.of(directions.size(), k -> k < nullity ? 0 : Math.pow(Math.max(floor, values[k - nullity]), 2)),
                lambda);
    }
}
