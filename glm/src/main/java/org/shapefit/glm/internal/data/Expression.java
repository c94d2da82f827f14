package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;

/** Arithmetic on columns. Its {@code toString} is formula text that parses back to an equal expression. */
public interface Expression extends Serializable {
    /** The functions that a formula may call on columns, by name, each with a call that shows its arguments. */
    Map<String, String> FUNCTIONS = usages();

    private static Map<String, String> usages() {
        Map<String, String> usages = new TreeMap<>(Map.of(
                "cut", "cut(x, c(0, 25, Inf))",
                "ifelse", "ifelse(condition, yes, no)",
                "pmin", "pmin(x, 100)",
                "pmax", "pmax(x, 0)"));
        for (String name : List.of("I", "log", "log2", "log10", "log1p", "exp", "sqrt", "abs", "sin", "cos")) {
            usages.put(name, name + "(x)");
        }
        return Collections.unmodifiableMap(usages);
    }

    /** Returns the value in each row, which may be the frame's own array. */
    double[] compute(Frame frame);

    /** Says whether it gives labels, and no numbers, whatever its columns hold. {@link Texts} evaluates those. */
    default boolean isText() {
        return false;
    }

    /** Says whether it gives labels, given which columns hold text. */
    default boolean isText(Predicate<String> textColumn) {
        return isText();
    }

    /** Says whether this step is one that the readers of model files before version 3 do not know. */
    default boolean needsVersionThree() {
        return this instanceof Cut
                || this instanceof Extreme
                || this instanceof IfElse
                || (this instanceof Call call && call.function().equals("!"));
    }

    /** Returns the expressions that it is computed from. */
    default List<Expression> operands() {
        return List.of();
    }

    /** Returns the columns that it reads. */
    default Stream<String> columns() {
        return parts().filter(part -> part instanceof Name || part instanceof Missing)
                .flatMap(Expression::columns);
    }

    /** Returns its parts, from the inside out, and last itself. */
    default Stream<Expression> parts() {
        Stream.Builder<Expression> parts = Stream.builder();
        map(part -> {
            parts.add(part);
            return part;
        });
        return parts.build();
    }

    /** Returns the value in each of some complete rows, and refuses any that is not finite. */
    default double[] evaluate(Frame frame) {
        double[] values = compute(frame);
        for (int row = 0; !(this instanceof Name) && row < values.length; row++) {
            if (!Double.isFinite(values[row])) {
                throw frame.error(row, unfitted() + " is " + values[row] + " at " + given(frame, row));
            }
        }
        return values;
    }

    /** Returns its columns' values in one row, for a message. */
    default String given(Frame frame, int row) {
        return Spelling.list(columns()
                .distinct()
                .map(name -> name + " = "
                        + Objects.requireNonNullElse(frame.column(name).label(row), "NA"))
                .toList());
    }

    /** Returns it with a change made to each of its parts, from the inside out. */
    default Expression map(UnaryOperator<Expression> change) {
        return change.apply(this);
    }

    /** Returns it as a user writes it, without the constants that it took from the rows. */
    default Expression unfitted() {
        return map(part -> part instanceof Polynomial polynomial
                ? polynomial.withFitted(List.of())
                : part instanceof Cut cut && cut.count() > 0 ? cut.withBreaks(cut.count(), List.of()) : part);
    }

    /** Returns the name under which results list it: a column's own, without backquotes. */
    default String label() {
        return this instanceof Name name ? name.name() : unfitted().toString();
    }

    /** Returns labels as a formula lists them. */
    static String list(List<String> labels) {
        return labels.stream().map(label -> quoted(label, "'")).collect(Collectors.joining(", ", "[", "]"));
    }

    /** A column. */
    record Name(String name) implements Expression {

        @Override
        public double[] compute(Frame frame) {
            return frame.numbers(name);
        }

        @Override
        public boolean isText(Predicate<String> textColumn) {
            return textColumn.test(name);
        }

        @Override
        public Stream<String> columns() {
            return Stream.of(name);
        }

        @Override
        public String toString() {
            boolean plain = !name.isEmpty()
                    && IntStream.range(0, name.length()).allMatch(i -> Cursor.isPlain(name.charAt(i), i));
            return plain ? name : quoted(name, "`");
        }
    }

    /** Returns text between quotes, with a backslash before each backslash and quote within. */
    static String quoted(String text, String quote) {
        return quote + text.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote;
    }

    /** A number. */
    record Constant(double value) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            return Vectors.filled(frame.size(), value);
        }

        @Override
        public String toString() {
            return Double.isNaN(value) ? "NA" : Spelling.exact(value);
        }
    }

    /** A function of one number, brackets (the empty name), a minus sign, or the "not" of a condition. */
    record Call(String function, Expression argument) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            double[] values = argument.compute(frame);
            DoubleUnaryOperator operator = operator();
            return Vectors.of(values.length, i -> operator.applyAsDouble(values[i]));
        }

        /** Returns the function itself. */
        public DoubleUnaryOperator operator() {
            return switch (function) {
                case "", "I" -> x -> x;
                case "-" -> x -> -x;
                case "!" -> x -> Double.isNaN(x) ? x : x == 0 ? 1 : 0;
                case "log" -> Math::log;
                case "log2" -> x -> Math.log(x) / Math.log(2);
                case "log10" -> Math::log10;
                case "log1p" -> Math::log1p;
                case "exp" -> Math::exp;
                case "sqrt" -> Math::sqrt;
                case "abs" -> Math::abs;
                case "sin" -> Math::sin;
                case "cos" -> Math::cos;
                default -> throw new IllegalStateException(function + " is no function of one number");
            };
        }

        @Override
        public List<Expression> operands() {
            return List.of(argument);
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            return change.apply(new Call(function, argument.map(change)));
        }

        @Override
        public String toString() {
            return function.equals("-") || function.equals("!") ? function + argument : function + "(" + argument + ")";
        }
    }

    /** One of + − * / ^. */
    record Operation(Expression left, char operator, Expression right) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            double[] a = left.compute(frame);
            double[] b = right.compute(frame);
            return Vectors.of(a.length, i -> apply(a[i], b[i]));
        }

        /** Returns the result for two numbers, which is NaN if either is. */
        public double apply(double a, double b) {
            return switch (operator) {
                case '+' -> a + b;
                case '-' -> a - b;
                case '*' -> a * b;
                case '/' -> a / b;
                default -> Double.isNaN(a) ? a : Math.pow(a, b);
            };
        }

        @Override
        public List<Expression> operands() {
            return List.of(left, right);
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            return change.apply(new Operation(left.map(change), operator, right.map(change)));
        }

        @Override
        public String toString() {
            return left
                    + (operator == '^' || operator == '/' ? String.valueOf(operator) : " " + operator + " ")
                    + right;
        }
    }
}
