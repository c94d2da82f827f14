package org.shapefit.glm.internal.basis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;

/**
 * A product of numbers, each less its origin, standardised, in the column of the row's cell of some factors (the first
 * varying fastest). With neither numbers nor factors it is the intercept.
 */
public record ProductBasis(
        List<Expression> numbers, double[] origins, List<Levels> factors, double centre, double scale)
        implements RowProduct {
    /** The basis of the intercept. */
    public static final ProductBasis CONSTANT = ofFactors(List.of());

    static final String KIND = "product";

    /** Returns the indicators of some factors' cells. */
    public static ProductBasis ofFactors(List<Levels> factors) {
        return new ProductBasis(List.of(), new double[0], factors, 0, 1);
    }

    /** The indicators of one factor's levels. */
    private record Indicators(Levels factor) implements Columns {
        @Override
        public int size() {
            return factor.size();
        }

        @Override
        public int width() {
            return 1;
        }

        @Override
        public List<Run> runs(Frame block) {
            return List.of(Run.indicators(factor.codes(block)));
        }

        @Override
        public <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
            return arithmetic.byLevel(factor, coefficient);
        }
    }

    @Override
    public List<Columns> marginals() {
        List<Columns> marginals = new ArrayList<>();
        factors.forEach(factor -> marginals.add(0, new Indicators(factor)));
        if (!numbers.isEmpty()) {
            marginals.add(0, new Multiplier(numbers, origins, centre, scale));
        }
        return marginals;
    }

    @Override
    public List<Expression> variables() {
        return Stream.concat(numbers.stream(), factors.stream().map(Levels::variable))
                .toList();
    }

    @Override
    public boolean spansConstant() {
        return numbers.isEmpty();
    }

    @Override
    public List<String> origin(Inputs inputs) {
        if (!numbers.isEmpty()) {
            return variables().size() > 1
                    ? List.of()
                    : List.of(numbers.get(0).label() + " is " + inputs.shown(numbers.get(0), 0));
        }
        return Lists.map(
                factors,
                factor -> (factor.variable() instanceof Cut cut ? cut.argument() : factor.variable()).label() + " is "
                        + (inputs.isDate(factor.variable().label())
                                ? Spelling.date(Levels.number(factor.labels().get(0)))
                                : Spelling.quote(factor.labels().get(0))));
    }

    /** Returns each factor's level in a cell. */
    public int[] levels(int cell) {
        int[] levels = new int[factors.size()];
        for (int f = 0, rest = cell; f < levels.length; rest /= factors.get(f++).size()) {
            levels[f] = rest % factors.get(f).size();
        }
        return levels;
    }

    @Override
    public List<String> places(BitSet columns) {
        if (factors.isEmpty() || !numbers.isEmpty()) {
            return List.of();
        }
        return columns.stream()
                .mapToObj(this::levels)
                .map(levels -> "where "
                        + String.join(
                                " and ",
                                Lists.of(levels.length, f -> factors.get(f).is(levels[f]))))
                .toList();
    }

    /** A number with an origin is saved as the expression that subtracts it. */
    @Override
    public Fields save(Fields entry) {
        return entry.put("basis", KIND)
                .put("numbers", Lists.of(origins.length, k -> shifted(numbers.get(k), origins[k])))
                .put("factors", Lists.map(factors, Levels::save))
                .put("centre", centre)
                .put("scale", scale);
    }

    private static Expression shifted(Expression number, double origin) {
        return origin == 0
                ? number
                : new Expression.Operation(number, origin > 0 ? '-' : '+', new Expression.Constant(Math.abs(origin)));
    }

    static ProductBasis read(Tree entry, Function<String, Expression> parser) {
        List<Expression> numbers =
                new ArrayList<>(Lists.map(entry.get("numbers").texts(), parser));
        double[] origins = new double[numbers.size()];
        for (int k = 0; k < origins.length; k++) {
            // A formula's own arithmetic stands inside a call such as I(), so a bare difference is always an origin.
            if (numbers.get(k) instanceof Expression.Operation sum
                    && sum.right() instanceof Expression.Constant origin
                    && (sum.operator() == '-' || sum.operator() == '+')) {
                numbers.set(k, sum.left());
                origins[k] = sum.operator() == '-' ? origin.value() : -origin.value();
            }
        }
        return new ProductBasis(
                List.copyOf(numbers),
                origins,
                Lists.map(entry.get("factors").list(), f -> Levels.read(f, parser)),
                entry.get("centre").number(),
                Checks.positive("scale", entry.get("scale").number()));
    }
}
