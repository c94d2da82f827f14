package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;

/** Arithmetic on columns. Its {@code toString} is formula text that parses back to an equal expression. */
public interface Expression extends Serializable {
    /** The functions of one argument, by name. */
    Map<String, DoubleUnaryOperator> FUNCTIONS = Collections.unmodifiableMap(new TreeMap<>(Map.ofEntries(
            Map.entry("I", x -> x),
            Map.entry("log", Math::log),
            Map.entry("log2", x -> Math.log(x) / Math.log(2)),
            Map.entry("log10", Math::log10),
            Map.entry("log1p", Math::log1p),
            Map.entry("exp", Math::exp),
            Map.entry("sqrt", Math::sqrt),
            Map.entry("abs", Math::abs),
            Map.entry("sin", Math::sin),
            Map.entry("cos", Math::cos))));

    /** Returns the value in each row, which may be the frame's own array. */
    double[] compute(Frame frame);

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
                int bad = row;
                List<String> given = columns()
                        .distinct()
                        .map(name -> name + " = " + frame.column(name).label(bad))
                        .toList();
                throw frame.error(row, this + " is " + values[row] + " at " + Spelling.list(given));
            }
        }
        return values;
    }

    /** Returns it with a change made to each of its parts, from the inside out. */
    default Expression map(UnaryOperator<Expression> change) {
        return change.apply(this);
    }

    /** Returns it as a user writes it, without the constants that it took from the rows. */
    default Expression unfitted() {
        return map(part -> part instanceof Polynomial polynomial ? polynomial.withFitted(List.of()) : part);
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
            return Spelling.exact(value);
        }
    }

    /** One of the {@link #FUNCTIONS}, brackets (the empty name), or a minus sign. */
    record Call(String function, Expression argument) implements Expression {
        @Override
        public double[] compute(Frame frame) {
            double[] values = argument.compute(frame);
            DoubleUnaryOperator operator = operator();
            return Vectors.of(values.length, i -> operator.applyAsDouble(values[i]));
        }

        /** Returns the function itself. */
        public DoubleUnaryOperator operator() {
            return FUNCTIONS.getOrDefault(function, function.isEmpty() ? x -> x : x -> -x);
        }

        @Override
        public Expression map(UnaryOperator<Expression> change) {
            return change.apply(new Call(function, argument.map(change)));
        }

        @Override
        public String toString() {
            return function.equals("-") ? "-" + argument : function + "(" + argument + ")";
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

        /** Returns the result for two numbers. */
        public double apply(double a, double b) {
            return switch (operator) {
                case '+' -> a + b;
                case '-' -> a - b;
                case '*' -> a * b;
                case '/' -> a / b;
                default -> Math.pow(a, b);
            };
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
