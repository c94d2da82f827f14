package org.shapefit.glm.internal.scoring;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Cut;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Extreme;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Gaps;
import org.shapefit.glm.internal.data.IfElse;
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

    /** The values that terms have asked for, in order. A row has no prediction if one of them is NULL. */
    private final Set<String> defined = new LinkedHashSet<>();

    private final Map<Expression, String> variables = new HashMap<>();

    /** The level of each factor whose labels are computed, as a variable. */
    private final Map<Levels, String> levels = new HashMap<>();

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
                expression,
                key -> required(key, key instanceof Expression.Name ? of(key) : steps.let(Sql.finite(of(key)))));
    }

    /** Notes that a row has no prediction without the value of a variable, and returns that value. */
    private String required(Expression variable, String value) {
        boolean conditional = Gaps.areConditional(variable);
        variable.columns().forEach(column -> columns.use(column, !conditional));
        defined.add(value);
        return value;
    }

    /**
     * Returns a value if every {@link #variable} so far has one. A constant piece or an unseen level would hide a gap.
     */
    String ifDefined(String value) {
        return defined.isEmpty()
                ? value
                : "CASE WHEN " + Sql.arePresent(List.copyOf(defined)) + " THEN " + value + " END";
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
        if (expression instanceof Extreme extreme) {
            return extreme.operands().stream()
                    .map(this::of)
                    .reduce((a, b) -> functions.extreme(extreme.greatest(), a, b))
                    .orElseThrow();
        }
        if (expression instanceof IfElse choice) {
            return functions.chosen(of(choice.condition()), of(choice.yes()), of(choice.no()));
        }
        if (expression instanceof Cut cut) {
            return steps.let(
                    SqlLevels.byInterval(sql, cut, of(cut.argument()), k -> sql.real(k + 1), sql.real(Double.NaN)));
        }
        if (expression instanceof Polynomial polynomial) {
            return polynomial(polynomial);
        }
        if (expression instanceof Comparison comparison) {
            return comparison.isLogical()
                    ? functions.logical(
                            comparison.operator().equals("&"), of(comparison.left()), of(comparison.right()))
                    : steps.let(comparison(comparison));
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
        String operator = Map.of("==", "=", "!=", "<>").getOrDefault(comparison.operator(), comparison.operator());
        return "CASE WHEN " + left + " IS NULL OR " + right + " IS NULL THEN NULL WHEN " + left + " " + operator + " "
                + right + " THEN " + sql.real(1) + " ELSE " + sql.real(0) + " END";
    }

    private String label(String column) {
        return labels.computeIfAbsent(column, name -> columns.get(name).label());
    }

    /** Returns a CASE on a factor's level, with one value for unseen levels and for those whose own is null. */
    String byLevel(Levels factor, IntFunction<@Nullable String> atLevel, String otherwise) {
        Expression variable = factor.variable();
        boolean text = variable.isText(column -> columns.get(column).isText());
        String cases;
        if (!text) {
            cases = variable(variable) + SqlLevels.cases(sql, factor, false, atLevel);
        } else if (variable instanceof Expression.Name name) {
            columns.use(name.name(), true);
            cases = label(name.name()) + SqlLevels.cases(sql, factor, true, atLevel);
        } else {
            Levels positions = new Levels(variable, Lists.of(factor.size(), String::valueOf));
            cases = levels.computeIfAbsent(factor, own -> required(variable, level(variable, own)))
                    + SqlLevels.cases(sql, positions, false, atLevel);
        }
        return "CASE " + cases + " ELSE " + otherwise + " END";
    }

    /** Returns the level that a factor's variable, or a branch of it, gives: −1 if unseen, NULL if it has no value. */
    private String level(Expression source, Levels factor) {
        if (source instanceof IfElse choice) {
            return functions.chosen(of(choice.condition()), level(choice.yes(), factor), level(choice.no(), factor));
        }
        if (source instanceof Comparison.Text text) {
            return sql.real(factor.level(text.text()));
        }
        if (source instanceof Cut cut && cut.isText()) {
            List<String> found = Lists.map(cut.labels(), label -> sql.real(factor.level(label)));
            return steps.let(SqlLevels.byInterval(sql, cut, of(cut.argument()), found::get, sql.real(-1)));
        }
        boolean text = source.isText(column -> columns.get(column).isText());
        String value = text ? label(source.label()) : steps.let(Sql.finite(of(source)));
        String cases = SqlLevels.cases(sql, factor, text, sql::real);
        String found = cases.isEmpty() ? sql.real(-1) : "CASE " + value + cases + " ELSE " + sql.real(-1) + " END";
        return steps.let("CASE WHEN " + value + " IS NOT NULL THEN " + found + " END");
    }
}
