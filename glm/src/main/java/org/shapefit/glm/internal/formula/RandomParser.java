package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.shapefit.core.internal.syntax.Cursor;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.RandomSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/** Parses random effects as lme4 writes them. */
final class RandomParser {
    private RandomParser() {}

    /** Takes the rest of {@code (1 | g)} from its bar on, given what stood before it. */
    static List<TermSpec> terms(Cursor cursor, boolean intercept, List<TermSpec> slopes) {
        int bar = cursor.position();
        boolean independent = cursor.takes("||");
        if (!independent) {
            cursor.expect("|");
        }
        List<LinearSpec> linear = new ArrayList<>();
        for (TermSpec slope : slopes) {
            if (!(slope instanceof LinearSpec own)) {
                throw cursor.error(bar, "a random slope must be in a number or a factor, not " + slope.text());
            }
            linear.add(own);
        }
        if (!intercept && linear.isEmpty()) {
            throw cursor.error(bar, "there is no effect before the bar");
        }
        List<TermSpec> terms = new ArrayList<>();
        List<Expression> groups = new ArrayList<>();
        do {
            do {
                boolean factor = cursor.takesCall("factor");
                groups.add(ExpressionParser.variable(cursor));
                if (factor) {
                    cursor.expect(")");
                }
            } while (cursor.takes(":"));
            List<Expression> own = List.copyOf(groups);
            if (!independent || intercept) {
                terms.add(cursor.checked(
                        bar, () -> new RandomSpec(intercept, independent ? List.of() : List.copyOf(linear), own)));
            }
            if (independent) {
                linear.forEach(slope ->
                        terms.add(cursor.checked(bar, () -> new RandomSpec(false, List.of(slope), own))));
            }
        } while (cursor.takes("/"));
        return terms;
    }
}
