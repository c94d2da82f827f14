package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Extreme;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Gaps;
import org.shapefit.glm.internal.data.IfElse;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.data.RowReader;

/** Compiles expressions and factors to functions of one row. */
record RowExpressions(List<String> columns, Inputs inputs) {
    /** The level of a missing value; an unseen one is −1. */
    static final int MISSING = -2;

    /** Returns a variable, which is NaN where it is missing, and refuses a row in which it is impossible. */
    RowValue of(Expression variable) {
        RowValue value = step(variable);
        if (variable instanceof Expression.Name) {
            return value;
        }
        return (numbers, labels) -> {
            double x = value.of(numbers, labels);
            return Double.isFinite(x) || isMissing(variable, numbers, labels) ? x : Checks.finite(variable.label(), x);
        };
    }

    private boolean isMissing(Expression variable, double[] numbers, @Nullable String[] labels) {
        return Gaps.of(variable, row(variable, numbers, labels)).get(0);
    }

    /** Returns a variable's columns as a table of one row, with any gaps filled that the model fills. */
    private Frame row(Expression variable, double[] numbers, @Nullable String[] labels) {
        List<String> names = variable.columns().distinct().toList();
        RowReader.Values own = RowReader.Values.missing(names.size());
        for (int k = 0; k < names.size(); k++) {
            int at = columns.indexOf(names.get(k));
            own.numbers()[k] = numbers[at];
            own.labels()[k] = labels[at];
        }
        return inputs.filled(own.frame(names));
    }

    /** Returns a step within a variable. It may be infinite, as log 0 is in pmax(log(x), -5). */
    private RowValue step(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return number(name.name());
        }
        if (expression instanceof Missing missing) {
            int at = columns.indexOf(missing.column());
            return (numbers, labels) -> labels[at] == null && Double.isNaN(numbers[at]) ? 1 : 0;
        }
        if (expression instanceof Expression.Call call) {
            return applied(call.argument(), call.operator());
        }
        if (expression instanceof Polynomial polynomial) {
            return applied(polynomial.argument(), x -> polynomial.at(x, false));
        }
        if (expression instanceof Expression.Operation operation) {
            return joined(step(operation.left()), step(operation.right()), operation::apply);
        }
        if (expression instanceof Extreme extreme) {
            return extreme.operands().stream()
                    .map(this::step)
                    .reduce((first, second) -> joined(first, second, extreme::apply))
                    .orElseThrow();
        }
        if (expression instanceof IfElse choice) {
            return chosen(choice, step(choice.yes()), step(choice.no()));
        }
        if (expression instanceof Cut cut) {
            return applied(cut.argument(), cut::position);
        }
        if (expression instanceof Comparison comparison) {
            return comparison.matchesText() && !inputs.isDate(comparison.left().label())
                    ? match(comparison)
                    : joined(step(comparison.left()), step(comparison.right()), comparison::apply);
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

    private RowValue applied(Expression argument, DoubleUnaryOperator function) {
        RowValue inner = step(argument);
        return (numbers, labels) -> {
            double x = inner.of(numbers, labels);
            return Double.isNaN(x) ? x : function.applyAsDouble(x);
        };
    }

    private static RowValue joined(RowValue first, RowValue second, DoubleBinaryOperator function) {
        return (numbers, labels) -> function.applyAsDouble(first.of(numbers, labels), second.of(numbers, labels));
    }

    private RowValue chosen(IfElse choice, RowValue yes, RowValue no) {
        RowValue condition = step(choice.condition());
        return (numbers, labels) -> {
            double test = condition.of(numbers, labels);
            return Double.isNaN(test) ? test : (test != 0 ? yes : no).of(numbers, labels);
        };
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
        Expression variable = factor.variable();
        RowValue found = level(variable, factor);
        boolean plain = variable instanceof Expression.Name;
        return (numbers, labels) -> {
            double level = found.of(numbers, labels);
            if (Double.isNaN(level) && !plain && !isMissing(variable, numbers, labels)) {
                factor.checkPossible(row(variable, numbers, labels));
            }
            return Double.isNaN(level) ? MISSING : level;
        };
    }

    /** Returns the level that a factor's variable, or a branch of it, gives; NaN if it is missing or impossible. */
    private RowValue level(Expression source, Levels factor) {
        // Among numbers, a branch of yes and no is 1 and 0, and no label.
        if (source instanceof IfElse choice && inputs.isText(factor.variable())) {
            return chosen(choice, level(choice.yes(), factor), level(choice.no(), factor));
        }
        if (source instanceof Comparison.Text text) {
            int level = factor.level(text.text());
            return (numbers, labels) -> level;
        }
        if (source instanceof Cut cut && cut.isText()) {
            int[] levels = cut.labels().stream().mapToInt(factor::level).toArray();
            return applied(cut.argument(), x -> {
                int interval = cut.interval(x);
                return interval < 0 ? -1 : levels[interval];
            });
        }
        RowValue number = step(source);
        int at = source instanceof Expression.Name name ? columns.indexOf(name.name()) : -1;
        String fill = at >= 0 && inputs.fills().get(columns.get(at)) instanceof String label ? label : null;
        return (numbers, labels) -> {
            String label = at < 0 ? null : labels[at] == null && Double.isNaN(numbers[at]) ? fill : labels[at];
            if (label != null) {
                return factor.level(label);
            }
            double value = number.of(numbers, labels);
            return Double.isFinite(value) ? factor.level(value) : Double.NaN;
        };
    }

    /** Returns the error for a row whose level of a factor is unseen. */
    IllegalArgumentException unseen(Levels factor, double[] numbers, @Nullable String[] labels) {
        return new IllegalArgumentException(factor.unseen(row(factor.variable(), numbers, labels), 0));
    }
}
