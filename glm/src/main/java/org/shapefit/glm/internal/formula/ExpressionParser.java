package org.shapefit.glm.internal.formula;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Comparison;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.Polynomial;

/** Parses arithmetic on columns, with R's precedence. */
final class ExpressionParser {
    /** Bounds the depth of the tree, which is walked by recursion. */
    private static final int MOST_OPERANDS = 200;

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

    private Expression either() {
        return joined("|", () -> joined("&", this::comparison));
    }

    private Expression joined(String operator, Supplier<Expression> part) {
        Expression left = part.get();
        while (cursor.takes(operator)) {
            left = new Comparison(left, operator, part.get());
        }
        return left;
    }

    private Expression comparison() {
        Expression left = sum();
        for (String relation : Comparison.RELATIONS) {
            if (cursor.takes(relation)) {
                return new Comparison(left, relation, compared());
            }
        }
        return left;
    }

    private Expression compared() {
        if (cursor.sees("'") || cursor.sees("\"")) {
            return new Comparison.Text(cursor.quoted());
        }
        Expression right = sum();
        return right instanceof Expression.Name name && List.of("TRUE", "FALSE").contains(name.name())
                ? new Expression.Constant(name.name().equals("TRUE") ? 1 : 0)
                : right;
    }

    private Expression sum() {
        return chain(this::product, '+', '-');
    }

    private Expression product() {
        return chain(this::signed, '*', '/');
    }

    private Expression chain(Supplier<Expression> part, char one, char other) {
        Expression left = part.get();
        while (true) {
            char operator = cursor.sees(String.valueOf(one)) ? one : other;
            if (!cursor.takes(String.valueOf(operator))) {
                return left;
            }
            left = new Expression.Operation(left, operator, part.get());
        }
    }

    private Expression signed() {
        if (cursor.takes("-")) {
            return new Expression.Call("-", cursor.nested(this::signed));
        }
        Expression base = operand();
        return cursor.takes("^") ? new Expression.Operation(base, '^', cursor.nested(this::signed)) : base;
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
            Polynomial first = cursor.nested(() -> polynomial(cursor, name.equals("poly"), this::either));
            return first.degree() == 0
                    ? first
                    : column(cursor, first)
                            .orElseThrow(() -> cursor.error(
                                    start, "poly gives several columns, so it must stand as a term of its own"));
        }
        if (!name.isEmpty() && !Expression.FUNCTIONS.containsKey(name)) {
            throw cursor.error(start, Spelling.unknown("function", name, Expression.FUNCTIONS.keySet()));
        }
        Expression argument = cursor.nested(this::either);
        cursor.expect(")");
        return new Expression.Call(name, argument);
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
