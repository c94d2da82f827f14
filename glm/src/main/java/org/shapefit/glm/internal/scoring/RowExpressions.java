package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Polynomial;

/** Compiles expressions and factors to functions of one row. */
record RowExpressions(List<String> columns, Inputs inputs) {
    /** The level of a missing value; an unseen one is −1. */
    static final int MISSING = -2;

    RowValue of(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return number(name.name());
        }
        if (expression instanceof Missing missing) {
            int at = columns.indexOf(missing.column());
            return (numbers, labels) -> labels[at] == null && Double.isNaN(numbers[at]) ? 1 : 0;
        }
        if (expression instanceof Expression.Call call) {
            return applied(call.argument(), call.operator(), call);
        }
        if (expression instanceof Polynomial polynomial) {
            return applied(polynomial.argument(), x -> polynomial.at(x, false), polynomial);
        }
        if (expression instanceof Expression.Operation operation) {
            return joined(operation.left(), operation.right(), operation::apply, operation);
        }
        if (expression instanceof Comparison comparison) {
            return comparison.matchesText() && !inputs.isDate(comparison.left().label())
                    ? match(comparison)
                    : joined(comparison.left(), comparison.right(), comparison::apply, comparison);
        }
        double constant = expression.compute(Frame.of(1, Map.of()))[0];
        return (numbers, labels) -> constant;
    }

    private RowValue number(String column) {
        int at = columns.indexOf(column);
        Serializable fill = inputs.fills().get(column);
        return (numbers, labels) -> {
            String label = labels[at];
            double number = numbers[at];
            if (label != null || (fill instanceof String && Double.isNaN(number))) {
                return Frame.number(column, Objects.requireNonNullElse(label, String.valueOf(fill)));
            }
            return Double.isInfinite(number)
                    ? Checks.finite(column, number)
                    : fill instanceof Double typical && Double.isNaN(number) ? typical : number;
        };
    }

    private RowValue applied(Expression argument, DoubleUnaryOperator function, Expression whole) {
        RowValue inner = of(argument);
        return (numbers, labels) -> {
            double x = inner.of(numbers, labels);
            return Double.isNaN(x) ? x : finite(function.applyAsDouble(x), whole);
        };
    }

    private RowValue joined(Expression left, Expression right, DoubleBinaryOperator function, Expression whole) {
        RowValue first = of(left);
        RowValue second = of(right);
        return (numbers, labels) -> {
            double a = first.of(numbers, labels);
            double b = second.of(numbers, labels);
            return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : finite(function.applyAsDouble(a, b), whole);
        };
    }

    private static double finite(double value, Expression whole) {
        return Double.isFinite(value) ? value : Checks.finite(whole.label(), value);
    }

    private RowValue match(Comparison comparison) {
        RowValue level = level(comparison.matched());
        boolean equal = comparison.operator().equals("==");
        return (numbers, labels) -> {
            double found = level.of(numbers, labels);
            return found == MISSING ? Double.NaN : (found == 0) == equal ? 1 : 0;
        };
    }

    /** Returns a row's level of a factor, −1 if it is unseen, or {@link #MISSING}. */
    RowValue level(Levels factor) {
        RowValue number = of(factor.variable());
        int at = factor.variable() instanceof Expression.Name name ? columns.indexOf(name.name()) : -1;
        String fill = at >= 0 && inputs.fills().get(columns.get(at)) instanceof String label ? label : null;
        return (numbers, labels) -> {
            String label = at < 0 ? null : labels[at] == null && Double.isNaN(numbers[at]) ? fill : labels[at];
            if (label != null) {
                return factor.level(label);
            }
            double value = number.of(numbers, labels);
            return Double.isNaN(value) ? MISSING : factor.level(value);
        };
    }

    /** Returns the error for a row whose level of a factor is unseen. */
    IllegalArgumentException unseen(Levels factor, double[] numbers, @Nullable String[] labels) {
        String label = factor.variable() instanceof Expression.Name name ? labels[columns.indexOf(name.name())] : null;
        return new IllegalArgumentException(factor.unseen(
                label != null ? label : Spelling.exact(of(factor.variable()).of(numbers, labels))));
    }
}
