package org.shapefit.glm;

import java.util.List;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.internal.formula.ConstraintParser;
import org.shapefit.glm.internal.formula.LinearForm;

/**
 * A linear combination of a model's coefficients and points on its curves, from which to make a {@link Constraint}.
 * Names are checked when the model is fitted. Immutable.
 *
 * <pre>{@code
 * Constraint ordered = Combination.coefficient("group[C]").minus(Combination.coefficient("group[B]")).atLeast(0);
 * }</pre>
 */
public final class Combination {
    final LinearForm form;

    private Combination(LinearForm form) {
        this.form = form;
    }

    /** Returns a coefficient, by its name in {@link GlmModel#coefficients}. A factor's baseline counts as 0. */
    public static Combination coefficient(String name) {
        return new Combination(LinearForm.of(new LinearForm.Quantity(name, false, 0)));
    }

    /** Returns the intercept plus the term in a column, at one x. It is on the scale of the link. */
    public static Combination curve(String column, double x) {
        return new Combination(LinearForm.of(new LinearForm.Quantity(column, true, Checks.finite("x", x))));
    }

    /**
     * Returns the intercept plus the spline in a column, at every x in the data's range, to be compared with a number.
     * The bounds are exact for a monotone or unsmoothed curve, and otherwise very slightly cautious.
     */
    public static Combination curve(String column) {
        return new Combination(LinearForm.of(new LinearForm.Quantity(column, true, Double.NaN)));
    }

    /**
     * Parses text such as {@code group[C] - group[B]}.
     *
     * @throws IllegalArgumentException for a syntax error, with the place
     */
    public static Combination parse(String text) {
        return new Combination(ConstraintParser.form(text));
    }

    /** Returns the sum. */
    public Combination plus(Combination other) {
        return new Combination(form.plus(1, other.form));
    }

    /** Returns the difference. */
    public Combination minus(Combination other) {
        return new Combination(form.plus(-1, other.form));
    }

    /** Returns a multiple. */
    public Combination times(double factor) {
        return new Combination(LinearForm.of(0).plus(factor, form));
    }

    /** Returns the constraint that this lies between two bounds, which may be infinite. */
    public Constraint between(double lower, double upper) {
        return new Constraint(List.of(form.between(lower, upper)));
    }

    /** Returns the constraint that this is at least a bound. */
    public Constraint atLeast(double bound) {
        return between(bound, Double.POSITIVE_INFINITY);
    }

    /** Returns the constraint that this is at most a bound. */
    public Constraint atMost(double bound) {
        return between(Double.NEGATIVE_INFINITY, bound);
    }

    /** Returns the constraint that this has a value. */
    public Constraint equalTo(double value) {
        return between(value, value);
    }

    @Override
    public String toString() {
        return form.toString();
    }
}
