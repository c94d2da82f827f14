package org.shapefit.glm.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
        List<@Nullable Expression> effects = new ArrayList<>();
        if (intercept) {
            effects.add(null);
        }
        for (TermSpec slope : slopes) {
            if (!(slope instanceof LinearSpec
                    && slope.variables().size() == 1
                    && slope.factors().isEmpty())) {
                throw cursor.error(bar, "a random slope must be in one number, not " + slope.text());
            }
            effects.add(slope.variables().get(0));
        }
        if (effects.isEmpty() || (effects.size() > 1 && !independent)) {
            throw cursor.error(
                    bar,
                    effects.isEmpty()
                            ? "there is no effect before the bar"
                            : "correlated random effects are not supported; for independent ones write (1 + x || g), or (1 | g) + (0 + x | g)");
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
            effects.forEach(slope -> terms.add(cursor.checked(bar, () -> new RandomSpec(slope, List.copyOf(groups)))));
        } while (cursor.takes("/"));
        return terms;
    }
}
