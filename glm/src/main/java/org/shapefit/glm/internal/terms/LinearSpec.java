package org.shapefit.glm.internal.terms;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Moments;

/** A number, a factor, or an interaction of several, coded as R's treatment contrasts are. */
public record LinearSpec(List<Expression> variables, List<Expression> factors) implements TermSpec {
    /** Returns the term in one variable, which is a factor if it holds text or if asked. */
    public static LinearSpec of(Expression variable, boolean factor) {
        return new LinearSpec(List.of(variable), factor ? List.of(variable) : List.of());
    }

    /** Returns the interaction of two terms. */
    public LinearSpec times(LinearSpec other) {
        return new LinearSpec(
                Stream.concat(variables.stream(), other.variables.stream())
                        .distinct()
                        .toList(),
                Stream.concat(factors.stream(), other.factors.stream())
                        .distinct()
                        .toList());
    }

    @Override
    public String label() {
        return variables.stream().map(Expression::label).collect(Collectors.joining(":"));
    }

    @Override
    public String text() {
        return variables.stream()
                .map(v -> factors.contains(v) ? "factor(" + v + ")" : v.toString())
                .collect(Collectors.joining(":"));
    }

    @Override
    public BuiltTerm build(TermContext context) {
        List<Expression> numbers = variables.stream()
                .filter(v -> !factors.contains(v) && !context.isText(v, false))
                .toList();
        List<Levels> levels = variables.stream()
                .filter(v -> !numbers.contains(v))
                .map(v -> Levels.observed(v, context))
                .toList();
        TermContext.checkSize(
                label(),
                levels.stream().mapToDouble(Levels::size).reduce(1, (a, b) -> a * b),
                TermContext.MOST_COEFFICIENTS,
                "merge levels");
        ProductBasis basis = standardised(numbers, levels, context);
        boolean[] contrasted = new boolean[levels.size()];
        for (int f = 0; f < contrasted.length; f++) {
            Set<Expression> others = new HashSet<>(variables);
            others.remove(levels.get(f).variable());
            contrasted[f] = others.isEmpty() ? context.baselines() == 1 : context.hasTermIn(others);
            if (contrasted[f] && levels.get(f).size() == 1) {
                context.warn(Spelling.quote(levels.get(f).variable().label()) + " is constant (it has one level), so "
                        + label() + " has no effect.");
            }
        }
        Map<String, Integer> coefficients = new LinkedHashMap<>();
        for (int cell = 0; cell < basis.size(); cell++) {
            StringJoiner name = new StringJoiner(":");
            boolean baseline = false;
            int rest = cell;
            int f = 0;
            for (Expression variable : variables) {
                if (numbers.contains(variable)) {
                    name.add(variable.label());
                    continue;
                }
                int level = rest % levels.get(f).size();
                rest /= levels.get(f).size();
                name.add(variable.label() + "[" + levels.get(f).labels().get(level) + "]");
                baseline |= level == 0 && contrasted[f];
                f++;
            }
            if (!baseline) {
                coefficients.put(name.toString(), cell);
            }
        }
        return new BuiltTerm(label(), basis, coefficients, null, List.of());
    }

    /** Centring, where the intercept can undo it, keeps X'X well conditioned for dates, years and the like. */
    private ProductBasis standardised(List<Expression> numbers, List<Levels> levels, TermContext context) {
        if (numbers.isEmpty()) {
            return new ProductBasis(numbers, levels, 0, 1);
        }
        Moments.OfBlock pass =
                block -> Moments.of(ProductBasis.product(numbers, block), Vectors.filled(block.size(), 1));
        Moments moments = context.rows().aggregate(pass);
        double centre = context.hasIntercept() && levels.isEmpty() ? moments.mean() : 0;
        double reach = Math.max(moments.greatest() - centre, centre - moments.least());
        Checks.require(Double.isFinite(reach), label() + " overflows a double; rescale it");
        return new ProductBasis(numbers, levels, centre, Vectors.powerOfTwo(reach));
    }
}
