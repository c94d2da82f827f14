package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OptionSpec;
import org.shapefit.glm.internal.terms.OrderSpec;
import org.shapefit.glm.internal.terms.SurfaceSpec;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

/** Parses a term written as a function: its variables, then its named options. */
final class TermParser {
    private static final List<String> FUNCTIONS = Stream.concat(
                    Arrays.stream(Shape.values()).map(Shape::toString),
                    Stream.of("smooth", "factor", "monotone", "tree", "umbrella"))
            .toList();

    private TermParser() {}

    /** Takes the rest of a call whose name, at the given position, and opening bracket have been read. */
    static TermSpec call(Cursor cursor, int start, String function) {
        if (!FUNCTIONS.contains(function)) {
            throw cursor.error(
                    start,
                    function.equals("offset")
                            ? "an offset must be added on its own"
                            : Spelling.unknown(
                                    "function",
                                    function,
                                    Stream.concat(FUNCTIONS.stream(), Expression.FUNCTIONS.keySet().stream())
                                            .toList()));
        }
        List<Expression> variables = new ArrayList<>();
        boolean more;
        do {
            variables.add(ExpressionParser.expression(cursor));
            more = cursor.takes(",");
        } while (more && !seesOption(cursor));
        TermSpec term = cursor.checked(start, () -> bare(function, variables));
        Set<String> given = new HashSet<>();
        for (; more; more = cursor.takes(",")) {
            int at = cursor.position();
            String name = cursor.name("an option");
            cursor.expect("=");
            Object value = value(cursor);
            if (!(term instanceof OptionSpec options) || !given.add(name)) {
                throw cursor.error(at, given.isEmpty() ? function + " takes no options" : name + " is given twice");
            }
            term = cursor.checked(at, () -> options.with(name, value));
        }
        cursor.expect(")");
        return term;
    }

    private static TermSpec bare(String function, List<Expression> variables) {
        if (function.equals("monotone")
                || (variables.size() > 1
                        && List.of("increasing", "decreasing", "smooth").contains(function))) {
            boolean mixed = function.equals("monotone");
            return new SurfaceSpec(
                    mixed || function.equals("smooth") ? null : Shape.parse(function),
                    mixed,
                    List.copyOf(variables),
                    TermOptions.NONE);
        }
        Checks.require(variables.size() == 1, function + " takes one variable, and then options written as name=value");
        Expression variable = variables.get(0);
        return switch (function) {
            case "factor" -> LinearSpec.of(variable, true);
            case "tree" -> new OrderSpec(OrderSpec.Kind.TREE, variable, TermOptions.NONE);
            case "umbrella" -> new OrderSpec(OrderSpec.Kind.UMBRELLA, variable, TermOptions.NONE);
            case "smooth" -> new CurveSpec(variable, null, TermOptions.NONE);
            default -> new CurveSpec(variable, Shape.parse(function), TermOptions.NONE);
        };
    }

    private static boolean seesOption(Cursor cursor) {
        int start = cursor.position();
        boolean option = !cursor.word().isEmpty() && cursor.sees("=");
        cursor.moveTo(start);
        return option;
    }

    private static Object value(Cursor cursor) {
        if (cursor.sees("'") || cursor.sees("\"")) {
            return cursor.quoted();
        }
        if (cursor.sees("-") || cursor.seesNumber()) {
            return cursor.signedNumber();
        }
        if (cursor.takes("[")) {
            return list(cursor, "]");
        }
        int start = cursor.position();
        String word = cursor.word().toLowerCase(Locale.ROOT);
        if (word.equals("c") && cursor.takes("(")) {
            return list(cursor, ")");
        }
        if (!word.equals("true") && !word.equals("false")) {
            throw cursor.error(start, "expected a number, true, false, 'text in quotes' or a [list]");
        }
        return word.equals("true");
    }

    private static List<Object> list(Cursor cursor, String closing) {
        List<Object> items = new ArrayList<>();
        if (!cursor.sees(closing)) {
            do {
                items.add(cursor.nested(() -> value(cursor)));
            } while (cursor.takes(","));
        }
        cursor.expect(closing);
        return List.copyOf(items);
    }
}
