package org.shapefit.glm.internal.data;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.linalg.Vectors;

/** A condition on a row, which is 1 where it holds and 0 where it does not. */
public record Comparison(Expression left, String operator, Expression right) implements Expression {
    /** The relations, longer spellings first. */
    public static final List<String> RELATIONS = List.of("==", "!=", "<=", ">=", "<", ">");

    /** Text in quotes: a level, or where a number is needed, a date or a number. */
    public record Text(String text) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            try {
                return Vectors.filled(
                        frame.size(),
                        text.lastIndexOf('-') > 1
                                ? (double) LocalDate.parse(text).toEpochDay()
                                : Double.parseDouble(text));
            } catch (DateTimeParseException | NumberFormatException other) {
                throw new IllegalArgumentException(
                        this + " is compared with numbers, but is no number or date such as '2025-01-31'", other);
            }
        }

        @Override
        public String toString() {
            return Expression.quoted(text, "'");
        }
    }

    /** Says whether it asks if a column has some text. */
    public boolean matchesText() {
        return left instanceof Name && right instanceof Text && (operator.equals("==") || operator.equals("!="));
    }

    @Override
    public double[] compute(Frame frame) {
        if (matchesText() && frame.column(left.label()) instanceof Column.Labels column) {
            String wanted = ((Text) right).text();
            return Vectors.of(frame.size(), i -> wanted.equals(column.label(i)) == operator.equals("==") ? 1 : 0);
        }
        double[] a = left.compute(frame);
        double[] b = right.compute(frame);
        return Vectors.of(a.length, i -> apply(a[i], b[i]));
    }

    /** Returns the result for two numbers. */
    public double apply(double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds(a, b) ? 1 : 0;
    }

    private boolean holds(double a, double b) {
        return switch (operator) {
            case "==" -> a == b;
            case "!=" -> a != b;
            case "<=" -> a <= b;
            case ">=" -> a >= b;
            case "<" -> a < b;
            case ">" -> a > b;
            case "&" -> a != 0 && b != 0;
            default -> a != 0 || b != 0;
        };
    }

    @Override
    public Expression map(UnaryOperator<Expression> change) {
        return change.apply(new Comparison(left.map(change), operator, right.map(change)));
    }

    @Override
    public String toString() {
        return left + " " + operator + " " + right;
    }

    /** Returns the column that it {@link #matchesText}, as a factor whose one level is that text. */
    public Levels matched() {
        return new Levels(left, List.of(((Text) right).text()));
    }
}
