package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Polynomial;
import org.shapefit.glm.internal.terms.BySpec;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.CyclicSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OptionSpec;
import org.shapefit.glm.internal.terms.OrderSpec;
import org.shapefit.glm.internal.terms.PolynomialSpec;
import org.shapefit.glm.internal.terms.SurfaceSpec;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

/** Parses a term written as a function: its variables, then its named options. */
final class TermParser {
    private static final List<String> FUNCTIONS = Lists.concat(
            Lists.map(List.of(Shape.values()), Shape::toString),
            List.of("smooth cyclic factor as.factor relevel poly monotone surface tree umbrella".split(" ")));

    private TermParser() {}

    /** Takes a column, a function of columns, or a term written as a function. */
    static TermSpec term(Cursor cursor) {
        int start = cursor.position();
        String function = cursor.word();
        if (!function.isEmpty()
                && !Expression.FUNCTIONS.containsKey(function)
                && !List.of("scale", "is.na").contains(function)
                && cursor.takes("(")) {
            return cursor.nested(() -> call(cursor, start, function));
        }
        cursor.moveTo(start);
        return LinearSpec.of(ExpressionParser.variable(cursor), false);
    }

    /** Takes the rest of a call whose name, at the given position, and opening bracket have been read. */
    private static TermSpec call(Cursor cursor, int start, String function) {
        String rest = cursor.from(cursor.position());
        if (!FUNCTIONS.contains(function)) {
            throw cursor.error(
                    start,
                    function.equals("offset")
                            ? "an offset must be added on its own"
                            : RSpellings.advice(function, rest)
                                    .map(advice -> Spelling.quote(function) + " is R's spelling; " + advice)
                                    .orElseGet(() -> Spelling.unknown(
                                            "function",
                                            function,
                                            Lists.concat(FUNCTIONS, Expression.FUNCTIONS.keySet()))));
        }
        if (function.equals("poly")) {
            Polynomial first = ExpressionParser.polynomial(cursor, true, () -> ExpressionParser.expression(cursor));
            return ExpressionParser.column(cursor, first)
                    .<TermSpec>map(column -> LinearSpec.of(column, false))
                    .orElseGet(() -> new PolynomialSpec(first));
        }
        if (function.endsWith("factor") || function.equals("relevel")) {
            return factor(cursor, function.equals("relevel"));
        }
        List<Expression> variables = new ArrayList<>();
        boolean more;
        do {
            variables.add(ExpressionParser.expression(cursor));
            more = cursor.takes(",");
        } while (more && !cursor.seesOption());
        OptionSpec term = cursor.checked(start, () -> bare(function, variables));
        Set<String> given = new HashSet<>();
        for (; more; more = cursor.takes(",")) {
            int at = cursor.position();
            String name = cursor.name("an option");
            cursor.expect("=");
            if (name.equals("bs") || !given.add(name)) {
                throw cursor.error(
                        at,
                        name.equals("bs")
                                ? "bs is R's spelling; "
                                        + RSpellings.advice("s", rest).orElseThrow()
                                : name + " is given twice");
            }
            term = option(cursor, at, term, name);
        }
        cursor.expect(")");
        return term;
    }

    private static OptionSpec option(Cursor cursor, int at, OptionSpec term, String name) {
        if (name.equals("by")) {
            if (!(term(cursor) instanceof LinearSpec by)) {
                throw cursor.error(at, "by takes a column, or factor() of one");
            }
            return cursor.checked(at, () -> new BySpec(term, by));
        }
        Object value = cursor.value();
        // One number is the length of a period that starts at 0.
        return cursor.checked(
                at,
                () -> term.with(
                        name, name.equals("period") && value instanceof Double length ? List.of(0.0, length) : value));
    }

    private static LinearSpec factor(Cursor cursor, boolean relevel) {
        Expression variable = relevel && cursor.takesCall("factor")
                ? factor(cursor, false).variables().get(0)
                : ExpressionParser.expression(cursor);
        LinearSpec factor = LinearSpec.of(variable, true);
        int at = cursor.position();
        if (relevel && (cursor.takesOption("ref") || cursor.takes(","))) {
            List<String> baseline = TermOptions.labels(cursor.value());
            factor = cursor.checked(at, () -> LinearSpec.ordered(variable, baseline));
        } else if (!relevel && cursor.takesOption("levels")) {
            factor = LinearSpec.ordered(variable, labels(cursor));
        } else if (relevel || cursor.sees(",")) {
            throw cursor.error(at, "write factor(g), factor(g, levels=['b', 'a']) or relevel(g, ref='b')");
        }
        cursor.expect(")");
        return factor;
    }

    private static OptionSpec bare(String function, List<Expression> variables) {
        if (List.of("monotone", "surface").contains(function)
                || (variables.size() > 1
                        && List.of("increasing", "decreasing", "smooth").contains(function))) {
            return new SurfaceSpec(function, List.copyOf(variables), TermOptions.NONE);
        }
        Checks.require(
                variables.size() == 1,
                function
                        + " takes one variable, and then options written as name=value; for several, write surface(x, z, shapes=['convex', 'none'])");
        Expression variable = variables.get(0);
        return switch (function) {
            case "tree" -> new OrderSpec(OrderSpec.Kind.TREE, variable, TermOptions.NONE);
            case "umbrella" -> new OrderSpec(OrderSpec.Kind.UMBRELLA, variable, TermOptions.NONE);
            case "smooth" -> new CurveSpec(variable, null, TermOptions.NONE);
            case "cyclic" -> new CyclicSpec(variable, TermOptions.NONE);
            default -> new CurveSpec(variable, Shape.parse(function), TermOptions.NONE);
        };
    }

    /** Takes a list of different labels. */
    static List<String> labels(Cursor cursor) {
        int start = cursor.position();
        List<String> labels = cursor.value() instanceof List<?> list ? TermOptions.labels(list) : List.of();
        if (labels.isEmpty() || Set.copyOf(labels).size() < labels.size()) {
            throw cursor.error(start, "levels must be a list of different labels, such as ['low', 'high']");
        }
        return labels;
    }
}
