package org.shapefit.glm;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.IntervalCensored;
import org.shapefit.glm.internal.data.LeftCensored;
import org.shapefit.glm.internal.data.Ranked;
import org.shapefit.glm.internal.data.Survival;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/** A response and the terms that explain it, from text or from typed calls. Immutable. */
public final class Formula {
    final FormulaSpec spec;

    Formula(FormulaSpec spec) {
        this.spec = spec;
    }

    /**
     * Parses text such as {@code risk ~ increasing(dose) + sex}. As in R, the terms may be {@code x},
     * {@code factor(g)}, {@code a:b}, {@code log(x)}, {@code offset(log(n))} and {@code (1 | g)}. A curve is
     * {@code smooth(x)}, or has a shape: {@code increasing(x)}, {@code decreasing(x)}, {@code convex(x)},
     * {@code concave(x)}, or a pair such as {@code increasing_concave(x)}. docs/formulas.md lists them all.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Formula parse(String text) {
        return new Formula(FormulaParser.parse(text));
    }

    /** Returns the formula with an intercept and these terms. */
    public static Formula of(String response, Term... terms) {
        List<TermSpec> specs =
                Arrays.stream(terms).map(term -> term.spec).distinct().toList();
        return new Formula(FormulaSpec.of(new Expression.Name(response)).withTerms(specs));
    }

    /** Returns the formula whose response is a time that is censored where this column is 0, as {@code Surv} gives. */
    public Formula withEvent(String column) {
        return withResponse(new Survival(spec.response(), new Expression.Name(column)));
    }

    /**
     * Returns the formula whose rows are at risk only after the time in this column, as {@code Surv(start, stop,
     * event)} gives.
     *
     * @throws IllegalArgumentException unless {@link #withEvent} came first
     */
    public Formula withEntry(String column) {
        if (!(spec.response() instanceof Survival times)) {
            throw new IllegalArgumentException(
                    "a time of entry needs an event, and cannot go with left or interval censoring; call withEvent first");
        }
        return new Formula(
                spec.withResponse(new Survival(new Expression.Name(column), times.time(), times.event()), null));
    }

    /**
     * Returns the formula whose strata, or matched sets, are the rows that agree in these columns, as {@code strata}
     * gives.
     */
    public Formula withStrata(String... columns) {
        return new Formula(spec.withStrata(Lists.map(List.of(columns), Expression.Name::new)));
    }

    /**
     * Returns the formula whose response has these ordered levels, lowest first, as {@code ordered} gives.
     *
     * @throws IllegalArgumentException if a level is repeated
     */
    public Formula withLevels(List<String> levels) {
        Checks.require(Set.copyOf(levels).size() == levels.size(), "the levels must all differ");
        return withResponse(new Ranked(spec.response(), true, List.copyOf(levels)));
    }

    /**
     * Returns the formula whose response is a time that is only an upper limit where this column is 0, as
     * {@code Surv(time, event, type='left')} gives.
     */
    public Formula withLeftCensoring(String event) {
        return withResponse(new LeftCensored(spec.response(), new Expression.Name(event)));
    }

    /**
     * Returns the formula whose time lies between the response and this column, as {@code Surv(lower, upper,
     * type='interval2')} gives. A missing end is open, as is a lower one of 0, and equal ends are an exact time.
     */
    public Formula withIntervalCensoring(String upper) {
        return withResponse(new IntervalCensored(spec.response(), new Expression.Name(upper)));
    }

    private Formula withResponse(Expression response) {
        Checks.require(
                spec.failures() == null && !(spec.response() instanceof Ranked || spec.response() instanceof Censored),
                "the response is already more than one column or number");
        return new Formula(spec.withResponse(response, null));
    }

    /** Returns the formula without an intercept, as {@code 0 +} gives. */
    public Formula withoutIntercept() {
        return new Formula(spec.withIntercept(false));
    }

    /**
     * Returns the formula with an offset, written as in a formula: {@code log(exposure)}.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public Formula withOffset(String expression) {
        List<Expression> offsets = Lists.concat(spec.offsets(), List.of(FormulaParser.expression(expression)));
        return new Formula(spec.withOffsets(offsets));
    }

    /** Returns the terms, without the intercept and offsets. */
    public List<Term> terms() {
        return Lists.map(spec.terms(), Term::of);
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
