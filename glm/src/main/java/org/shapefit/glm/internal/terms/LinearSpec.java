package org.shapefit.glm.internal.terms;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.Multiplier;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Moments;

/** A number, a factor, or an interaction of several, coded as R's treatment contrasts are. */
public record LinearSpec(List<Expression> variables, List<Expression> factors, Map<Expression, List<String>> orders)
        implements TermSpec {
    /**
     * Beyond this ratio of a product's distance from zero to its spread, as for timestamps, X'X loses six digits and
     * the numbers get new origins. Short of it they keep their own, and each term's values are its coefficients'.
     */
    private static final double FAR_FROM_ZERO = 1e3;

    /** Moving the origins of more numbers would take over a thousand margins, more than a formula may have. */
    private static final int MOST_SHIFTED = 10;

    /** Takes factors whose levels are in sorted order. */
    public LinearSpec(List<Expression> variables, List<Expression> factors) {
        this(variables, factors, Map.of());
    }

    /** Returns a factor with its levels in this order, or with just its baseline. */
    public static LinearSpec ordered(Expression variable, List<String> levels) {
        Checks.require(
                !levels.isEmpty() && Set.copyOf(levels).size() == levels.size(),
                "levels must be a list of different labels, such as ['low', 'high']");
        return new LinearSpec(List.of(variable), List.of(variable), Map.of(variable, List.copyOf(levels)));
    }

    /** Returns the term in one variable, which is a factor if it holds text or if asked. */
    public static LinearSpec of(Expression variable, boolean factor) {
        return new LinearSpec(List.of(variable), factor || variable.isText() ? List.of(variable) : List.of());
    }

    /** Returns the interaction of two terms. */
    public LinearSpec times(LinearSpec other) {
        Map<Expression, List<String>> both = new HashMap<>(other.orders);
        both.putAll(orders);
        return new LinearSpec(
                Lists.union(variables, other.variables), Lists.union(factors, other.factors), Map.copyOf(both));
    }

    @Override
    public LinearSpec map(UnaryOperator<Expression> change) {
        return new LinearSpec(
                Lists.map(variables, v -> v.map(change)),
                Lists.map(factors, v -> v.map(change)),
                orders.entrySet().stream()
                        .collect(Collectors.toUnmodifiableMap(
                                order -> order.getKey().map(change), Map.Entry::getValue)));
    }

    private String text(Expression variable) {
        List<String> order = orders.get(variable);
        if (order == null) {
            return factors.contains(variable) && !variable.isText() ? "factor(" + variable + ")" : variable.toString();
        }
        return order.size() == 1
                ? "relevel(" + variable + ", ref=" + Expression.quoted(order.get(0), "'") + ")"
                : "factor(" + variable + ", levels=" + Expression.list(order) + ")";
    }

    @Override
    public String label() {
        return variables.stream().map(Expression::label).collect(Collectors.joining(":"));
    }

    @Override
    public String text() {
        return variables.stream().map(this::text).collect(Collectors.joining(":"));
    }

    @Override
    public BuiltTerm build(TermContext context) {
        List<Expression> numbers = Lists.filter(variables, v -> !factors.contains(v) && !context.isText(v, false));
        List<Levels> levels = variables.stream()
                .filter(v -> !numbers.contains(v))
                .map(v -> ObservedLevels.of(v, context))
                .toList();
        levels.stream()
                .filter(factor -> !factors.contains(factor.variable()))
                .forEach(factor -> LabelChecks.likeNumbers(factor, context));
        TermContext.checkLevels(
                "its basis", levels.stream().mapToDouble(Levels::size).reduce(1, (a, b) -> a * b), "merge levels");
        ProductBasis cells = ProductBasis.ofFactors(levels);
        List<Expression> asFactors = Lists.map(levels, Levels::variable);
        boolean[] contrasted = new boolean[levels.size()];
        for (int f = 0; f < contrasted.length; f++) {
            Set<Expression> others = new HashSet<>(variables);
            others.remove(levels.get(f).variable());
            contrasted[f] = others.isEmpty() ? context.baselines() == 1 : context.hasMargin(others, asFactors);
            if (contrasted[f] && levels.get(f).size() == 1) {
                context.warn(Spelling.quote(levels.get(f).variable().label()) + " is constant (it has one level), so "
                        + label() + " has no effect.");
            }
        }
        Map<String, Integer> coefficients = new LinkedHashMap<>();
        for (int cell = 0; cell < cells.size(); cell++) {
            StringJoiner name = new StringJoiner(":");
            boolean baseline = false;
            int[] own = cells.levels(cell);
            int f = 0;
            for (Expression variable : variables) {
                if (numbers.contains(variable)) {
                    name.add(variable.label());
                    continue;
                }
                int level = own[f];
                name.add(variable.label() + "[" + levels.get(f).labels().get(level) + "]");
                baseline |= level == 0 && contrasted[f];
                f++;
            }
            if (!baseline) {
                coefficients.put(name.toString(), cell);
            }
        }
        Basis basis = numbers.isEmpty() ? cells : standardised(numbers, levels, coefficients.values(), context);
        return BuiltTerm.parametric(this, basis, coefficients, List.of());
    }

    /** Centring, where other terms can undo it, keeps X'X well conditioned for dates, years and the like. */
    private ProductBasis standardised(
            List<Expression> numbers, List<Levels> levels, Collection<Integer> cells, TermContext context) {
        boolean centred =
                levels.isEmpty() && context.earlier().stream().anyMatch(term -> term.spec() instanceof Intercept);
        double[] origins = centred && numbers.size() == 1 ? new double[1] : origins(numbers, levels, cells, context);
        Moments moments = context.moments(new Multiplier(numbers, origins, 0, 1));
        double centre = centred ? moments.mean() : 0;
        double extent = Math.max(moments.greatest() - centre, centre - moments.least());
        Checks.require(Double.isFinite(extent), "it overflows a double; rescale it");
        return new ProductBasis(numbers, origins, levels, centre, Vectors.powerOfTwo(extent));
    }

    private static double[] origins(
            List<Expression> numbers, List<Levels> levels, Collection<Integer> cells, TermContext context) {
        double[] origins = new double[numbers.size()];
        List<Moments> own = Lists.map(numbers, number -> context.moments(Multiplier.of(number, 1)));
        double remoteness = own.stream()
                .mapToDouble(m -> Math.max(1, Math.abs(m.mean()) / (m.greatest() - m.least())))
                .reduce(1, (a, b) -> a * b);
        Margins earlier = new Margins(context.earlier());
        for (int k = 0; remoteness > FAR_FROM_ZERO && k < Math.min(MOST_SHIFTED, origins.length); k++) {
            origins[k] = own.get(k).least();
            ProductBasis moved = new ProductBasis(numbers, origins, levels, 0, 1);
            if (!cells.stream().allMatch(cell -> earlier.absorbed(moved, cell).isPresent())) {
                origins[k] = 0;
            }
        }
        return origins;
    }
}
