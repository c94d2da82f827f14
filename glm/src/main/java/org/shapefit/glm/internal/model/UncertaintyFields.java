package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Covariance;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.spi.Departures;
import org.shapefit.glm.internal.spi.ErrorQuantiles;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.spi.VarianceError;
import org.shapefit.glm.internal.terms.Predictor;

/** What bands need, in a model file; docs/model-file.md describes it. */
final class UncertaintyFields {
    private UncertaintyFields() {}

    static Fields write(Uncertainty uncertainty) {
        Fields fields = write(uncertainty.covariance())
                .put("cautious", triangle(uncertainty.cautious().matrix()))
                .put("bias", Vectors.largest(uncertainty.bias()) > 0 ? uncertainty.bias() : null)
                .put("dispersion", uncertainty.dispersion())
                .put("residualDegrees", uncertainty.residualDegrees());
        Degrees degrees = uncertainty.degrees();
        if (!degrees.nearby().isEmpty()) {
            fields.put("pooledDegrees", degrees.pooled())
                    .put("dispersionSensitivity", degrees.ofDispersion())
                    .put("nearby", Lists.map(degrees.nearby(), UncertaintyFields::write));
        }
        List<Fields> constraints = Lists.map(
                uncertainty.constraints(),
                own -> save(own.row()).put("lower", own.lower()).put("upper", own.upper()));
        List<Fields> ofGroups = Lists.map(
                uncertainty.ofGroups(),
                own -> save(own.onCoefficients())
                        .put("changes", Lists.map(own.changes(), UncertaintyFields::triangle)));
        return write(uncertainty.departures(), fields)
                .put("constraints", constraints.isEmpty() ? null : constraints)
                .put("varianceErrors", ofGroups.isEmpty() ? null : ofGroups);
    }

    private static Fields write(Departures departures, Fields fields) {
        Compressed aliased = departures.aliased();
        ErrorQuantiles errors = departures.errors();
        List<Fields> jumps = Lists.map(
                departures.jumps(),
                jump -> new Fields().put("column", (double) jump.column()).put("at", jump.at()));
        return fields.put("aliased", aliased == null ? null : sparse(aliased))
                .put("jumps", jumps.isEmpty() ? null : jumps)
                .put(
                        "errorQuantiles",
                        errors == null
                                ? null
                                : new Fields().put("reach", errors.reach()).put("values", errors.values()));
    }

    private static Departures departures(Tree tree, int size) {
        return new Departures(
                tree.has("aliased") ? loadings(tree.get("aliased"), size, size) : null,
                Lists.map(
                        tree.list("jumps"),
                        jump -> new Departures.Jump(
                                (int) jump.get("column").number(),
                                jump.get("at").number())),
                tree.has("errorQuantiles") ? errorQuantiles(tree.get("errorQuantiles")) : null);
    }

    private static ErrorQuantiles errorQuantiles(Tree tree) {
        ErrorQuantiles errors = new ErrorQuantiles(
                tree.get("reach").number(), tree.get("values").numbers());
        if (errors.reach() <= 0 || errors.values().length < 2) {
            throw tree.wrong("a positive reach with at least two values");
        }
        return errors;
    }

    private static Fields save(SparseRow row) {
        return new Fields()
                .put("columns", Vectors.of(row.size(), k -> row.index()[k]))
                .put("values", row.value());
    }

    private static SparseRow row(Tree tree, int size) {
        double[] values = tree.get("values").numbers();
        return new SparseRow(positions(tree.get("columns"), values.length, size), values);
    }

    private static VarianceError varianceError(Tree tree, Predictor predictor) {
        List<GroupBasis> bases = List.copyOf(predictor.randomEffects().values());
        List<Tree> changes = tree.get("changes").list();
        if (changes.size() != bases.size()) {
            throw tree.get("changes").wrong("a matrix for each random term");
        }
        return new VarianceError(
                row(tree, predictor.size()),
                Lists.of(
                        bases.size(),
                        t -> symmetric(changes.get(t), bases.get(t).width())));
    }

    private static Fields write(Covariance covariance) {
        Fields fields = new Fields().put("covariance", triangle(covariance.matrix()));
        Covariance.Loadings loadings = covariance.loadings();
        return loadings == null
                ? fields
                : fields.put("loadings", sparse(loadings.shared())).put("independent", sparse(loadings.own()));
    }

    private static Fields sparse(Compressed matrix) {
        return new Fields()
                .put("counts", Vectors.of(matrix.rows(), matrix::length))
                .put("columns", Vectors.of(matrix.entries(), at -> matrix.index()[at]))
                .put("values", Arrays.copyOf(matrix.value(), matrix.entries()));
    }

    private static List<double[]> triangle(double[][] matrix) {
        return Lists.of(matrix.length, i -> Arrays.copyOf(matrix[i], i + 1));
    }

    /** Reads those of a model with this predictor. */
    static Uncertainty read(Tree tree, Predictor predictor) {
        int size = predictor.size();
        Covariance covariance = covariance(tree, size);
        double residualDegrees = tree.number("residualDegrees", Double.POSITIVE_INFINITY);
        List<Restriction> constraints = new ArrayList<>();
        for (Tree own : tree.list("constraints")) {
            constraints.add(Restriction.of(
                    row(own, size),
                    own.number("lower", Double.NEGATIVE_INFINITY),
                    own.number("upper", Double.POSITIVE_INFINITY),
                    ""));
        }
        return new Uncertainty(
                covariance,
                new Covariance(symmetric(tree.get("cautious"), covariance.matrix().length), covariance.loadings()),
                tree.has("bias") ? tree.get("bias").numbers(size) : new double[size],
                tree.get("dispersion").number(),
                residualDegrees,
                new Degrees(
                        tree.has("nearby") ? tree.number("pooledDegrees", Double.POSITIVE_INFINITY) : residualDegrees,
                        tree.number("dispersionSensitivity", 0),
                        Lists.map(tree.list("nearby"), own -> covariance(own, size))),
                List.copyOf(constraints),
                Lists.map(tree.list("varianceErrors"), own -> varianceError(own, predictor)),
                departures(tree, size));
    }

    private static Covariance covariance(Tree tree, int size) {
        if (!tree.has("loadings")) {
            return Covariance.of(symmetric(tree.get("covariance"), size));
        }
        int order = tree.get("covariance").list().size();
        return new Covariance(
                symmetric(tree.get("covariance"), order),
                new Covariance.Loadings(
                        loadings(tree.get("loadings"), size, order), loadings(tree.get("independent"), size, size)));
    }

    private static Compressed loadings(Tree tree, int size, int order) {
        int[] counts = positions(tree.get("counts"), size, order + 1);
        int[] start = new int[size + 1];
        for (int j = 0; j < size; j++) {
            start[j + 1] = Math.addExact(start[j], counts[j]);
        }
        return new Compressed(
                order,
                start,
                positions(tree.get("columns"), start[size], order),
                tree.get("values").numbers(start[size]));
    }

    private static int[] positions(Tree list, int length, int limit) {
        double[] numbers = list.numbers(length);
        if (!Arrays.stream(numbers).allMatch(number -> number >= 0 && number < limit)) {
            throw list.wrong("numbers from 0 to " + (limit - 1));
        }
        return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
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
