package org.shapefit.glm.internal.data;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Vectors;

/** A condition on a row, which is 1 where it holds and 0 where it does not. */
public record Comparison(Expression left, String operator, Expression right) implements Expression {
    /** The relations, longer spellings first. */
    public static final List<String> RELATIONS = List.of("==", "!=", "<=", ">=", "<", ">");

    /** Text in quotes: a label, or where a number is needed, a date or a number. */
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
        public boolean isText() {
            return true;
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

    /** Says whether it is an "and" or an "or". */
    public boolean isLogical() {
        return operator.equals("&") || operator.equals("|");
    }

    @Override
    public double[] compute(Frame frame) {
        if (matchesText() && IntStream.range(0, frame.size()).allMatch(frame.column(left.label())::isMissing)) {
            // A column without any value does not show that it is one of text.
            return Vectors.filled(frame.size(), Double.NaN);
        }
        if (matchesText() && frame.column(left.label()) instanceof Column.Labels column) {
            String wanted = ((Text) right).text();
            return Vectors.of(
                    frame.size(),
                    i -> column.isMissing(i)
                            ? Double.NaN
                            : wanted.equals(column.label(i)) == operator.equals("==") ? 1 : 0);
        }
        double[] a = left.compute(frame);
        double[] b = right.compute(frame);
        return Vectors.of(a.length, i -> apply(a[i], b[i]));
    }

    /**
     * Returns the result for two numbers. As in R, one side can settle an "and" or an "or" although the other is NaN.
     */
    public double apply(double a, double b) {
        if (operator.equals("&") && (a == 0 || b == 0)) {
            return 0;
        }
        if (operator.equals("|") && (Math.abs(a) > 0 || Math.abs(b) > 0)) {
            return 1;
        }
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
    public List<Expression> operands() {
        return List.of(left, right);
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
