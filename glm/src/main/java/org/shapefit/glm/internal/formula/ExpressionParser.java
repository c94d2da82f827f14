package org.shapefit.glm.internal.formula;

import java.util.function.Supplier;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;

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
        return withColumn(cursor, new ExpressionParser(cursor)::sum);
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
        if (!name.isEmpty() && !Expression.FUNCTIONS.containsKey(name)) {
            throw cursor.error(start, Spelling.unknown("function", name, Expression.FUNCTIONS.keySet()));
        }
        Expression argument = cursor.nested(this::sum);
        cursor.expect(")");
        return new Expression.Call(name, argument);
    }
}
