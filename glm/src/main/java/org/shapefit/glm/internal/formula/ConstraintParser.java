package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.TermOptions;

/** Parses linear statements about coefficients and curves, such as {@code 0 <= group[B] <= 2*group[C]; x = 1}. */
public final class ConstraintParser {
    /** Longer spellings first. A strict inequality has no optimum, so it is read as the weak one. */
    private static final List<String> RELATIONS = List.of("<=", ">=", "==", "<", ">", "=", "≤", "≥");

    private static final Map<String, Link> LINKS = Map.of(
            "log", Link.LOG, "logit", Link.LOGIT, "probit", Link.PROBIT, "cloglog", Link.CLOGLOG, "sqrt", Link.SQRT);

    private final Cursor cursor;

    private ConstraintParser(Cursor cursor) {
        this.cursor = cursor;
    }

    /** Parses chains of comparisons, separated by semicolons or commas; {@code what} names the text in errors. */
    public static List<LinearForm.Comparison> parse(String what, String text) {
        ConstraintParser parser = new ConstraintParser(new Cursor(what, text));
        List<LinearForm.Comparison> comparisons = new ArrayList<>();
        do {
            parser.chain(comparisons);
        } while ((parser.cursor.takes(";") || parser.cursor.takes(",")) && !parser.cursor.atEnd());
        parser.end();
        return comparisons;
    }

    /** Parses a linear combination. */
    public static LinearForm form(String text) {
        ConstraintParser parser = new ConstraintParser(new Cursor("combination", text));
        LinearForm form = parser.sum();
        parser.end();
        return form;
    }

    private void end() {
        if (!cursor.atEnd()) {
            throw cursor.expected("an operator or the end (put an unusual name in backquotes)");
        }
    }

    private void chain(List<LinearForm.Comparison> comparisons) {
        LinearForm left = sum();
        if (RELATIONS.stream().noneMatch(cursor::sees)) {
            throw cursor.expected("'>=', '<=' or '='");
        }
        for (int at = cursor.position(); RELATIONS.stream().anyMatch(cursor::sees); at = cursor.position()) {
            String relation =
                    RELATIONS.stream().filter(cursor::sees).findFirst().orElseThrow();
            cursor.expect(relation);
            LinearForm before = left;
            LinearForm right = sum();
            double lower = "<≤".indexOf(relation.charAt(0)) >= 0 ? Double.NEGATIVE_INFINITY : 0;
            double upper = ">≥".indexOf(relation.charAt(0)) >= 0 ? Double.POSITIVE_INFINITY : 0;
            comparisons.add(cursor.checked(at, () -> before.plus(-1, right).between(lower, upper)));
            left = right;
        }
    }

    private LinearForm sum() {
        LinearForm sum = product();
        while (cursor.sees("+") || cursor.sees("-")) {
            int at = cursor.position();
            LinearForm left = sum;
            LinearForm right = product();
            sum = cursor.checked(at, () -> left.plus(1, right));
        }
        return sum;
    }

    private LinearForm product() {
        LinearForm product = factor();
        for (int at = cursor.position(); cursor.sees("*") || cursor.sees("/"); at = cursor.position()) {
            boolean divides = cursor.takes("/") || !cursor.takes("*");
            LinearForm left = product;
            LinearForm right = factor();
            if (!right.multiples().isEmpty() && (divides || !left.multiples().isEmpty())) {
                throw cursor.error(
                        at, "this is not linear: a coefficient can be multiplied or divided only by a number");
            }
            product = cursor.checked(
                    at,
                    () -> right.multiples().isEmpty()
                            ? LinearForm.of(0).plus(divides ? 1 / right.constant() : right.constant(), left)
                            : LinearForm.of(0).plus(left.constant(), right));
        }
        return product;
    }

    private LinearForm factor() {
        if (cursor.sees("-") || cursor.sees("+")) {
            double sign = cursor.takes("-") || !cursor.takes("+") ? -1 : 1;
            return LinearForm.of(0).plus(sign, cursor.nested(this::factor));
        }
        if (cursor.seesNumber()) {
            return LinearForm.of(cursor.number());
        }
        if (cursor.takes(Intercept.NAME)) {
            return LinearForm.of(Quantity.coefficient(Intercept.NAME));
        }
        if (cursor.takes("(")) {
            LinearForm inner = cursor.nested(this::sum);
            cursor.expect(")");
            return inner;
        }
        int start = cursor.position();
        String word = cursor.word();
        Link link = LINKS.get(word);
        if (List.of("curve", "term", "slope").contains(word) && cursor.takes("(")) {
            return LinearForm.of(curve(Spelling.constant(Quantity.Kind.class, "kind", word)));
        }
        if (link != null && cursor.takes("(") && cursor.seesNumber()) {
            double value = link.apply(cursor.number());
            if (cursor.takes(")")) {
                return LinearForm.of(cursor.checked(start, () -> Checks.finite("this " + word, value)));
            }
        }
        cursor.moveTo(start);
        return LinearForm.of(Quantity.coefficient(name()));
    }

    /** Takes the rest of a curve: its name, and then any point, stretch and level. */
    private Quantity curve(Quantity.Kind kind) {
        Quantity quantity = Quantity.whole(kind, name());
        while (cursor.sees(",")) {
            int at = cursor.position();
            Quantity before = quantity;
            if (cursor.takesOption("on")) {
                List<Double> ends = cursor.numbers();
                if (ends.size() != 2) {
                    throw cursor.error(at, "a stretch has two ends, as in on=[0, 5]");
                }
                quantity = cursor.checked(at, () -> before.on(ends.get(0), ends.get(1)));
            } else if (cursor.takes(",") && (cursor.sees("-") || cursor.seesNumber())) {
                double x = cursor.signedNumber();
                quantity = cursor.checked(at, () -> before.on(x, x));
            } else {
                String factor = cursor.name("a point, a stretch such as on=[0, 5], or a level such as group='B'");
                cursor.expect("=");
                quantity = before.atLevel(factor, String.join(", ", TermOptions.labels(cursor.value())));
            }
        }
        cursor.expect(")");
        return quantity;
    }

    /** Takes a name as results print it: a word with any brackets and numbered suffix, or several joined by colons. */
    private String name() {
        StringJoiner name = new StringJoiner(":");
        do {
            name.add(cursor.name("a coefficient or a number") + cursor.suffix());
        } while (cursor.takes(":"));
        return name.toString();
    }
}
