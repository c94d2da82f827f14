package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.shape.Shapes;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Gaps;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.terms.ObservedLevels;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.splines.internal.DistinctValues;

/** Finds where a term has its shape, but the mean does not: under a falling link, or beside a term that undoes it. */
final class ShapeCheck {
    /** The values of a column at which each row's linear predictor is compared. */
    private static final int POINTS = 12;

    /** A departure below this share of the size of η is the fit's own error. */
    private static final double ROUNDING = 1e-7;

    private ShapeCheck() {}

    static List<String> warnings(Estimate estimate) {
        List<String> warnings = new ArrayList<>();
        Predictor predictor = estimate.predictor();
        for (int t = 0; t < predictor.terms().size(); t++) {
            TermSpec term = predictor.terms().get(t);
            Basis basis = predictor.bases().get(t);
            // The shape of a varying coefficient claims nothing of the mean.
            if (!basis.spansConstant() || basis.variables().isEmpty()) {
                continue;
            }
            term.shapes().forEach((variable, shape) -> {
                if (shape.direction() != 0 && estimate.law().isFalling()) {
                    warnings.add("The " + estimate.law().link() + " link falls, so under " + term.label() + " the mean "
                            + (shape.direction() > 0 ? "falls" : "rises") + " with " + variable.label()
                            + ". For a shape of the mean's own direction, use the log link.");
                }
                List<String> columns = variable.columns().distinct().toList();
                List<String> others = predictor.terms().stream()
                        .filter(other -> !other.equals(term) && !other.isRandom())
                        .filter(other -> other.variables().stream()
                                .anyMatch(own -> !(own instanceof Missing)
                                        && own.columns().anyMatch(columns::contains)))
                        .map(TermSpec::label)
                        .toList();
                if (!others.isEmpty() && columns.size() == 1 && isUndone(estimate, basis, variable, shape)) {
                    warnings.add(
                            "The shape of " + term.label() + " is that term's alone. With " + Spelling.list(others)
                                    + " added, the prediction as a whole is not "
                                    + shape.toString().replace("_", " and ") + " in " + variable.label()
                                    + " for some rows. To keep it so, use one shaped surface, or a curve for each level (by=).");
                }
            });
        }
        return warnings;
    }

    /** Says whether the population's η loses a shape in some row, as one column is moved over its range. */
    private static boolean isUndone(Estimate estimate, Basis basis, Expression variable, Shape shape) {
        Predictor predictor = estimate.predictor().withRandomEffects((term, groups) -> groups.population());
        Rows rows = estimate.likelihood().rows();
        String column = variable.columns().findFirst().orElseThrow();
        Optional<Levels> factor = basis.factors().stream()
                .filter(own -> own.variable().equals(variable))
                .findFirst();
        Column values;
        if (rows.isText(column, true)) {
            values = Column.Labels.of(
                    ObservedLevels.sorted(new Expression.Name(column), rows).toArray(String[]::new));
        } else {
            DistinctValues all = Gaps.distinct(new Expression.Name(column), rows);
            values = new Column.Numbers(all.at(LongStream.range(0, POINTS)
                    .map(k -> k * (all.count() - 1) / (POINTS - 1))
                    .distinct()
                    .toArray()));
        }
        Frame grid = Frame.of(values.size(), Map.of(column, values));
        double[] x = factor.map(
                        own -> Arrays.stream(own.find(grid)).asDoubleStream().toArray())
                .orElseGet(() -> variable.compute(grid));
        double[] places = Arrays.stream(x).sorted().distinct().toArray();
        int[] points = Arrays.stream(places)
                .mapToInt(place -> Vectors.which(x.length, k -> x[k] == place)[0])
                .toArray();
        SparseRow[] conditions = Shapes.onPoints(shape, places).stream()
                .map(Shapes.Condition::row)
                .toArray(SparseRow[]::new);
        double[] beta = estimate.beta();
        double slack = ROUNDING * (estimate.likelihood().unit() + predictor.bound(beta));
        Pass.OfBlock<Double> broken = block -> {
            double[][] eta = Matrices.transpose(Matrices.of(points.length, k -> {
                int[] same = new int[block.size()];
                Arrays.fill(same, points[k]);
                Function<Frame, double[]> at =
                        moved -> predictor.design(moved).addProduct(beta, new double[moved.size()]);
                return Predictor.skipping(predictor::unpredictable, at).apply(block.with(column, values.select(same)));
            }));
            return (double) Arrays.stream(eta)
                    .filter(own -> Arrays.stream(conditions)
                            .anyMatch(row -> row.dot(own) < -slack * Vectors.largest(row.value())))
                    .count();
        };
        return rows.aggregate(Pass.sum(broken)) > 0;
    }
}
