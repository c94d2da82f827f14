package org.shapefit.splines.internal;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * The splines of a space that join their two ends as smoothly as they pass a knot. The last {@code degree} coefficients
 * are tied to the first.
 */
public record Periodic(SplineSpace splines) {
    /** Returns the point from the start of a period up to its end that differs from x by whole periods. */
    public static double phase(double x, double from, double to) {
        double rest = (x - from) % (to - from);
        double phase = from + (rest < 0 ? rest + (to - from) : rest);
        return x >= from && x < to ? x : phase >= to ? from : phase;
    }

    /** Returns, for each untied coefficient, the change in all coefficients when it rises by 1. */
    public SparseRow[] directions() {
        int degree = splines.degree();
        int size = splines.size();
        double[][] changes = Matrices.of(size - degree, j -> Vectors.unit(size, j));
        // A derivative of order r at either end involves only the r + 1 coefficients nearest to it.
        for (int order = 0; order < degree; order++) {
            double[] atStart = new double[size];
            double[] atEnd = new double[size];
            splines.derivative(splines.lower(), order, atStart, 0);
            splines.derivative(splines.upper(), order, atEnd, size - degree - 1);
            int tied = size - 1 - order;
            for (int j = 0; j <= order; j++) {
                changes[j][tied] = (Vectors.dot(atStart, changes[j]) - Vectors.dot(atEnd, changes[j], tied + 1, size))
                        / atEnd[tied];
            }
        }
        return Arrays.stream(changes).map(SparseRow::of).toArray(SparseRow[]::new);
    }

    /**
     * Returns ∫f″² over a period, on the untied coefficients' differences from the first, since only a constant has
     * none.
     */
    public Roughness roughness(Roughness.Scale scale) {
        SparseRow[] plain =
                Roughness.of(new CurveSpace(splines, List.of()), scale).root();
        SparseRow[] directions = directions();
        double[][] columns = Matrices.of(directions.length - 1, j -> {
            double[] change = directions[j + 1].dense(splines.size());
            return Vectors.of(plain.length, i -> plain[i].dot(change));
        });
        SparseRow[] root = Arrays.stream(Cholesky.skipping(Matrices.gram(Matrices.transpose(columns)), 0)
                        .upper())
                .map(row -> SparseRow.of(Vectors.concat(new double[] {-Vectors.sum(row)}, row)))
                .toArray(SparseRow[]::new);
        return new Roughness(root, root.length);
    }
}
