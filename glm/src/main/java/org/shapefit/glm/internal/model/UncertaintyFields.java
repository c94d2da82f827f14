package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Uncertainty;

/** The covariances in a model file; docs/model-file.md describes them. */
final class UncertaintyFields {
    private UncertaintyFields() {}

    static Map<String, Object> write(Uncertainty uncertainty) {
        Fields fields = new Fields()
                .put("dispersion", uncertainty.dispersion())
                .put("residualDegrees", uncertainty.residualDegrees())
                .put("covariance", triangle(uncertainty.covariance().matrix()))
                .put("cautious", triangle(uncertainty.cautious().matrix()));
        Covariance.Loadings loadings = uncertainty.covariance().loadings();
        if (loadings != null) {
            fields.put("loadings", sparse(loadings.shared())).put("independent", sparse(loadings.own()));
        }
        return fields.map();
    }

    private static Map<String, Object> sparse(Compressed matrix) {
        return new Fields()
                .put("counts", Vectors.of(matrix.rows(), matrix::length))
                .put("columns", Vectors.of(matrix.entries(), at -> matrix.index()[at]))
                .put("values", Arrays.copyOf(matrix.value(), matrix.entries()))
                .map();
    }

    /** Reads those of a model with this many basis coefficients. */
    static Uncertainty read(Tree tree, int size) {
        boolean loaded = tree.has("loadings");
        int order = loaded ? tree.get("covariance").list().size() : size;
        Covariance.Loadings loadings = loaded
                ? new Covariance.Loadings(
                        loadings(tree.get("loadings"), size, order), loadings(tree.get("independent"), size, size))
                : null;
        return new Uncertainty(
                new Covariance(symmetric(tree.get("covariance"), order), loadings),
                new Covariance(symmetric(tree.get("cautious"), order), loadings),
                tree.get("dispersion").number(),
                tree.number("residualDegrees", Double.POSITIVE_INFINITY));
    }

    private static Compressed loadings(Tree tree, int size, int order) {
        double[] counts = tree.get("counts").numbers(size);
        int[] start = new int[size + 1];
        for (int j = 0; j < size; j++) {
            if (!(counts[j] >= 0 && counts[j] <= order)) {
                throw tree.get("counts").wrong("counts up to " + order);
            }
            start[j + 1] = Math.addExact(start[j], (int) counts[j]);
        }
        double[] columns = tree.get("columns").numbers(start[size]);
        if (!Arrays.stream(columns).allMatch(column -> column >= 0 && column < order)) {
            throw tree.get("columns").wrong("positions below " + order);
        }
        return new Compressed(
                order,
                start,
                Arrays.stream(columns).mapToInt(column -> (int) column).toArray(),
                tree.get("values").numbers(start[size]));
    }

    private static List<double[]> triangle(double[][] matrix) {
        return IntStream.range(0, matrix.length)
                .mapToObj(i -> Arrays.copyOf(matrix[i], i + 1))
                .toList();
    }

    private static double[][] symmetric(Tree triangle, int size) {
        List<Tree> rows = triangle.list();
        if (rows.size() != size) {
            throw triangle.wrong("a lower triangle of " + size + " rows");
        }
        return Matrices.mirror(Matrices.transpose(Matrices.of(
                size, i -> Arrays.copyOf(rows.get(i).numbers(i + 1), size))));
    }
}
