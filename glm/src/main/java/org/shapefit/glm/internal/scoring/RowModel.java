package org.shapefit.glm.internal.scoring;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Arithmetic;
import org.shapefit.glm.internal.basis.CurveBasis;
import org.shapefit.glm.internal.basis.Groups;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.terms.Predictor;

/** A linear predictor compiled for single rows. It keeps no state, so any thread may use it. */
public final class RowModel implements Arithmetic<RowValue> {
    private final Scoring model;
    private final RowExpressions expressions;

    /** Each factor's compiled level and shares, which its interactions reuse. They are read only while compiling. */
    private final Map<Levels, RowValue> codes = new HashMap<>();

    private final Map<Levels, double[]> shares = new HashMap<>();

    private final RowValue[] terms;
    private final RowValue[] offsets;

    /** Each term's unbounded part, and the sets of terms that have one. */
    private final RowValue[] unboundedParts;

    private final List<UnboundedSet> unboundedSets;
    private final double tolerance;

    /** Some linked terms, with the compiled level of each factor of theirs that may be averaged. */
    private record UnboundedSet(int[] terms, List<RowValue> levels) {
        boolean isAveraged(double[] numbers, @Nullable String[] labels) {
            return levels.stream().anyMatch(level -> level.of(numbers, labels) == -1);
        }
    }

    /** Compiles a model, whose columns are then by their position in the predictor's. */
    public RowModel(Scoring model) {
        this.model = model;
        Predictor predictor = model.predictor();
        expressions = new RowExpressions(predictor.columns(), predictor.inputs());
        terms = model.terms(this, value -> (numbers, labels) -> value).toArray(RowValue[]::new);
        offsets = predictor.offsets().stream().map(expressions::of).toArray(RowValue[]::new);
        unboundedParts = all(terms.length, t -> model.unboundedPart(t, this, value -> (numbers, labels) -> value));
        unboundedSets = Lists.map(
                model.unboundedSets(),
                set -> new UnboundedSet(set, Lists.map(model.averagedFactors(set), expressions::level)));
        tolerance = model.unbounded().tolerance(predictor);
    }

    /** Returns one term's value, without centring, and with or without its unbounded part. */
    public double term(int term, boolean whole, double[] numbers, @Nullable String[] labels) {
        return terms[term].of(numbers, labels) - (whole ? 0 : unboundedParts[term].of(numbers, labels));
    }

    /** Returns one offset's value. */
    double offset(int offset, double[] numbers, @Nullable String[] labels) {
        return offsets[offset].of(numbers, labels);
    }

    private double unboundedPart(UnboundedSet set, double[] numbers, @Nullable String[] labels) {
        return Arrays.stream(set.terms)
                .mapToDouble(t -> unboundedParts[t].of(numbers, labels))
                .sum();
    }

    /** Says whether a row's score rests on a coefficient that has no finite estimate. */
    public boolean isUnbounded(RowReader.Values row) {
        double sum = 0;
        for (UnboundedSet set : unboundedSets) {
            sum += set.isAveraged(row.numbers(), row.labels()) ? 0 : unboundedPart(set, row.numbers(), row.labels());
        }
        return Math.abs(sum) > tolerance;
    }

    /** Returns the terms whose unbounded parts count in a row. Those of the others cancel, or are not averaged. */
    public BitSet unboundedTerms(RowReader.Values row) {
        BitSet found = new BitSet();
        for (UnboundedSet set : unboundedSets) {
            if (!set.isAveraged(row.numbers(), row.labels())
                    && Math.abs(unboundedPart(set, row.numbers(), row.labels())) > tolerance) {
                Arrays.stream(set.terms).forEach(found::set);
            }
        }
        return found;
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
        for (int k = 0; k < unboundedSets.size(); k++) {
            UnboundedSet set = unboundedSets.get(k);
            sum -= set.isAveraged(numbers, labels) ? unboundedPart(set, numbers, labels) : 0;
        }
        return sum;
    }

    /** Returns that of one row of a frame with the predictor's columns, whose gaps are not filled. */
    public double eta(Frame frame, int row) {
        RowReader.Values values = row(frame, row);
        return eta(values.numbers(), values.labels());
    }

    /** Returns the values in one row of such a frame. */
    public RowReader.Values row(Frame frame, int row) {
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
        return new RowReader.Values(numbers, labels);
    }

    private static RowValue[] all(int count, IntFunction<RowValue> each) {
        return IntStream.range(0, count).mapToObj(each).toArray(RowValue[]::new);
    }

    @Override
    public RowValue sum(List<RowValue> parts) {
        return (numbers, labels) ->
                Vectors.sum(Vectors.of(parts.size(), k -> parts.get(k).of(numbers, labels)));
    }

    @Override
    public RowValue times(Multiplier number, RowValue value) {
        RowValue[] factors = number.numbers().stream().map(expressions::of).toArray(RowValue[]::new);
        return (numbers, labels) -> {
            double product = 1;
            for (int k = 0; k < factors.length; k++) {
                product *= factors[k].of(numbers, labels) - number.origins()[k];
            }
            return (product - number.centre()) / number.scale() * value.of(numbers, labels);
        };
    }

    @Override
    public RowValue spline(CurveBasis curve, IntFunction<RowValue> coefficient) {
        RowValue x = expressions.of(curve.variable());
        RowValue[] coefficients = all(curve.size(), coefficient);
        return (numbers, labels) -> {
            double[] local = new double[curve.width()];
            int first = curve.evaluate(x.of(numbers, labels), local, 0);
            double sum = 0;
            for (int k = 0; k < local.length; k++) {
                sum += local[k] * coefficients[first + k].of(numbers, labels);
            }
            return sum;
        };
    }

    @Override
    public RowValue byLevel(Levels factor, IntFunction<RowValue> value) {
        RowValue[] values = all(factor.size(), value);
        RowValue level = codes.computeIfAbsent(factor, expressions::level);
        double[] own = model.unseen() == Unseen.AVERAGE ? shares.computeIfAbsent(factor, model::shares) : new double[0];
        return (numbers, labels) -> {
            int found = (int) level.of(numbers, labels);
            if (found >= 0) {
                return values[found].of(numbers, labels);
            }
            if (found == RowExpressions.MISSING || model.unseen() == Unseen.MISSING) {
                return Double.NaN;
            }
            if (model.unseen() == Unseen.ERROR) {
                throw expressions.unseen(factor, numbers, labels);
            }
            return Vectors.dot(own, Vectors.of(own.length, other -> values[other].of(numbers, labels)));
        };
    }

    @Override
    public RowValue byGroup(Groups groups, IntFunction<RowValue> value) {
        RowValue[] effects = all(groups.size(), value);
        RowValue[] levels = groups.factors().stream().map(expressions::level).toArray(RowValue[]::new);
        return (numbers, labels) -> {
            double cell = 0;
            for (int f = 0; f < levels.length; f++) {
                double code = levels[f].of(numbers, labels);
                if (code == RowExpressions.MISSING) {
                    return Double.NaN;
                }
                cell = cell < 0 || code < 0
                        ? -1
                        : cell * groups.factors().get(f).size() + code;
            }
            int group = Arrays.binarySearch(groups.cells(), cell);
            return group < 0 ? 0 : effects[group].of(numbers, labels);
        };
    }
}
