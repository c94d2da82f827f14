package org.shapefit.inference.internal.testing;

import java.util.Arrays;
import java.util.stream.Stream;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.InformationMethod;
import org.shapefit.core.em.Objective;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Finds a null hypothesis under which a likelihood loses information, so that the ratio has no χ² law nor any mixture
 * of them: a parameter is not identified there (Davies, 1977), or the information in a tested direction vanishes
 * (Rotnitzky and others, 2000). A direction that is as flat at the free maximum is only a redundant parameter.
 */
final class Identification {
    /** With the diagonal scaled to at most 1, an eigenvalue below this is the error of numerical derivatives. */
    private static final double SINGULAR = 1e-6;

    private Identification() {}

    /**
     * Says whether the information has more flat directions at the null's fit than at the free one.
     *
     * @param fixed rows that the model itself holds at the null's fit
     * @param tested the hypothesis's rows
     */
    static boolean isLost(Objective model, double[] atNull, double[] atFree, double[][] fixed, double[][] tested) {
        double[][] ofNull;
        double[][] ofFree;
        try {
            ofNull = InformationMethod.NUMERICAL.information(model, atNull);
            ofFree = InformationMethod.NUMERICAL.information(model, atFree);
        } catch (SolverException noDerivative) {
            return false;
        }
        double[] units = Vectors.of(atNull.length, j -> {
            double curvature = Math.max(Math.abs(ofNull[j][j]), Math.abs(ofFree[j][j]));
            return curvature > 0 ? 1 / Math.sqrt(curvature) : 1;
        });
        double[][] both =
                Stream.concat(Arrays.stream(fixed), Arrays.stream(tested)).toArray(double[][]::new);
        return Stream.of(both, fixed).map(held -> directions(held, units)).anyMatch(free -> {
            long flat = flat(ofNull, free);
            return flat > 0 && flat > flat(ofFree, free);
        });
    }

    /** Returns a basis of the moves that keep some rows, orthonormal in the given units. */
    private static double[][] directions(double[][] held, double[] units) {
        double[][] scaled = Matrices.of(held.length, i -> Vectors.product(held[i], units));
        double[][] basis = RowSpace.of(scaled, units.length).complement();
        return Matrices.of(basis.length, k -> Vectors.product(basis[k], units));
    }

    /** Far from the free maximum a sound information may be indefinite, so only eigenvalues near 0 count. */
    private static long flat(double[][] information, double[][] directions) {
        double[][] within = Matrices.sandwich(directions, information);
        if (within.length == 0 || !Arrays.stream(within).allMatch(row -> Double.isFinite(Vectors.largest(row)))) {
            return 0;
        }
        return Arrays.stream(Eigen.of(within).values())
                .filter(value -> Math.abs(value) < SINGULAR)
                .count();
    }
}
