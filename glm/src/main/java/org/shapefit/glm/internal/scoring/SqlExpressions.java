package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.spi.Sql;

/** Writes expressions and factors as SQL. */
record SqlExpressions(Sql sql, Inputs inputs) {

    /** Returns the condition that a column has a value. */
    String isPresent(String column, boolean text) {
        return text ? sql.asText(column) + " <> ''" : Sql.isPresent(sql.asNumber(column, inputs.isDate(column)));
    }

    /** Says whether a column holds text. A file that does not say so shows it by a level that is no number. */
    boolean isText(String column, Stream<Levels> factors) {
        return inputs.kinds().containsKey(column)
                ? inputs.kinds().get(column) == Inputs.Kind.TEXT
                : factors.anyMatch(factor -> factor.variable().equals(new Expression.Name(column))
                        && factor.labels().stream().anyMatch(label -> Double.isNaN(Levels.number(label))));
    }

    private String filled(String column, boolean text) {
        String value = text ? sql.asText(column) : sql.asNumber(column, inputs.isDate(column));
        Serializable fill = inputs.fills().get(column);
        return fill == null
                ? value
                : "CASE WHEN " + isPresent(column, text) + " THEN " + value + " ELSE "
                        + (fill instanceof Double number ? Sql.number(number) : sql.text(fill.toString())) + " END";
    }

    private static String flag(String condition) {
        return "CASE WHEN " + condition + " THEN 1.0E0 ELSE 0.0E0 END";
    }

    String of(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return isText(name.name(), Stream.empty())
                    ? "CASE WHEN LOWER(" + filled(name.name(), true)
                            + ") IN ('yes', 'true', 'y', 't') THEN 1.0E0 WHEN LOWER(" + filled(name.name(), true)
                            + ") IN ('no', 'false', 'n', 'f') THEN 0.0E0 END"
                    : filled(name.name(), false);
        }
        if (expression instanceof Missing missing) {
            return "(1.0E0 - " + flag(isPresent(missing.column(), isText(missing.column(), Stream.empty()))) + ")";
        }
        if (expression instanceof Expression.Call call) {
            String x = of(call.argument());
            return switch (call.function()) {
                case "", "I" -> x;
                case "-" -> "(- " + x + ")";
                case "log" -> "LN(" + x + ")";
                case "log2" -> "(LN(" + x + ") / LN(2.0E0))";
                case "log10" -> "(LN(" + x + ") / LN(1.0E1))";
                case "log1p" -> "LN(1.0E0 + " + x + ")";
                default -> call.function().toUpperCase(Locale.ROOT) + "(" + x + ")";
            };
        }
        if (expression instanceof Expression.Operation operation) {
            return operation.operator() == '^'
                    ? "POWER(" + of(operation.left()) + ", " + of(operation.right()) + ")"
                    : "(" + of(operation.left()) + " " + operation.operator() + " " + of(operation.right()) + ")";
        }
        if (expression instanceof Polynomial polynomial) {
            return Sql.polynomial(
                    polynomial.powers(),
                    "((" + of(polynomial.argument()) + " - "
                            + Sql.number(polynomial.fitted().get(0)) + ") / "
                            + Sql.number(polynomial.fitted().get(1)) + ")");
        }
        return expression instanceof Comparison comparison
                ? flag(condition(comparison))
                : Sql.number(expression.compute(Frame.of(1, Map.of()))[0]);
    }

    private String condition(Comparison comparison) {
        String operator = Map.of("==", "=", "!=", "<>", "&", "<> 0 AND 0 <>", "|", "<> 0 OR 0 <>")
                .getOrDefault(comparison.operator(), comparison.operator());
        return comparison.matchesText() && isText(comparison.left().label(), Stream.empty())
                ? filled(comparison.left().label(), true) + " " + operator + " "
                        + sql.text(((Comparison.Text) comparison.right()).text())
                : of(comparison.left()) + " " + operator + " " + of(comparison.right());
    }

    /** Returns a CASE on a factor's level, with one value for unseen levels and for those whose own is null. */
    String byLevel(Levels factor, IntFunction<@Nullable String> atLevel, String otherwise) {
        boolean text = factor.variable() instanceof Expression.Name name && isText(name.name(), Stream.of(factor));
        StringBuilder cases = new StringBuilder();
        for (int level = 0; level < factor.size(); level++) {
            String label = factor.labels().get(level);
            String value = atLevel.apply(level);
            cases.append(
                    value == null
                            ? ""
                            : " WHEN " + (text ? sql.text(label) : Sql.number(Levels.number(label))) + " THEN "
                                    + value);
            Sql.checkLength(cases.length());
        }
        return "CASE " + (text ? filled(factor.variable().label(), true) : of(factor.variable())) + cases + " ELSE "
                + otherwise + " END";
    }
}
