package org.shapefit.models;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Eigen;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** Torgerson's scaling, as a start; and the turns of a map that change no distance. */
final class ClassicalScaling {
    /**
     * Beyond this many objects, so many are scaled and the rest are placed from them (de Silva and Tenenbaum, 2004).
     */
    private static final int LANDMARKS = 100;

    /** An eigenvalue below this share of the largest is rounding. */
    private static final double FLAT = 1e-10;

    private ClassicalScaling() {}

    /**
     * Returns a row of coordinates for each object. A missing dissimilarity is taken as the shortest path through known
     * ones.
     */
    static double[][] of(Pairs pairs, int dimensions) {
        int n = pairs.objects();
        double[][] known = pairs.matrix(pairs.values());
        int count = Math.min(n, Math.max(LANDMARKS, 2 * dimensions));
        int[] landmarks = new int[count];
        double[][] squares = new double[count][];
        double[] nearest = Vectors.filled(n, Double.POSITIVE_INFINITY);
        for (int l = 0; l < count; l++) {
            int farthest = IntStream.range(0, n)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> nearest[i]))
                    .orElseThrow();
            double[] row = pairs.isComplete() ? known[farthest] : completed(known, farthest);
            Arrays.setAll(nearest, i -> i == farthest ? -1 : Math.min(nearest[i], row[i]));
            landmarks[l] = farthest;
            squares[l] = Vectors.product(row, row);
        }
        double[] means = Vectors.of(count, l -> Vectors.sum(Vectors.select(squares[l], landmarks)) / count);
        double grand = Vectors.sum(means) / count;
        Eigen eigen = Eigen.of(Matrices.mirror(Matrices.of(
                count, l -> Vectors.of(count, m -> (means[l] + means[m] - grand - squares[l][landmarks[m]]) / 2))));
        int[] order = falling(eigen.values());
        return Matrices.of(
                n,
                i -> Vectors.of(
                        dimensions,
                        c -> eigen.values()[order[c]] <= FLAT * eigen.values()[order[0]]
                                ? 0
                                : Vectors.dot(
                                                eigen.vectors()[order[c]],
                                                Vectors.of(count, l -> means[l] - squares[l][i]))
                                        / (2 * Math.sqrt(eigen.values()[order[c]]))));
    }

    /** Fills the gaps in one object's row, by Dijkstra's algorithm. */
    private static double[] completed(double[][] known, int origin) {
        double[] paths = Vectors.filled(known.length, Double.POSITIVE_INFINITY);
        boolean[] done = new boolean[known.length];
        paths[origin] = 0;
        for (int at = origin; at >= 0; ) {
            done[at] = true;
            int next = -1;
            for (int j = 0; j < paths.length; j++) {
                if (paths[at] + known[at][j] < paths[j]) {
                    paths[j] = paths[at] + known[at][j];
                }
                next = !done[j] && (next < 0 || paths[j] < paths[next]) ? j : next;
            }
            at = next;
        }
        return Vectors.of(paths.length, j -> Double.isNaN(known[origin][j]) ? paths[j] : known[origin][j]);
    }

    private static int[] falling(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    static double[] centre(double[][] points) {
        return Matrices.combine(Vectors.filled(points.length, 1.0 / points.length), points, points[0].length);
    }

    static double[][] shifted(double[][] points, double[] origin) {
        return Matrices.of(points.length, i -> Vectors.minus(points[i], origin));
    }

    /** Returns a map centred and on its principal axes, each pointing so that object 0 is not on its negative side. */
    static double[][] principal(double[][] points) {
        double[][] centred = shifted(points, centre(points));
        Eigen eigen = Eigen.of(Matrices.gram(centred));
        double[][] axes = Arrays.stream(falling(eigen.values()))
                .mapToObj(k ->
                        Vectors.scaled(Vectors.dot(eigen.vectors()[k], centred[0]) < 0 ? -1 : 1, eigen.vectors()[k]))
                .toArray(double[][]::new);
        return Matrices.times(centred, Matrices.transpose(axes));
    }

    /**
     * Returns a map turned and shifted so that some objects are as near as can be to given places (Procrustes), and
     * then put there.
     */
    static double[][] anchored(double[][] points, Map<Integer, double[]> places) {
        double[][] own = places.keySet().stream().map(i -> points[i]).toArray(double[][]::new);
        double[][] wanted = places.values().toArray(double[][]::new);
        int size = own[0].length;
        SingularValueDecomposition_F64<DMatrixRMaj> svd = DecompositionFactory_DDRM.svd(size, size, true, true, false);
        if (!svd.decompose(new DMatrixRMaj(
                Matrices.times(Matrices.transpose(shifted(own, centre(own))), shifted(wanted, centre(wanted)))))) {
            throw new SolverException("the map could not be turned onto the fixed objects");
        }
        double[][] turn = Matrices.times(
                svd.getU(null, false).get2DData(), svd.getV(null, true).get2DData());
        double[][] turned =
                shifted(Matrices.times(shifted(points, centre(own)), turn), Vectors.scaled(-1, centre(wanted)));
        places.forEach((i, place) -> turned[i] = place);
        return turned;
    }
}
