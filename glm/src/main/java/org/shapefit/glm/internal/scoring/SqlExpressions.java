package org.shapefit.glm.internal.scoring;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.spi.Sql;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.glm.internal.spi.SqlPolynomials;
import org.shapefit.glm.internal.spi.SqlSteps;

/** Writes expressions and factors as SQL. */
final class SqlExpressions {
    private final SqlColumns columns;
    private final SqlFunctions functions;
    private final SqlSteps steps;
    private final Sql sql;

    /** The variables that terms have asked for, in order. A row has no prediction if one of them is NULL. */
    private final Map<Expression, String> variables = new LinkedHashMap<>();

    /** Each column of text as a variable. An interaction asks for it once for each level of its other factor. */
    private final Map<String, String> labels = new HashMap<>();

    SqlExpressions(SqlColumns columns, SqlFunctions functions) {
        this.columns = columns;
        this.functions = functions;
        steps = functions.steps();
        sql = functions.sql();
    }

    /** Returns a variable of a term, which is NULL unless it is finite. A step within it may be infinite. */
    String variable(Expression expression) {
        return variables.computeIfAbsent(
                expression, key -> key instanceof Expression.Name ? of(key) : steps.let(Sql.finite(of(key))));
    }

    /**
     * Returns a value if every {@link #variable} so far has one. A constant piece or an unseen level would hide a gap.
     */
    String ifDefined(String value) {
        return variables.isEmpty()
                ? value
                : "CASE WHEN " + Sql.arePresent(List.copyOf(variables.values())) + " THEN " + value + " END";
    }

    private String of(Expression expression) {
        if (expression.columns().findAny().isEmpty()) {
            return sql.real(expression.compute(Frame.of(1, Map.of()))[0]);
        }
        if (expression instanceof Missing missing) {
            return columns.get(missing.column()).missing();
        }
        if (expression instanceof Expression.Call call) {
            return functions.apply(call.function(), of(call.argument()));
        }
        if (expression instanceof Expression.Operation operation) {
            return isSafe(operation)
                    ? steps.let(sql.withoutNan(inline(operation)))
                    : functions.apply(of(operation.left()), operation.operator(), of(operation.right()));
        }
        if (expression instanceof Polynomial polynomial) {
            return polynomial(polynomial);
        }
        if (expression instanceof Comparison comparison) {
            return steps.let(comparison(comparison));
        }
        return columns.get(((Expression.Name) expression).name()).number();
    }

    /** Says whether an operation can raise no error. A long sum of such is then one step, and not one for each part. */
    private boolean isSafe(Expression.Operation operation) {
        return sql != Sql.POSTGRES && "+-*".indexOf(operation.operator()) >= 0;
    }

    private String inline(Expression expression) {
        return expression instanceof Expression.Operation operation && isSafe(operation)
                ? "(" + inline(operation.left()) + " " + operation.operator() + " " + inline(operation.right()) + ")"
                : of(expression);
    }

    /** A first column, as of {@code scale}, may be compared with a curve's end, so it is rounded as in Java. */
    private String polynomial(Polynomial polynomial) {
        String x = of(polynomial.argument());
        double centre = polynomial.fitted().get(0);
        double scale = polynomial.fitted().get(1);
        if (polynomial.column() == 1) {
            String shifted = functions.apply(x, '-', sql.real(centre));
            return functions.apply(
                    functions.apply(shifted, '*', sql.real(polynomial.constant())), '/', sql.real(scale));
        }
        String scaled = steps.let(SqlPolynomials.past(sql, x, centre) + " / " + Sql.number(scale));
        return steps.let(sql.narrow(steps.let(SqlPolynomials.horner(polynomial.powers(), scaled))));
    }

    private String comparison(Comparison comparison) {
        String column = comparison.left().label();
        boolean text = comparison.matchesText() && columns.get(column).isText();
        String left = text ? label(column) : of(comparison.left());
        String right = text ? sql.text(((Comparison.Text) comparison.right()).text()) : of(comparison.right());
        String operator = Map.of("==", "=", "!=", "<>", "&", "<> 0 AND 0 <>", "|", "<> 0 OR 0 <>")
                .getOrDefault(comparison.operator(), comparison.operator());
        return "CASE WHEN " + left + " IS NULL OR " + right + " IS NULL THEN NULL WHEN " + left + " " + operator + " "
                + right + " THEN " + sql.real(1) + " ELSE " + sql.real(0) + " END";
    }

    private String label(String column) {
        return labels.computeIfAbsent(column, name -> columns.get(name).label());
    }

    /** Returns a CASE on a factor's level, with one value for unseen levels and for those whose own is null. */
    String byLevel(Levels factor, IntFunction<@Nullable String> atLevel, String otherwise) {
        boolean text = factor.variable() instanceof Expression.Name name
                && columns.get(name.name()).isText();
        StringBuilder cases = new StringBuilder();
        for (int level = 0; level < factor.size(); level++) {
            String label = factor.labels().get(level);
            // Of codes with one value, such as 01 and 1, a number finds only one.
            String value = text || factor.level(Levels.number(label)) == level ? atLevel.apply(level) : null;
            if (value != null) {
                cases.append(" WHEN " + (text ? sql.text(label) : Sql.number(Levels.number(label))) + " THEN " + value);
            }
            Sql.checkLength(cases.length());
        }
        return "CASE " + (text ? label(factor.variable().label()) : variable(factor.variable())) + cases + " ELSE "
                + otherwise + " END";
    }
}
