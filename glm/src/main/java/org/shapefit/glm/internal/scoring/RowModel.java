package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ByLevelBasis;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.basis.VaryingBasis;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.terms.Predictor;

/** A linear predictor compiled for single rows. It keeps no state, so any thread may use it. */
public final class RowModel {
    private final Scoring model;
    private final RowExpressions expressions;

    /**
     * What has been found of each factor, which its interactions need many times. Both are read only while compiling.
     */
    private final Map<Levels, RowValue> codes = new HashMap<>();

    private final Map<Levels, double[]> shares = new HashMap<>();

    private final RowValue[] terms;
    private final RowValue[] offsets;

    /** Compiles a model, whose columns are then by their position in the predictor's. */
    public RowModel(Scoring model) {
        this.model = model;
        Predictor predictor = model.predictor();
        expressions = new RowExpressions(predictor.columns(), predictor.inputs());
        terms = IntStream.range(0, predictor.bases().size())
                .mapToObj(t -> compile(predictor.bases().get(t), predictor.first(t)))
                .toArray(RowValue[]::new);
        offsets = predictor.offsets().stream().map(expressions::of).toArray(RowValue[]::new);
    }

    /** Returns one term's value, without centring. */
    public double term(int term, double[] numbers, @Nullable String[] labels) {
        return terms[term].of(numbers, labels);
    }

    /** Returns the linear predictor. */
    public double eta(double[] numbers, @Nullable String[] labels) {
        double sum = 0;
        for (int t = terms.length - 1; t >= 0; t--) {
            sum += terms[t].of(numbers, labels);
        }
        for (RowValue offset : offsets) {
            sum += offset.of(numbers, labels);
        }
        return sum;
    }

    /** Returns that of one row of a frame with the predictor's columns, whose gaps are not filled. */
    public double eta(Frame frame, int row) {
        List<String> columns = expressions.columns();
        double[] numbers = Vectors.filled(columns.size(), Double.NaN);
        @Nullable String[] labels = new String[columns.size()];
        for (int j = 0; j < numbers.length; j++) {
            if (frame.column(columns.get(j)) instanceof Column.Numbers column) {
                numbers[j] = column.values()[row];
            } else {
                labels[j] = frame.column(columns.get(j)).label(row);
            }
        }
        return eta(numbers, labels);
    }

    private RowValue compile(Basis basis, int first) {
        double[] beta = model.beta();
        if (basis instanceof CurveBasis curve) {
            RowValue x = expressions.of(curve.variable());
            return (numbers, labels) -> {
                double[] local = new double[curve.width()];
                int at = first + curve.evaluate(x.of(numbers, labels), local, 0);
                double sum = 0;
                for (int k = 0; k < local.length; k++) {
                    sum += local[k] * beta[at + k];
                }
                return sum;
            };
        }
        if (basis instanceof ProductBasis product) {
            return product(product, first);
        }
        if (basis instanceof ByLevelBasis levels) {
            RowValue[] parts = levels.parts().stream()
                    .map(part -> compile(part.basis(), first + part.first()))
                    .toArray(RowValue[]::new);
            return byLevel(levels.by(), level -> parts[level]);
        }
        if (basis instanceof VaryingBasis varying) {
            return times(compile(varying.inner(), first), expressions.of(varying.by()), varying.scale());
        }
        if (basis instanceof GroupBasis groups) {
            RowValue effect = group(groups, first);
            Expression slope = groups.slope();
            return slope == null ? effect : times(effect, expressions.of(slope), groups.scale());
        }
        RowValue[] variables = basis.variables().stream().map(expressions::of).toArray(RowValue[]::new);
        return (numbers, labels) -> {
            double[] point = Vectors.of(variables.length, k -> variables[k].of(numbers, labels));
            return Double.isNaN(Vectors.sum(point))
                    ? Double.NaN
                    : basis.at(point, -1).shifted(first).dot(beta);
        };
    }

    private static RowValue times(RowValue one, RowValue other, double scale) {
        return (numbers, labels) -> one.of(numbers, labels) * (other.of(numbers, labels) / scale);
    }

    private RowValue product(ProductBasis basis, int first) {
        RowValue[] factors = basis.numbers().stream().map(expressions::of).toArray(RowValue[]::new);
        RowValue cell = cell(basis.factors(), first, 1);
        return factors.length == 0
                ? cell
                : (numbers, labels) -> {
                    double product = 1;
                    for (int k = 0; k < factors.length; k++) {
                        product *= factors[k].of(numbers, labels) - basis.origins()[k];
                    }
                    return (product - basis.centre()) / basis.scale() * cell.of(numbers, labels);
                };
    }

    /**
     * Returns the coefficient of a row's cell, given where the cells of these factors begin and how far apart the first
     * one's lie.
     */
    private RowValue cell(List<Levels> factors, int first, int stride) {
        if (factors.isEmpty()) {
            double value = model.beta()[first];
            return (numbers, labels) -> value;
        }
        Levels factor = factors.get(0);
        RowValue[] rest = IntStream.range(0, factor.size())
                .mapToObj(level ->
                        cell(factors.subList(1, factors.size()), first + stride * level, stride * factor.size()))
                .toArray(RowValue[]::new);
        return byLevel(factor, level -> rest[level]);
    }

    private RowValue byLevel(Levels factor, IntFunction<RowValue> atLevel) {
        RowValue level = codes.computeIfAbsent(factor, expressions::level);
        double[] own = model.unseen() == Unseen.AVERAGE ? shares.computeIfAbsent(factor, model::shares) : new double[0];
        return (numbers, labels) -> {
            int found = (int) level.of(numbers, labels);
            if (found >= 0) {
                return atLevel.apply(found).of(numbers, labels);
            }
            if (found == RowExpressions.MISSING || model.unseen() == Unseen.MISSING) {
                return Double.NaN;
            }
            if (model.unseen() == Unseen.ERROR) {
                throw expressions.unseen(factor, numbers, labels);
            }
            return Vectors.dot(
                    own, Vectors.of(own.length, other -> atLevel.apply(other).of(numbers, labels)));
        };
    }

    private RowValue group(GroupBasis basis, int first) {
        RowValue[] levels = basis.groups().stream().map(expressions::level).toArray(RowValue[]::new);
        return (numbers, labels) -> {
            double cell = levels.length == 0 ? -1 : 0;
            for (int f = 0; f < levels.length; f++) {
                double code = levels[f].of(numbers, labels);
                if (code == RowExpressions.MISSING) {
                    return Double.NaN;
                }
                cell = cell < 0 || code < 0 ? -1 : cell * basis.groups().get(f).size() + code;
            }
            int group = Arrays.binarySearch(basis.cells(), cell);
            return group < 0 ? 0 : model.beta()[first + group];
        };
    }
}
