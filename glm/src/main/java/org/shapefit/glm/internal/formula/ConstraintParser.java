package org.shapefit.glm.internal.formula;

import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.core.internal.syntax.LinearParser;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.TermOptions;

/** Parses linear statements about coefficients and curves, such as {@code 0 <= group[B] <= 2*group[C]; x = 1}. */
public final class ConstraintParser extends LinearParser<LinearForm, LinearForm.Comparison> {

    private static final Map<String, Link> LINKS = Map.of(
            "log", Link.LOG, "logit", Link.LOGIT, "probit", Link.PROBIT, "cloglog", Link.CLOGLOG, "sqrt", Link.SQRT);

    private ConstraintParser(Cursor cursor) {
        super(cursor);
    }

    /** Parses chains of comparisons, separated by semicolons or commas; {@code what} names the text in errors. */
    public static List<LinearForm.Comparison> parse(String what, String text) {
        return new ConstraintParser(new Cursor(what, text)).comparisons();
    }

    /** Parses a linear combination. */
    public static LinearForm form(String text) {
        return new ConstraintParser(new Cursor("combination", text)).combination();
    }

    @Override
    protected LinearForm constant(double value) {
        return LinearForm.of(value);
    }

    @Override
    protected double valueOf(LinearForm form) {
        return form.multiples().isEmpty() ? form.constant() : Double.NaN;
    }

    @Override
    protected LinearForm plus(LinearForm form, double factor, LinearForm other) {
        return form.plus(factor, other);
    }

    @Override
    protected LinearForm.Comparison between(LinearForm form, double lower, double upper) {
        return form.between(lower, upper);
    }

    @Override
    protected boolean seesGroup() {
        return cursor.sees("(") && !cursor.sees(Intercept.NAME);
    }

    @Override
    protected LinearForm quantity() {
        if (cursor.takes(Intercept.NAME)) {
            return LinearForm.of(Quantity.coefficient(Intercept.NAME));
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
        return LinearForm.of(Quantity.coefficient(respelledName()));
    }

    private String respelledName() {
        return respelled(name());
    }

    /** Text that is no call after all, such as a column's own name in backquotes, stays as it is. */
    private static String respelled(String name) {
        try {
            return ExpressionParser.respelled(name);
        } catch (IllegalArgumentException noCall) {
            return name;
        }
    }

    /** Takes the rest of a curve: its name, and then any point, stretch and level. */
    private Quantity curve(Quantity.Kind kind) {
        Quantity quantity = Quantity.whole(kind, respelledName());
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
                factor = respelled(factor + cursor.suffix());
                cursor.expect("=");
                quantity = before.atLevel(factor, String.join(", ", TermOptions.labels(cursor.value())));
            }
        }
        cursor.expect(")");
        return quantity;
    }
}
