package org.shapefit.glm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;

/** A response and the terms that explain it, from text or from typed calls. Immutable. */
public final class Formula {
    final FormulaSpec spec;

    Formula(FormulaSpec spec) {
        this.spec = spec;
    }

    /**
     * Parses text such as {@code risk ~ increasing(dose) + sex}.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Formula parse(String text) {
        return new Formula(FormulaParser.parse(text));
    }

    /** Returns the formula with an intercept and these terms. */
    public static Formula of(String response, Term... terms) {
        return new Formula(new FormulaSpec(
                new Expression.Name(response),
                null,
                true,
                Arrays.stream(terms).map(term -> term.spec).distinct().toList(),
                List.of()));
    }

    /** Returns the formula without an intercept, as {@code 0 +} gives. */
    public Formula withoutIntercept() {
        return new Formula(new FormulaSpec(spec.response(), spec.failures(), false, spec.terms(), spec.offsets()));
    }

    /**
     * Returns the formula with an offset, written as in a formula: {@code log(exposure)}.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public Formula withOffset(String expression) {
        List<Expression> offsets = Stream.concat(
                        spec.offsets().stream(), Stream.of(FormulaParser.expression(expression)))
                .toList();
        return new Formula(new FormulaSpec(spec.response(), spec.failures(), spec.intercept(), spec.terms(), offsets));
    }

    /** Returns the terms, without the intercept and offsets. */
    public List<Term> terms() {
        return spec.terms().stream().map(Term::of).toList();
    }

    /** Returns the names of the columns that it reads, the response first. */
    public List<String> columns() {
        return spec.columns();
    }

    /** Returns text that {@link #parse} turns back into this formula. */
    @Override
    public String toString() {
        return spec.toString();
    }
}
