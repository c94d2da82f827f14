package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Extreme;
import org.shapefit.glm.internal.data.IfElse;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Polynomial;

/** Parses arithmetic on columns, with R's precedence. */
final class ExpressionParser {
    /** Bounds the depth of the tree, which is walked by recursion. */
    private static final int MOST_OPERANDS = 200;

    /** A call, at the start of a name or of one of its variables, that can be written in several ways. */
    private static final Pattern SEVERAL_SPELLINGS = Pattern.compile("(?<=^|[:(=])(cut|ifelse|pmin|pmax)\\(");

    private final Cursor cursor;
    private int operands;

    private ExpressionParser(Cursor cursor) {
        this.cursor = cursor;
    }

    /** Takes a whole expression. */
    static Expression expression(Cursor cursor) {
        return withColumn(cursor, new ExpressionParser(cursor)::either);
    }

    /** Takes a column or one function call: what may stand alone among a formula's operators. */
    static Expression variable(Cursor cursor) {
        return withColumn(cursor, new ExpressionParser(cursor)::operand);
    }

    private static Expression withColumn(Cursor cursor, Supplier<Expression> rule) {
        int start = cursor.position();
        Expression expression = rule.get();
        if (expression.columns().findAny().isEmpty()) {
            throw cursor.error(start, "expected a column here; put a name that begins with a digit in backquotes");
        }
        return expression;
    }

    /** Returns a name with each call of cut, ifelse, pmin or pmax in it spelt as results print it. */
    static String respelled(String name) {
        Matcher call = SEVERAL_SPELLINGS.matcher(name);
        if (!call.find()) {
            return name;
        }
        Cursor cursor = new Cursor("name", name);
        cursor.moveTo(call.start());
        String spelt = variable(cursor).label();
        return name.substring(0, call.start()) + spelt + respelled(cursor.from(cursor.position()));
    }

    private Expression either() {
        return joined("|", () -> joined("&", this::negated));
    }

    /** Takes an operand that must be a number. */
    private Expression number(Supplier<Expression> rule) {
        int start = cursor.position();
        return number(start, rule.get());
    }

    private Expression number(int start, Expression operand) {
        if (operand.isText()) {
            throw cursor.error(start, "this gives labels, but a number is needed here");
        }
        return operand;
    }

    private Expression joined(String operator, Supplier<Expression> part) {
        int start = cursor.position();
        Expression left = part.get();
        while (cursor.takes(operator)) {
            left = new Comparison(number(start, left), operator, number(part));
        }
        return left;
    }

    private Expression negated() {
        return cursor.takes("!") ? new Expression.Call("!", number(() -> cursor.nested(this::negated))) : comparison();
    }

    private Expression comparison() {
        int start = cursor.position();
        Expression left = sum();
        for (String relation : Comparison.RELATIONS) {
            if (cursor.takes(relation)) {
                return new Comparison(number(start, left), relation, textOr(() -> number(this::sum)));
            }
        }
        return left;
    }

    /** Takes text in quotes, TRUE or FALSE, or else what a rule does. */
    private Expression textOr(Supplier<Expression> rule) {
        if (cursor.sees("'") || cursor.sees("\"")) {
            return new Comparison.Text(cursor.quoted());
        }
        Expression value = rule.get();
        return value instanceof Expression.Name name && List.of("TRUE", "FALSE").contains(name.name())
                ? new Expression.Constant(name.name().equals("TRUE") ? 1 : 0)
                : value;
    }

    private Expression sum() {
        return chain(this::product, '+', '-');
    }

    private Expression product() {
        return chain(this::signed, '*', '/');
    }

    private Expression chain(Supplier<Expression> part, char one, char other) {
        int start = cursor.position();
        Expression left = part.get();
        while (true) {
            char operator = cursor.sees(String.valueOf(one)) ? one : other;
            if (!cursor.takes(String.valueOf(operator))) {
                return left;
            }
            left = new Expression.Operation(number(start, left), operator, number(part));
        }
    }

    private Expression signed() {
        if (cursor.takes("-")) {
            return new Expression.Call("-", number(() -> cursor.nested(this::signed)));
        }
        int start = cursor.position();
        Expression base = operand();
        return cursor.takes("^")
                ? new Expression.Operation(number(start, base), '^', number(() -> cursor.nested(this::signed)))
                : base;
    }

    private Expression operand() {
        int start = cursor.position();
        if (++operands > MOST_OPERANDS) {
            throw cursor.error(start, "the expression has more than the limit of " + MOST_OPERANDS + " operands");
        }
        if (cursor.seesNumber()) {
            return new Expression.Constant(cursor.number());
        }
        String name = cursor.sees("(") ? "" : cursor.name("a column");
        if (!cursor.takes("(")) {
            return new Expression.Name(name);
        }
        if (name.equals("is.na")) {
            Missing missing = new Missing(cursor.name("a column"));
            cursor.expect(")");
            return missing;
        }
        if (name.equals("scale") || name.equals("poly")) {
            Polynomial first = cursor.nested(() -> polynomial(cursor, name.equals("poly"), () -> number(this::either)));
            return first.degree() == 0
                    ? first
                    : column(cursor, first)
                            .orElseThrow(() -> cursor.error(
                                    start, "poly gives several columns, so it must stand as a term of its own"));
        }
        if (!name.isEmpty() && !Expression.FUNCTIONS.containsKey(name)) {
            throw cursor.error(start, Spelling.unknown("function", name, Expression.FUNCTIONS.keySet()));
        }
        Expression call = cursor.nested(() -> call(start, name));
        if (!name.isEmpty() && cursor.sees(",")) {
            throw misused(name);
        }
        cursor.expect(")");
        return call;
    }

    /** Takes the arguments of a function that was named at a position, or what stands in brackets. */
    private Expression call(int start, String function) {
        return switch (function) {
            case "cut" -> CutParser.rest(cursor, start, number(this::either));
            case "ifelse" -> ifElse();
            case "pmin", "pmax" -> extreme(function);
            case "", "I" -> {
                Expression inner = either();
                yield inner.isText() ? inner : new Expression.Call(function, inner);
            }
            default -> new Expression.Call(function, number(this::either));
        };
    }

    private IllegalArgumentException misused(String function) {
        return cursor.error(cursor.position(), function + " is written as " + Expression.FUNCTIONS.get(function));
    }

    private Expression ifElse() {
        Expression condition = number(this::either);
        return new IfElse(condition, branch("yes"), branch("no"));
    }

    private Expression branch(String name) {
        if (!(cursor.takesOption(name) || cursor.takes(",")) || cursor.seesOption()) {
            throw misused("ifelse");
        }
        Expression branch = textOr(this::either);
        return branch.equals(new Expression.Name("NA")) ? IfElse.NA : branch;
    }

    private Expression extreme(String function) {
        List<Expression> operands = new ArrayList<>();
        do {
            if (cursor.seesOption()) {
                throw cursor.error(
                        cursor.position(),
                        function + " takes no options; for na.rm write ifelse(is.na(x), z, " + function + "(x, z))");
            }
            operands.add(number(this::either));
        } while (cursor.takes(","));
        if (operands.size() < 2) {
            throw misused(function);
        }
        return new Extreme(function.equals("pmax"), List.copyOf(operands));
    }

    /** Takes the rest of a call of {@code poly} or {@code scale}, and returns its first column. */
    static Polynomial polynomial(Cursor cursor, boolean poly, Supplier<Expression> argument) {
        Polynomial first = Polynomial.scale(argument.get());
        if (poly) {
            int at = cursor.position();
            double degree = cursor.takesOption("degree") || cursor.takes(",") ? cursor.number() : 1;
            if (degree < 1 || degree > Polynomial.MOST_DEGREE || degree != Math.rint(degree)) {
                throw cursor.error(at, "the degree must be a whole number from 1 to " + Polynomial.MOST_DEGREE);
            }
            first = new Polynomial(first.argument(), (int) degree, 1, List.of());
        }
        int at = cursor.position();
        if (cursor.takesOption("fitted")) {
            first = first.withFitted(cursor.numbers());
            if (first.fitted().size() != 2 * Math.max(1, first.degree()) + 1) {
                throw cursor.error(at, "fitted has the wrong number of constants");
            }
        }
        if (cursor.sees(",")) {
            throw cursor.error(at, "this takes no options; for raw powers write x + I(x^2)");
        }
        cursor.expect(")");
        return first;
    }

    /** Takes the number that picks one column of a {@code poly}, as in R's names, if it is there. */
    static Optional<Polynomial> column(Cursor cursor, Polynomial first) {
        int at = cursor.position();
        if (!cursor.seesNumber()) {
            return Optional.empty();
        }
        double column = cursor.number();
        if (column < 1 || column > first.degree() || column != Math.rint(column)) {
            throw cursor.error(at, "the polynomial has no such column");
        }
        return Optional.of(first.withColumn((int) column));
    }
}
